// The ways into, through and out of the boreholes and pipes. Water mixes completely at each node, and a whole borehole
// is one node.
import { distance } from '../../geometry/vector';
import { getOrInsert } from '../lists';
import { junctionCode, type PlumbingField, type TransportField } from '../results/transportField';

/** A tap is the flow between a node of the plumbing and one cell, facet or junction. It is positive into the node. */
export type Tap = PlumbingField['taps'][number];

/** A link is a length of pipe, taken in the direction of its flow. */
export interface Link {
  to: number;
  length: number;
  seconds: number;
  line: number;
}

/** Water leaves a node along a link, or back into the model by a tap, or with neither out of the model. */
export interface Exit {
  flow: number;
  link?: Link;
  tap?: Tap;
}

const NONE: Tap[] = [];

export class PlumbingRoutes {
  readonly exits: Exit[][];
  private readonly intakes: Record<Tap['on'], Map<number, Tap[]>> = {
    cell: new Map(),
    facet: new Map(),
    half: new Map(),
  };
  /** This filter is set at the low bits of each index that is tapped. It spares most look-ups in the maps. */
  private readonly sieve = new Uint8Array(1 << 14);

  constructor({ plumbing: { nodes, taps, links }, ridgeTarget }: TransportField) {
    this.exits = nodes.map(({ supply }) => (supply < 0 ? [{ flow: -supply }] : []));
    for (const tap of taps) {
      const key = tap.on === 'half' ? junctionCode(ridgeTarget[tap.index]) : tap.index;
      this.sieve[key & (this.sieve.length - 1)] = 1;
      if (tap.flow > 0) getOrInsert(this.intakes[tap.on], key, []).push(tap);
      else if (tap.flow < 0) this.exits[tap.node].push({ flow: -tap.flow, tap });
    }
    for (const { from, to, flow, volume, line } of links.filter((link) => link.flow !== 0)) {
      const [upstream, downstream] = flow > 0 ? [from, to] : [to, from];
      const length = distance(nodes[from].point, nodes[to].point);
      const link = { to: downstream, length, seconds: volume / Math.abs(flow), line };
      this.exits[upstream].push({ flow: Math.abs(flow), link });
    }
  }

  mayBeTapped(index: number): boolean {
    return this.sieve[index & (this.sieve.length - 1)] > 0;
  }

  /** Returns the taps that draw on a cell, a facet, or (for `half`) a junction. */
  tapsOn(kind: Tap['on'], index: number): Tap[] {
    return (this.mayBeTapped(index) && this.intakes[kind].get(index)) || NONE;
  }
}
