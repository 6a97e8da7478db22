// Lists the wells and boundaries by which a tracer can leave, and says how sure its curves are.
import { leastBy } from '../core/lists';
import type { Outlet, TracerResult } from '../core/results/tracerResult';
import { isReached } from '../experiments/landmarks';

export interface NamedOutlet extends Outlet {
  id: string;
  /** The name is the id, with the kind added if a well and a boundary share it. */
  name: string;
  curve: number[];
}

/** Wells come first, so that an id that names both means the well. */
export function outletsOf(tracer: TracerResult): NamedOutlet[] {
  return (['wells', 'boundaries'] as const).flatMap((kind) =>
    Object.entries(tracer.outlets[kind]).map(([id, outlet]) => ({
      ...outlet,
      id,
      name: kind === 'boundaries' && Object.hasOwn(tracer.outlets.wells, id) ? `${id} (boundary)` : id,
      curve: tracer[kind][id],
    })),
  );
}

/** The share is rounded up. It is that of the particles and their smoothing, and says nothing of the mesh. */
export function describeScatter(tracer: TracerResult): string {
  const count = `${tracer.particles.toLocaleString('en-US')} particles`;
  const outlets = outletsOf(tracer);
  if (!outlets.some(isReached)) return count;
  const highest = leastBy(outlets, ({ peak }) => -peak)!;
  if (highest.isPeakUnresolved) return `${count}, with a peak that is too sharp to show`;
  const percent = 100 * tracer.error;
  const rounded = percent < 1 ? Math.max(1, Math.ceil(10 * percent)) / 10 : Math.ceil(percent);
  return `${count}, which scatter by up to ${rounded}% of the highest peak (19 times in 20)`;
}
