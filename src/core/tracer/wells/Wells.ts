// The wells as a tracer meets them. The mesh lets water take a short cut through a borehole's whole footprint. Here that
// is replaced by the water that passes through the hole itself, and a point well becomes a node like a borehole.
import { addScaled, scale, type Vec3 } from '../../../geometry/vector';
import { sumOfSizes } from '../../arrays';
import { cellCorner, facetCorner } from '../../mesh/slots';
import type { Tap } from '../../particles/plumbingRoutes';
import type { Random } from '../Random';
import { Spreading } from '../Spreading';
import type { Terrain } from '../Terrain';
import { isWithin, type NearField, nearFieldOf, wellFlowAt } from './nearField';
import { type Site, sitesOf } from './sites';

/** A well does not bend the flow round another whose rate is so many times its own. */
const OUTWEIGHED = 50;

/** A site that particles leave from at the hole itself, and not from anywhere in its footprint. */
export interface Hole {
  site: Site;
  near: NearField | null;
  /** Whether most of the water that comes near it passes by. */
  isWeak: boolean;
  /** Its way out into the model. The flow is the water that passes through the hole, beyond its net rate. */
  tap: Tap;
}

/** The mean velocity over a site's footprint, and whether that brings it more water than the well gives or takes. */
function passingFlow(terrain: Terrain, site: Site): { stream: Vec3; isWeak: boolean } {
  const { inFracture, taps, rate } = site;
  const { faceFlow, ridgeFlow } = terrain.flow.transport;
  const spreading = new Spreading(terrain);
  let [stream, most]: [Vec3, number] = [[0, 0, 0], 0];
  for (const { index } of taps) {
    spreading.findVelocity(inFracture, index);
    stream = addScaled(stream, spreading.direction, spreading.speed / taps.length);
    const flows = inFracture
      ? ridgeFlow.subarray(facetCorner(index), facetCorner(index + 1))
      : faceFlow.subarray(cellCorner(index), cellCorner(index + 1));
    most = Math.max(most, sumOfSizes(flows) / 2);
  }
  const exchanged = site.node === undefined ? most : sumOfSizes(taps.map(({ flow }) => flow));
  return { stream, isWeak: Math.abs(rate) <= exchanged / 2 };
}

export class Wells {
  /** The terrain with the wells' ways in and out replaced. */
  readonly terrain: Terrain;
  readonly sites: Site[];
  /** By the station of its tap. */
  readonly holes = new Map<number, Hole>();
  /** For the cells and for the facets, 1 more than the place in `nearFields` of the one that reaches each. */
  private readonly nearOf: Int32Array[];
  private readonly nearFields: Hole[] = [];

  constructor(meshed: Terrain) {
    const { flow, ground } = meshed;
    const { plumbing } = flow.transport;
    this.sites = sitesOf(meshed).sort((a, b) => Math.abs(b.rate) - Math.abs(a.rate));
    const counts = [ground.cellRock.length, flow.fractures.fracture.length];
    this.nearOf = counts.map((count) => new Int32Array(this.sites.length > 0 ? count : 0));
    const drawing = this.drawersOn(meshed);
    let nodeCount = plumbing.nodes.length;
    for (const site of this.sites) {
      const { inFracture, taps, centre, path } = site;
      const otherWellIn = (element: number) =>
        drawing[Number(inFracture)]
          .get(element)
          ?.find((other) => other.path !== path && OUTWEIGHED * Math.abs(other.rate) >= Math.abs(site.rate))?.point;
      const isEnclosed = this.at(inFracture, taps[0].index, () => centre) !== undefined;
      const near = isEnclosed ? null : nearFieldOf(meshed, site, otherWellIn);
      const passing = passingFlow(meshed, site);
      const isWeak = isEnclosed || passing.isWeak;
      if (!near && !isWeak) continue;
      const field = near?.field ?? Object.assign(wellFlowAt(meshed, site), { stream: passing.stream });
      const station = ground.stations.length + this.holes.size;
      const tap = { ...taps[0], node: site.node ?? nodeCount++, station, point: centre, flow: -field.throughflow() };
      const hole = { site, near, isWeak, tap };
      this.holes.set(station, hole);
      if (near) this.nearFields.push(hole);
      for (const element of near?.elements ?? []) this.nearOf[Number(inFracture)][element] = this.nearFields.length;
    }
    this.terrain = this.holes.size > 0 ? this.replumbed(meshed) : meshed;
  }

  /** The wells and pipes that draw on each cell and on each facet. */
  private drawersOn({ flow, ground, model }: Terrain) {
    const drawing = [0, 1].map(() => new Map<number, { path: string; rate: number; point: Vec3 }[]>());
    const add = ({ on, index, point }: Tap, path: string, rate: number): void => {
      const own = drawing[Number(on === 'facet')];
      if (on !== 'half') own.set(index, [...(own.get(index) ?? []), { path, rate, point }]);
    };
    for (const { taps, path, rate } of this.sites) for (const tap of taps) add(tap, path, rate);
    for (const tap of this.sites.length > 0 ? flow.transport.plumbing.taps : []) {
      const { boundary, path } = model.lines[ground.stations[tap.station].line];
      if (boundary < 0) add(tap, path, Infinity);
    }
    return drawing;
  }

  private replumbed(meshed: Terrain): Terrain {
    const { flow, ground } = meshed;
    const { transport } = flow;
    const holes = [...this.holes.values()];
    const replaced = new Set(holes.flatMap(({ site }) => site.taps));
    const taps = transport.plumbing.taps.filter((tap) => !replaced.has(tap));
    const [nodes, owners] = [[...transport.plumbing.nodes], new Map(ground.nodes)];
    const [cellSink, facetSink] = [transport.cellSink.slice(), transport.facetSink.slice()];
    for (const { site, near, tap } of holes) {
      if (site.node === undefined) {
        nodes[tap.node] = { point: site.centre, supply: site.rate };
        owners.set(tap.node, site.path);
        (site.inFracture ? facetSink : cellSink)[tap.index] += site.rate;
      }
      // Only a near field brings particles into the hole with the stream, and so only it lets them out again.
      const leaving = Math.max(0, site.rate) - (near ? tap.flow : 0);
      if (leaving > 0) taps.push({ ...tap, flow: -leaving });
      const intakes = site.rate < 0 ? site.taps.filter((own) => own.flow > 0) : [];
      const share = -site.rate / intakes.reduce((sum, own) => sum + own.flow, 0);
      for (const own of intakes) taps.push({ ...own, node: tap.node, flow: share * own.flow });
    }
    const plumbing = { ...transport.plumbing, nodes, taps };
    const intakes = ground.intakes.filter(({ well }) => !holes.some(({ site }) => site.path === well));
    return meshed.withFlow(
      { ...flow, transport: { ...transport, cellSink, facetSink, plumbing } },
      { ...ground, nodes: owners, intakes },
    );
  }

  /** The hole whose near field holds a point of an element. The point is worked out only if it could matter. */
  at(inFracture: boolean, element: number, position: () => Vec3): Hole | undefined {
    if (this.nearFields.length === 0) return undefined;
    const index = this.nearOf[Number(inFracture)][element];
    return index > 0 && isWithin(this.nearFields[index - 1].near!, position()) ? this.nearFields[index - 1] : undefined;
  }

  /** The pore velocity at a point of an element. */
  velocityAt(inFracture: boolean, element: number, point: Vec3): Vec3 {
    const near = this.at(inFracture, element, () => point)?.near;
    // A hole's own disturbance says nothing of the water that passes it.
    if (near)
      return near.field.radiusAt(point) < near.field.site.radius
        ? near.field.stream
        : near.field.velocityAt(point, [0, 0, 0]);
    const spreading = new Spreading(this.terrain);
    spreading.findVelocity(inFracture, element);
    return scale(spreading.direction, spreading.speed);
  }
}

/** The point of a hole's screen at a share of its length. */
export const alongScreen = ({ centre, axis, length }: Site, share: number): Vec3 =>
  axis ? addScaled(centre, axis, (share - 0.5) * length) : centre;

/** Where a particle that leaves a hole starts. */
export const emissionOf = ({ site, near }: Hole, random: Random): Vec3 =>
  near ? near.field.emission(random) : alongScreen(site, random.uniform());
