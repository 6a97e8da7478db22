// Measures one number of a tracer's breakthrough curve, from one solve.
import { solve } from '../core/solve';
import type { Scenario } from '../scenario/schema';
import { withoutTracer } from '../scenario/vary';
import type { Arrival } from '../scenario/view';
import { isReached, isStrays, peaksAtEnd } from './landmarks';
import { arrivalNoise, type Measured } from './noise';

const FEW_PARTICLES = 4000;

/**
 * Gives Infinity for a time that the run cannot give, and null if the solve fails. An id that names both means the well.
 * With `isThorough` it follows as many particles as the page does.
 */
export function arrivalAt(scenario: Scenario, kind: Arrival, id = '', isThorough = false): Measured | null {
  if (!scenario.tracer) return null;
  const own = scenario.tracer.particles;
  const particles = isThorough ? own : Math.min(own ?? Infinity, FEW_PARTICLES);
  const { converged, tracer } = solve({
    ...withoutTracer(scenario),
    probes: [],
    tracer: { ...scenario.tracer, outputs: undefined, particles },
  }).result;
  if (!converged || !tracer) return null;
  const list = (['wells', 'boundaries'] as const).find((own) => Object.hasOwn(tracer.outlets[own], id));
  const outlet = list && { ...tracer.outlets[list][id], curve: tracer[list][id] };
  const isTime = kind !== 'peak' && kind !== 'recovery';
  const none = { value: isTime ? Infinity : 0, noise: 0 };
  if (!outlet || !isReached(outlet) || (isTime && isStrays(outlet))) return none;
  if (kind === 'peakTime' && peaksAtEnd(outlet, tracer.times, scenario.tracer.end)) return none;
  return { value: outlet[kind] ?? Infinity, noise: arrivalNoise(kind, outlet, tracer.times, tracer.particles) };
}
