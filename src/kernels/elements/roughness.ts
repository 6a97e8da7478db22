// The loops of time/meshErrors.ts that run over all of the rock.
import { F64, I32 } from '../memory';
import { Elements } from './elements';

/** `twins` is the face beyond each, -1 at a closed one, and less where the flows need not agree. */
export function addFaceJumps(count: i32, twins: I32, flows: F64, conductances: F64, factor: f64, sums: F64): void {
  for (let face = 0; face < count; face++) {
    const twin = twins[face];
    if (twin < -1) continue;
    const jump = flows[face] + (twin < 0 ? 0 : flows[twin]);
    sums[face >> 2] += (factor * jump * jump) / (conductances[face >> 2] + (twin < 0 ? 0 : conductances[twin >> 2]));
  }
}

/** Adds the square of the range of values in each element, times its weight. */
export function addSquaredRanges(
  elements: Elements,
  nodes: I32,
  values: F64,
  weights: F64,
  factor: f64,
  sums: F64,
): void {
  for (let element = 0; element < elements.length; element++) {
    const own = nodes.from(elements.slots * element);
    if (own[0] < 0) continue;
    let low = values[own[0]];
    let high = low;
    for (let k = 1; k < elements.count; k++) {
      const value = values[own[k]];
      low = value < low ? value : low;
      high = value > high ? value : high;
    }
    sums[element] += factor * weights[element] * (high - low) * (high - low);
  }
}
