// One number of a tracer's curve, from one light solve.
import { solve } from '../core/solve';
import type { Scenario } from '../scenario/schema';
import { withoutTracer } from '../scenario/vary';
import type { Arrival } from '../scenario/view';
import { isReached, peaksAtEnd } from './landmarks';

const PARTICLES = 4000;
/** A curve that is unsure by more than this share of its peak is a few stray particles, whose times mean little. */
const STRAYS = 0.5;

/** Infinity for a time that the run cannot give, and null if the solve fails. An id that names both means the well. */
export function arrivalAt(scenario: Scenario, kind: Arrival, id = ''): number | null {
  if (!scenario.tracer) return null;
  const particles = Math.min(scenario.tracer.particles ?? Infinity, PARTICLES);
  const { converged, tracer } = solve({
    ...withoutTracer(scenario),
    probes: [],
    tracer: { ...scenario.tracer, outputs: undefined, particles },
  }).result;
  if (!converged || !tracer) return null;
  const outlet = [tracer.outlets.wells, tracer.outlets.boundaries].find((own) => Object.hasOwn(own, id))?.[id];
  if (kind === 'peak' || kind === 'recovery') return outlet && isReached(outlet) ? outlet[kind] : 0;
  if (!outlet || !isReached(outlet) || Math.max(...outlet.uncertainty) > STRAYS * outlet.peak) return Infinity;
  return kind === 'peakTime' && peaksAtEnd(outlet, scenario.tracer.end) ? Infinity : (outlet[kind] ?? Infinity);
}
