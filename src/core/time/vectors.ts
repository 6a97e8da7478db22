import { addTimes } from '../arrays';
import type { CircuitData } from '../linear/circuit';

export const combined = (vectors: Float64Array[], weights: number[], size: number): Float64Array =>
  weights.reduce<Float64Array>((sum, weight, k) => addTimes(sum, vectors[k], weight), new Float64Array(size));

export function scaled(vector: Float64Array, factor: number): Float64Array {
  const each = new Float64Array(vector.length);
  for (let k = 0; k < each.length; k++) each[k] = factor * vector[k];
  return each;
}

export function product(weights: Float64Array, vector: Float64Array): Float64Array {
  const each = new Float64Array(vector.length);
  for (let k = 0; k < each.length; k++) each[k] = weights[k] * vector[k];
  return each;
}

/** The water that these heads send out of each node, through the circuit's conductances. */
export function outflows({ pairs: { count, low, high }, conductance }: CircuitData, head: Float64Array): Float64Array {
  const sent = new Float64Array(head.length);
  for (let pair = 0; pair < count; pair++) {
    const flow = conductance[pair] * (head[low[pair]] - head[high[pair]]);
    sent[low[pair]] += flow;
    sent[high[pair]] -= flow;
  }
  return sent;
}
