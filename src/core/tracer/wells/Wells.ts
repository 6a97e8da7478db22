// The wells as a tracer meets them. A borehole is a regularised line source, so the mesh lets water take a short cut
// through its whole footprint. Here that is replaced by the water that passes through the hole itself, and a point well
// becomes a node too.
import { addScaled, distance, scale, type Vec3 } from '../../../geometry/vector';
import { norm1 } from '../../arrays';
import { getOrInsert, sortedBy, totalFlow } from '../../lists';
import { slotsOf } from '../../particles/particle';
import type { Tap } from '../../particles/plumbingRoutes';
import { reversed } from '../../particles/reversed';
import { centreVelocity } from '../ElementDispersion';
import type { Random } from '../Random';
import type { TransportMedium } from '../TransportMedium';
import { isWithin, type NearField, nearestWell, nearFieldOf, velocityIn, wellFlowAt } from './nearField';
import { areAlike, type Site, sitesOf } from './sites';
import type { WellFlow } from './WellFlow';

/** A well does not limit the near field of another whose rate is more than this many times its own. */
const OUTWEIGHED = 50;
/** A well's flow is not added to the near field of another whose rate is more than this many times its own. */
const NEGLIGIBLE = 500;
/** A near field adds the flows of this many other wells at most, as each slows every step. */
const MOST_NEIGHBOURS = 5;

/** A hole is a site whose particles leave from the well's own wall, and not from anywhere in its footprint. */
export interface Hole {
  site: Site;
  /** This near field includes its flow. Without one, the well is too weak to bend the ambient flow. */
  near: NearField | null;
  flow: WellFlow;
  /**
   * This is its way out into the model. The tap's flow is the water that passes through the hole, beyond its net rate.
   */
  tap: Tap;
}

/** This is a well or a pipe that takes water from an element, or gives it water. */
type Tapping = { owner: Pick<Site, 'path' | 'rate'>; point: Vec3 };

/**
 * Returns the mean velocity over a site's footprint. The well is weak if that brings more water than it gives or takes.
 */
function passingFlow(medium: TransportMedium, site: Site): { ambient: Vec3; isWeak: boolean } {
  const { inFracture, taps, rate } = site;
  let ambient: Vec3 = [0, 0, 0];
  let most = 0;
  for (const { index } of taps) {
    const { direction, speed } = centreVelocity(medium.flow, inFracture, index);
    ambient = addScaled(ambient, direction, speed / taps.length);
    const { flows, first, count } = slotsOf(medium.flow, inFracture, index);
    most = Math.max(most, norm1(flows.subarray(first, first + count)) / 2);
  }
  const exchanged = site.node === undefined ? most : norm1(taps.map(({ flow }) => flow));
  return { ambient, isWeak: Math.abs(rate) <= exchanged / 2 };
}

export class Wells {
  /** This is the mesh's medium, with the wells' ways in and out replaced. */
  readonly medium: TransportMedium;
  readonly sites: Site[];
  /** The key of a hole is the station of its tap. */
  readonly holes = new Map<number, Hole>();
  /** This lists the near fields that reach each cell (at index 0) and each facet (at index 1). */
  private readonly nearOf: (NearField[] | undefined)[][];
  private readonly nearFields: NearField[] = [];
  private backward?: Wells;

  constructor(readonly meshed: TransportMedium) {
    const { flow, transportMesh } = meshed;
    this.sites = sitesOf(meshed).sort((a, b) => Math.abs(b.rate) - Math.abs(a.rate));
    const counts = this.sites.length > 0 ? [transportMesh.cellRock.length, flow.fractures.fracture.length] : [];
    this.nearOf = counts.map((length) => Array.from({ length }));
    const tappings = this.tappingsOn(meshed);
    let nodeCount = flow.transport.plumbing.nodes.length;
    for (const site of this.sites) {
      const found = this.flowRound(site, tappings[Number(site.inFracture)]);
      if (!found) continue;
      const node = site.node ?? nodeCount++;
      const station = transportMesh.stations.length + this.holes.size;
      const tap = { ...site.taps[0], node, station, point: site.centre, flow: -found.flow.throughflow() };
      site.hole = { site, ...found, tap };
      this.holes.set(station, site.hole);
    }
    this.medium = this.holes.size > 0 ? this.withHoles(meshed) : meshed;
  }

  /** Returns the same wells in the reversed flow. */
  reversed(): Wells {
    const { flow, transportMesh } = this.meshed;
    const pointSources = transportMesh.pointSources.map((source) => ({ ...source, rate: -source.rate }));
    return (this.backward ??= new Wells(this.meshed.withFlow(reversed(flow.transport), { pointSources })));
  }

  /** Returns the nearest sites whose flows can be superposed on a site's. A stronger one must have a hole to enter. */
  private neighboursOf(site: Site): Site[] {
    const rank = this.sites.indexOf(site);
    const candidates = this.sites
      .filter((other, k) => k > rank || other.hole)
      .filter((other) => other.path !== site.path && areAlike(site, other))
      .filter(({ rate }) => NEGLIGIBLE * Math.abs(rate) >= Math.abs(site.rate));
    return sortedBy(candidates, ({ centre }) => distance(centre, site.centre)).slice(0, MOST_NEIGHBOURS);
  }

  /** Finds the analytic flow round a site. It returns undefined if the site is left to the mesh. */
  private flowRound(site: Site, tappings: Map<number, Tapping[]>): Pick<Hole, 'near' | 'flow'> | undefined {
    const { meshed } = this;
    const { inFracture, taps, centre, path, rate } = site;
    const [shared] = this.nearFields.flatMap((near) =>
      near.wells.flatMap((flow) => (flow.site === site && isWithin(near, centre) ? { near, flow } : [])),
    );
    if (shared && shared.near.wells[0].radiusAt(centre) < shared.near.radius / 2) return shared;
    const standingIn = (ambient: Vec3) => ({ near: null, flow: Object.assign(wellFlowAt(meshed, site), { ambient }) });
    const { element: own } = meshed.locate(inFracture, taps[0].index, centre);
    const enclosing = !shared && this.at(inFracture, own, () => centre);
    if (enclosing) return standingIn(velocityIn(enclosing, centre, [0, 0, 0]));
    const neighbours = this.neighboursOf(site);
    const isObstacle = ({ owner }: Tapping) =>
      owner.path !== path && OUTWEIGHED * Math.abs(owner.rate) >= Math.abs(rate) && !neighbours.includes(owner as Site);
    const { ambient, isWeak } = passingFlow(meshed, site);
    const obstacleIn = (element: number) => tappings.get(element)?.find(isObstacle)?.point;
    const near = nearFieldOf(meshed, site, isWeak, neighbours, obstacleIn);
    if (near) {
      this.nearFields.push(near);
      for (const element of near.elements) (this.nearOf[Number(inFracture)][element] ??= []).push(near);
      return { near, flow: near.wells[0] };
    }
    return shared ?? (isWeak ? standingIn(ambient) : undefined);
  }

  /** Returns the wells and pipes on each cell (at index 0) and on each facet (at index 1). */
  private tappingsOn({ flow, transportMesh, model }: TransportMedium) {
    const tappings = [0, 1].map(() => new Map<number, Tapping[]>());
    const add = ({ on, index, point }: Tap, owner: Tapping['owner']): void => {
      if (on !== 'half') getOrInsert(tappings[Number(on === 'facet')], index, []).push({ owner, point });
    };
    for (const site of this.sites) for (const tap of site.taps) add(tap, site);
    for (const tap of this.sites.length > 0 ? flow.transport.plumbing.taps : []) {
      const { boundary, path } = model.lines[transportMesh.stations[tap.station].line];
      if (boundary < 0) add(tap, { path, rate: Infinity });
    }
    return tappings;
  }

  /** Gives each hole a node with its net rate and its throughflow, in place of the mesh's taps. */
  private withHoles(meshed: TransportMedium): TransportMedium {
    const { flow, transportMesh } = meshed;
    const { transport } = flow;
    const holes = [...this.holes.values()];
    const replaced = new Set(holes.flatMap(({ site }) => site.taps));
    const taps = transport.plumbing.taps.filter((tap) => !replaced.has(tap));
    const nodes = [...transport.plumbing.nodes];
    const owners = new Map(transportMesh.nodes);
    const cellSink = transport.cellSink.slice();
    const facetSink = transport.facetSink.slice();
    for (const { site, near, tap } of holes) {
      if (site.node === undefined) {
        nodes[tap.node] = { point: site.centre, supply: site.rate };
        owners.set(tap.node, site.path);
        for (const own of site.taps) (site.inFracture ? facetSink : cellSink)[own.index] -= own.flow;
      }
      // Only a near field brings particles into the hole with the ambient flow, and so only it lets them out again.
      const leaving = Math.max(0, site.rate) - (near ? tap.flow : 0);
      if (leaving > 0) taps.push({ ...tap, flow: -leaving });
      const intakes = site.rate < 0 ? site.taps.filter((own) => own.flow > 0) : [];
      const share = -site.rate / totalFlow(intakes);
      for (const own of intakes) taps.push({ ...own, node: tap.node, flow: share * own.flow });
    }
    const plumbing = { ...transport.plumbing, nodes, taps };
    const pointSources = transportMesh.pointSources.filter(({ well }) => !holes.some(({ site }) => site.path === well));
    return meshed.withFlow({ ...transport, cellSink, facetSink, plumbing }, { nodes: owners, pointSources });
  }

  /** Returns a near field that holds a point of an element. The point is worked out only if it could matter. */
  at(inFracture: boolean, element: number, position: () => Vec3, except?: NearField): NearField | undefined {
    if (this.nearFields.length === 0) return undefined;
    return this.nearOf[Number(inFracture)][element]?.find((near) => near !== except && isWithin(near, position()));
  }

  /** Returns the pore velocity at a point of an element. */
  velocityAt(inFracture: boolean, element: number, point: Vec3): Vec3 {
    const near = this.at(inFracture, element, () => point);
    if (near) {
      const well = nearestWell(near, point);
      // A hole's own disturbance says nothing of the water that passes it.
      return well.radiusAt(point) < well.site.radius ? well.ambient : velocityIn(near, point, [0, 0, 0]);
    }
    const { direction, speed } = centreVelocity(this.medium.flow, inFracture, element);
    return scale(direction, speed);
  }
}

/** Returns the point of a hole's screen at a share of its length. */
export const alongScreen = ({ centre, axis, length }: Site, share: number): Vec3 =>
  axis ? addScaled(centre, axis, (share - 0.5) * length) : centre;

/** Draws the point at which a particle leaves a hole. */
export const emissionOf = ({ site, near, flow }: Hole, random: Random): Vec3 =>
  near ? flow.emission(random) : alongScreen(site, random.uniform());
