import { accumulate } from '../arrays';

/** Gathers the ways out of junctions in any order, for a TransportField. */
export class Routes {
  private count = 0;
  private readonly junctions: Int32Array;
  private readonly targets: Int32Array;
  private readonly flows: Float64Array;

  constructor(most: number) {
    this.junctions = new Int32Array(most);
    this.targets = new Int32Array(most);
    this.flows = new Float64Array(most);
  }

  /** Unless no water goes that way. */
  add(junction: number, target: number, flow: number): void {
    if (!(flow > 0)) return;
    this.junctions[this.count] = junction;
    this.targets[this.count] = target;
    this.flows[this.count++] = flow;
  }

  byJunction(junctionCount: number) {
    const { count, junctions, targets, flows } = this;
    const routeStart = new Int32Array(junctionCount + 1);
    for (let k = 0; k < count; k++) routeStart[junctions[k] + 1]++;
    accumulate(routeStart);
    const [next, routeTarget, routeFlow] = [routeStart.slice(), new Int32Array(count), new Float64Array(count)];
    for (let k = 0; k < count; k++) {
      const route = next[junctions[k]]++;
      routeTarget[route] = targets[k];
      routeFlow[route] = flows[k];
    }
    return { routeStart, routeTarget, routeFlow };
  }
}
