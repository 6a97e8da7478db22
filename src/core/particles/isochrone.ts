// The isochrone of a well in 2D: the outline of the ground whose water reaches it within a time.
//
// Water is traced back from a ring round the well. It keeps to its streamline, even in fractures, so the paths never cross, and
// their ends in order make the outline. A new path is put between any two whose ends lie far apart.
import { polygonArea } from '../../geometry/polygon';
import { segmentsOf } from '../../geometry/shapes';
import { distance, lerp, type Vec3 } from '../../geometry/vector';
import { sumBy, totalFlow } from '../lists';
import { Advection, MOST_STEPS } from './advection';
import { type Inlet, placeIn } from './inlets';
import { type Flow, Particle, pointOf, simplexOf } from './particle';
import { reversed } from './reversed';
import { StreamFunction } from './streamFunction';

/** The outline's corners are about this share of its size apart. */
const SPACING = 1 / 120;
/** It starts with about this many paths, and halves the gap between two of them no more than this many times. */
const FIRST_PATHS = 48;
const MOST_HALVINGS = 28;
/** Two paths have ground between them that is not the well's, if they enclose this many times what their water could fill. */
const PARTED = 3;
/** Two paths run together while they are within this share of the spacing. Any more would cut slivers off the blocks between them. */
const TOGETHER = 1 / 400;
/** An island is left out of the outline if it is larger than a square with sides of this share of the spacing. */
const LEAST_ISLAND = 1 / 20;
/** It must also be wider than this share of the spacing, on average. */
const SLIVER = 1 / 120;

interface Path {
  /** It starts this share of the way through one of the ring's inlets. */
  inlet: Inlet;
  share: number;
  points: Vec3[];
}

const endOf = ({ points }: Path): Vec3 => points.at(-1)!;

/** Gives the length of a path, less the stretches on which another runs with it, as along one fracture. */
function lengthApart(path: Vec3[], other: Vec3[], near: number): number {
  const keyOf = ([x, y]: Vec3) => `${Math.round(x / near)} ${Math.round(y / near)}`;
  const shared = new Set(other.map(keyOf));
  const isShared = (ends: Vec3[]) => ends.every((end) => shared.has(keyOf(end)));
  return sumBy(segmentsOf(path, false), (ends) => (isShared(ends) ? 0 : distance(ends[0], ends[1])));
}

/** Reverses a flow. Recharge and leakage join a path all along it, and the ground beyond still sends its water down that path. */
export function upstreamOf(flow: Flow): Flow {
  const transport = reversed(flow.transport);
  const isOnOutline = (facet: number) => transport.wallFaces[2 * facet + 1] < 0;
  const cellSink = new Float64Array(transport.cellSink.length);
  const facetSink = transport.facetSink.map((water, facet) => (isOnOutline(facet) ? water : 0));
  return { ...flow, transport: { ...transport, cellSink, facetSink } };
}

export class IsochroneTracer {
  private readonly particle: Particle;
  private readonly advection: Advection;
  private elapsed = 0;
  /** Water fills the most ground where the rock has this porosity. */
  private readonly leastPorosity: number;
  /** Water in the rock takes this long from the ring to the well. */
  private readonly withinRing: number;
  /** An inlet in the rock takes this much water, on average. */
  private readonly meanRockInflow: number;
  /** The well's water fills this much ground in a second. */
  private readonly areaRate: number;
  /** Water from a fracture within the ring takes this long to cross the rock to the well. */
  private readonly acrossGap: number;

  /**
   * `upstream` is the reversed flow, and the `ring` lists in order the ways by which that leaves the well at `centre`.
   * `gap` is the distance from there to the nearest fracture, or 0 if the well is on one.
   */
  constructor(
    private readonly upstream: Flow,
    private readonly ring: Inlet[],
    private readonly centre: Vec3,
    gap: number,
  ) {
    // With no taps and a variate of 0, a path never stops for a well or a river that gives only some of its water.
    const untapped = { ...upstream.transport, plumbing: { nodes: [], taps: [], links: [] } };
    const flow = { ...upstream, transport: untapped };
    const advected = (seconds: number) => (this.elapsed += seconds);
    this.particle = new Particle(flow);
    const client = { uniform: () => 0, advected, passes() {}, passesPipe() {} };
    this.advection = new Advection(this.particle, client, new StreamFunction(flow));

    const inRock = ring.filter(({ inFracture }) => !inFracture);
    const { cellPores } = upstream.transport;
    const porosityOf = (cell: number) => cellPores[cell] / simplexOf(upstream, false, cell).measure;
    this.leastPorosity = cellPores.reduce((least, _, cell) => Math.min(least, porosityOf(cell) || least), Infinity);
    const porosity = porosityOf(inRock[0]?.element ?? 0);
    const corners = inRock.flatMap((inlet) => [0, 1].map((share) => pointOf(flow, placeIn(inlet, flow, share, 0))));
    this.withinRing = (porosity * polygonArea(corners)) / totalFlow(inRock) || 0;
    this.meanRockInflow = totalFlow(inRock) / inRock.length || 0;
    this.areaRate = totalFlow(ring) / porosity;
    // This is the time on the straight path from a line of fixed head, by the method of images.
    const crosses = inRock.length > 0 && inRock.length < ring.length;
    this.acrossGap = crosses ? (2 * Math.PI * gap ** 2) / 3 / this.areaRate : 0;
  }

  /** A fracture is taken to run straight from the ring to the well, and to be no slower than the rock beside it. */
  private alongFracture({ element, flow }: Inlet, from: Vec3): number {
    const { upstream } = this;
    const width = upstream.transport.facetPores[element] / simplexOf(upstream, true, element).measure;
    return Math.min((width * distance(from, this.centre)) / flow, this.withinRing || Infinity);
  }

  private trace(inlet: Inlet, share: number, time: number): Path {
    const { particle, advection, upstream } = this;
    const start = placeIn(inlet, upstream, share, 0);
    const onRing = pointOf(upstream, start);
    const { centre, acrossGap } = this;
    const toRing = inlet.inFracture ? this.alongFracture(inlet, onRing) : this.withinRing;
    this.elapsed = inlet.inFracture ? acrossGap + toRing : toRing;
    if (time <= this.elapsed) {
      // Radial flow comes from a distance that grows as the root of the time. It is all radial until the gap is crossed.
      const early = Math.sqrt((this.areaRate * Math.min(time, acrossGap)) / Math.PI) / distance(centre, onRing);
      const elapsedPart = Math.max(0, inlet.inFracture ? time - acrossGap : time) / toRing;
      const part = Math.max(early, toRing === this.withinRing ? Math.sqrt(elapsedPart) : elapsedPart);
      return { inlet, share, points: [lerp(centre, onRing, Math.min(part, 1))] };
    }
    let outcome = advection.start(start);
    const points: Vec3[] = [[...particle.position()]];
    for (let step = 0; step < MOST_STEPS && outcome === 'moving'; step++) {
      outcome = advection.step(Math.max(0, time - this.elapsed));
      points.push([...particle.position()]);
    }
    return { inlet, share, points };
  }

  /** Each inlet has paths from its two ends, however little water it has, and more in proportion to that water. */
  private firstPaths(time: number): Path[] {
    const total = totalFlow(this.ring);
    const edge = 2 ** -MOST_HALVINGS;
    return this.ring.flatMap((inlet) => {
      const gaps = Math.ceil((FIRST_PATHS * inlet.flow) / total);
      return Array.from({ length: gaps + 1 }, (_, k) => this.trace(inlet, edge + ((1 - 2 * edge) * k) / gaps, time));
    });
  }

  /**
   * Where two neighbouring paths part, as at a divide or a junction, the outline runs back along one and out along the other.
   * It also does so if they meet again beyond a block of rock, which is then an island.
   */
  private between(first: Path, second: Path, time: number, spacing: number): Vec3[] {
    let together = 0;
    const most = Math.min(first.points.length, second.points.length);
    const near = TOGETHER * spacing;
    while (together < most && distance(first.points[together], second.points[together]) < near) together++;
    const [back, out] = [first, second].map(({ points }) => points.slice(Math.max(0, together - 1)));
    const detour = [...back.toReversed(), ...out];
    const haveMet = distance(endOf(first), endOf(second)) <= 2 * spacing;
    // Neighbouring inlets need not touch, so some of the well's own water may pass between their paths.
    const betweenInlets = haveMet ? this.meanRockInflow : 0;
    const water = first.inlet === second.inlet ? first.inlet.flow * (second.share - first.share) : betweenInlets;
    const area = polygonArea(detour);
    if (area < (PARTED * water * time) / this.leastPorosity) return [];
    if (!haveMet) return detour;
    // A sliver between two paths that only run side by side is no island.
    return area > (LEAST_ISLAND * spacing) ** 2 && area > SLIVER * spacing * lengthApart(back, out, near) ? detour : [];
  }

  /** Gives the outline's corners, from no more than about `mostPaths`. */
  outline(time: number, mostPaths: number): Vec3[] {
    let paths = this.firstPaths(time);
    const spacingNow = () =>
      SPACING * paths.reduce((most, path) => Math.max(most, 2 * distance(endOf(path), this.centre)), 0);
    for (let halving = 0; halving < MOST_HALVINGS && paths.length < mostPaths; halving++) {
      const spacing = spacingNow();
      const finer = paths.flatMap((path, k) => {
        const next = paths[k + 1];
        const isApart = next?.inlet === path.inlet && distance(endOf(path), endOf(next)) > spacing;
        return isApart ? [path, this.trace(path.inlet, (path.share + next.share) / 2, time)] : path;
      });
      if (finer.length === paths.length) break;
      paths = finer;
    }
    const spacing = spacingNow();
    const corners: Vec3[] = [];
    for (const [k, path] of paths.entries())
      for (const point of [endOf(path), ...this.between(path, paths[(k + 1) % paths.length], time, spacing)])
        if (corners.length === 0 || distance(point, corners.at(-1)!) > 1e-6 * spacing) corners.push(point);
    return corners;
  }
}
