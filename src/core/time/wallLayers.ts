// In tight rock a change in head spreads only sqrt(K t / Ss) from a wall, which may be a thousandth of a cell. Lumping
// would give the wall all of its cells' storage at once. So each wedge's storage is shared among branches instead, which
// fill at the rates of diffusion into the rock (as in the MINC method of Pruess and Narasimhan, 1985).
//
// A wedge with storage M and effusivity e is half of a layer of cells that a change crosses in a time of (2 M / e)^2.
// With x^2 = s times that, the branches together must take M s times one of the shapes below, in the Laplace domain.
import { sumOfSizes } from '../arrays';
import { cellOf } from '../mesh/slots';
import { type Branches, DIFFERENCE, MEAN, RATE_RATIO, SINGLE } from './branches';
import { fosterFit } from './fosterFit';
import type { Walls, Wedge } from './walls';

const SHAPES = {
  /** A slab that is closed at its far side. It is also what a bar takes when both its ends rise together. */
  slab: (x: number) => Math.tanh(x / 2) / (x / 2),
  /** What a row of lumped cells lacks of deep rock, so that with those behind it the wedge takes exactly e sqrt(s). */
  deep: (x: number) => (2 / x) * (1 + x / 2 - Math.hypot(1, x / 2)),
  /** What a bar takes, beyond its steady flow, when one end rises as the other falls. */
  opposed: (x: number) => (2 / x) * (1 / Math.tanh(x / 2) - 2 / x),
};
type Shape = keyof typeof SHAPES;

/** In one over the crossing time. The third is the slab's own slowest rate. */
const rateOf = (branch: number): number => Math.PI ** 2 * RATE_RATIO ** (branch - 2);
/** At high rates all the shapes are 2 / x, and these shares are the trapezoidal rule for its spectrum. */
const deepShareOf = (branch: number): number => (2 * Math.log(RATE_RATIO)) / Math.PI / Math.sqrt(rateOf(branch));
const [FITTED, MOST_BRANCHES] = [7, 48];

/** Each branch's share of the storage. */
function sharesOf(shape: (x: number) => number): number[] {
  const all = Array.from({ length: MOST_BRANCHES }, (_, branch) => branch);
  const rates = all.slice(0, FITTED).map(rateOf);
  const ofFaster = (s: number) =>
    all.slice(FITTED).reduce((sum, branch) => sum + deepShareOf(branch) / (1 + s / rateOf(branch)), 0);
  const weights = fosterFit(rates, rateOf(FITTED), {
    valueAt: (s) => s * (shape(Math.sqrt(s)) - ofFaster(s)),
    scaleOf: (_, s) => s * shape(Math.sqrt(s)),
    isPassive: true,
  });
  const shares = all.map((branch) => (branch < FITTED ? weights[branch] / rates[branch] : deepShareOf(branch)));
  // The fit must not add to the storage, as what no branch takes stays on the node.
  return shares.map((share) => share / Math.max(1, sumOfSizes(shares)));
}

let tables: Record<Shape, number[]> | undefined;

/** The rates that the run can tell apart, in 1/s. Slower branches are merged, and the storage of faster ones stays lumped. */
export interface Window {
  slowest: number;
  fastest: number;
}

/** A wedge whose conductances come to less than this share of a regular layer's is partly closed, as in a block's corner. */
const LEAST_OPEN = 0.7;
/** A crossing with less than this share of its wedges' conductance gets no branches of its own. */
const LEAST_CROSSING = 0.1;

const crossingTimeOf = ({ storage, effusivity }: Wedge): number => ((2 * storage) / effusivity) ** 2;

export class WallLayers {
  /** For each part of a wedge's storage that a branch has taken: the wedge, the branch's place, and the share. */
  private readonly taken = { wedges: [] as number[], places: [] as number[], shares: [] as number[] };
  /** Whether each wedge has branches. */
  readonly isLayered: Uint8Array;

  /** `moves` says whether a node's head ever changes. */
  constructor(
    readonly walls: Walls,
    private readonly branches: Branches,
    readonly window: Window,
    moves: (node: number) => boolean,
  ) {
    const { wedges } = walls;
    const { slab, deep, opposed } = (tables ??= {
      slab: sharesOf(SHAPES.slab),
      deep: sharesOf(SHAPES.deep),
      opposed: sharesOf(SHAPES.opposed),
    });
    this.isLayered = new Uint8Array(wedges.length);
    const { crossings, whole } = this.shareOut();
    const left = new Float64Array(wedges.length).fill(1);
    for (const { ends, conductance } of crossings) {
      const [a, b] = ends.map((end) => wedges[end]);
      const parts = ends.map((end) => conductance / whole[end]);
      const storage = parts[0] * a.storage + parts[1] * b.storage;
      const time = ((2 * storage) / (parts[0] * a.effusivity + parts[1] * b.effusivity)) ** 2;
      for (const [k, end] of ends.entries()) left[end] -= parts[k];
      if (!moves(a.node) && !moves(b.node)) continue;
      this.forEachBranch(
        time,
        (branch) => slab[branch],
        (share, rate) => {
          const place = branches.add(MEAN, a.node, b.node, share * storage, rate);
          for (const [k, end] of ends.entries()) this.take(end, place, share * parts[k]);
        },
      );
      this.forEachBranch(
        time,
        (branch) => opposed[branch],
        (share, rate) => branches.add(DIFFERENCE, a.node, b.node, (share * storage) / 4, rate),
      );
    }
    for (const [index, wedge] of wedges.entries()) {
      const { node, storage, inward } = wedge;
      if (left[index] < 1e-9 || !moves(node)) continue;
      const open = Math.max(0, inward) / whole[index];
      const closed = Math.max(0, left[index] - open);
      this.forEachBranch(
        crossingTimeOf(wedge),
        (branch) => open * deep[branch] + closed * slab[branch],
        (share, rate) => this.take(index, branches.add(SINGLE, node, node, share * storage, rate), share),
      );
    }
  }

  /** The crossings that matter, and for each wedge the conductance among which its storage is shared. */
  private shareOut(): { crossings: Walls['crossings']; whole: number[] } {
    const { wedges } = this.walls;
    const regular = wedges.map(({ storage, effusivity }) => effusivity ** 2 / (2 * storage));
    const crossings = this.walls.crossings.filter(
      ({ ends: [a, b], conductance }) => conductance > LEAST_CROSSING * Math.min(regular[a], regular[b]),
    );
    const totals = wedges.map(({ inward }) => Math.max(0, inward));
    for (const { ends, conductance } of crossings) for (const end of ends) totals[end] += conductance;
    return { crossings, whole: totals.map((total, wedge) => Math.max(total, LEAST_OPEN * regular[wedge])) };
  }

  private forEachBranch(
    time: number,
    shareOf: (branch: number) => number,
    visit: (share: number, rate: number) => void,
  ): void {
    const { slowest, fastest } = this.window;
    let [share, conductance] = [0, 0];
    for (let branch = 0; branch < MOST_BRANCHES && rateOf(branch) < fastest * time; branch++) {
      share += shareOf(branch);
      conductance += (shareOf(branch) * rateOf(branch)) / time;
      if (share === 0 || rateOf(branch + 1) < slowest * time) continue;
      visit(share, conductance / share);
      [share, conductance] = [0, 0];
    }
  }

  take(wedge: number, place: number, share: number): void {
    this.taken.wedges.push(wedge);
    this.taken.places.push(place);
    this.taken.shares.push(share);
    this.isLayered[wedge] = 1;
  }

  /** Each element's storage, or 0 in a cell whose layers the branches follow. */
  lumpedIn(storage: Float64Array): Float64Array {
    const { wedgeAt } = this.walls;
    const lumped = storage.slice();
    for (let corner = 0; corner < wedgeAt.length; corner++)
      if (this.isLayered[wedgeAt[corner]]) lumped[cellOf(corner)] = 0;
    return lumped;
  }

  /**
   * An amount that was lumped at the nodes, with the branches' shares of it moved to them. `inCells` is the part that
   * came from each cell: its storage, its volume or its source.
   */
  spread(atNodes: Float64Array, inCells: Float64Array, corners: number): Float64Array {
    const { wedges, wedgeAt } = this.walls;
    const inWedges = new Float64Array(wedges.length);
    for (let corner = 0; corner < wedgeAt.length; corner++)
      if (wedgeAt[corner] >= 0) inWedges[wedgeAt[corner]] += inCells[cellOf(corner)] / corners;
    const amounts = this.branches.padded(atNodes);
    const { places, shares } = this.taken;
    for (const [k, wedge] of this.taken.wedges.entries()) {
      amounts[places[k]] += shares[k] * inWedges[wedge];
      amounts[wedges[wedge].node] -= shares[k] * inWedges[wedge];
    }
    return amounts;
  }
}
