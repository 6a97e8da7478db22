import type { Vec3 } from '../../geometry/vector';
import type { Model } from '../model/model';
import type { Result } from './solution';

export function readProbes(model: Model, headAt: (point: Vec3) => number | null): Result['probes'] {
  return Object.fromEntries(
    model.probes.map(({ id, points }) => [id, points.map((point) => (model.contains(point) ? headAt(point) : null))]),
  );
}
