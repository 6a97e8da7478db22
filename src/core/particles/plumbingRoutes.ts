// The ways into, through and out of the boreholes and pipes. Water mixes completely at each node, and a borehole is one.
import { distance } from '../../geometry/vector';
import { junctionCode, type PlumbingField, type TransportField } from '../results/transportField';

export type Tap = PlumbingField['taps'][number];

/** A length of pipe, in the direction of its flow. */
export interface Link {
  to: number;
  length: number;
  seconds: number;
  line: number;
}

/** Along a link, back into the model by a tap, or else out of it. */
export interface Exit {
  flow: number;
  link?: Link;
  tap?: Tap;
}

const NONE: Tap[] = [];

/** The one that this share of all their flow falls in. */
export function pickByFlow<Way extends { flow: number }>(ways: Way[], share: number): Way | undefined {
  let rest = share * ways.reduce((sum, { flow }) => sum + flow, 0);
  return ways.find(({ flow }) => (rest -= flow) < 0) ?? ways.at(-1);
}

export class PlumbingRoutes {
  readonly exits: Exit[][];
  private readonly intakes = {
    cell: new Map<number, Tap[]>(),
    facet: new Map<number, Tap[]>(),
    half: new Map<number, Tap[]>(),
  };

  /** By the low bits of an index, whether anything of that index is tapped. It spares most look-ups. */
  private readonly sieve = new Uint8Array(1 << 14);

  constructor({ plumbing: { nodes, taps, links }, ridgeTarget }: TransportField) {
    this.exits = nodes.map(({ supply }) => (supply < 0 ? [{ flow: -supply }] : []));
    for (const tap of taps) {
      const [intakes, key] = [
        this.intakes[tap.on],
        tap.on === 'half' ? junctionCode(ridgeTarget[tap.index]) : tap.index,
      ];
      this.sieve[key & (this.sieve.length - 1)] = 1;
      if (tap.flow > 0) intakes.set(key, [...(intakes.get(key) ?? []), tap]);
      else if (tap.flow < 0) this.exits[tap.node].push({ flow: -tap.flow, tap });
    }
    for (const { from, to, flow, volume, line } of links)
      if (flow !== 0)
        this.exits[flow > 0 ? from : to].push({
          flow: Math.abs(flow),
          link: {
            to: flow > 0 ? to : from,
            length: distance(nodes[from].point, nodes[to].point),
            seconds: volume / Math.abs(flow),
            line,
          },
        });
  }

  mayBeTapped(index: number): boolean {
    return this.sieve[index & (this.sieve.length - 1)] > 0;
  }

  /** Those that draw on a cell, a facet, or (for `half`) a junction. */
  tapsOn(kind: Tap['on'], index: number): Tap[] {
    return (this.mayBeTapped(index) && this.intakes[kind].get(index)) || NONE;
  }
}
