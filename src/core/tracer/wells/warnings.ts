// Warns where a well's tracer is unreliable: its paths are left to elements that are too wide, or a spill is too close.
import { distance, nearestOnSegment, type Vec3 } from '../../../geometry/vector';
import { type Message, message } from '../../../scenario/messages';
import { norm1 } from '../../arrays';
import { type Place, pointOf } from '../../particles/particle';
import type { Source } from '../inflows';
import type { Opening } from '../Openings';
import { footprintRadius, type Site } from './sites';
import { alongScreen, type Wells } from './Wells';

/** From this many footprints away, the time that the mesh blurs is about a tenth of the whole. */
const CLEAR = 3;
/** A near field that differs from the mesh by more than this share of the speed is not trusted. */
const MOST_MISFIT = 0.05;
/** Beyond this many dispersivities from a spill, its spreading upstream hardly shows. */
const LEAST_PECLET = 10;
/** A site matters if it has this share of its well's water. */
const LEAST_SHARE = 0.1;

const distanceTo = (site: Site, point: Vec3): number =>
  distance(point, nearestOnSegment(alongScreen(site, 0), alongScreen(site, 1), point));

function drawsHard(wells: Wells, site: Site): boolean {
  const taps = wells.meshed.flow.transport.plumbing.taps.filter(({ node }) => node === site.node);
  return Math.abs(site.rate) > LEAST_SHARE * norm1(taps.map(({ flow }) => flow));
}

/** Says whether a site has a large share of its well's water, and no analytic flow that can be trusted. */
const isBlurred = (wells: Wells, site: Site): boolean =>
  drawsHard(wells, site) && (!site.hole || (site.hole.near?.misfit ?? 0) > MOST_MISFIT);

/** Backward tracking does not spread a plume upstream, which shows at a monitoring well that is close to the spill. */
function tooCloseToSpills(wells: Wells, openings: Opening[], spills: Place[]): Message[] {
  const { medium, sites } = wells;
  const pumps = new Set(sites.filter((site) => drawsHard(wells, site)).map(({ path }) => path));
  const reachOf = ({ inFracture, element }: Place) =>
    LEAST_PECLET * medium.carrierOf(inFracture, element).dispersivityAlong;
  const isClose = (site: Site) =>
    spills.some((spill) => distanceTo(site, pointOf(medium.flow, spill)) < reachOf(spill));
  const close = new Set(sites.filter((site) => !pumps.has(site.path) && isClose(site)).map(({ path }) => path));
  const ids = openings.filter(({ path }) => close.has(path)).map(({ id }) => id);
  return ids.length > 0 ? [message('wells', 'monitorNearSpill', { ids, peclet: LEAST_PECLET })] : [];
}

const placesOf = (sources: Source[]): Place[] =>
  sources.map(({ spill }) => spill).filter((spill) => typeof spill === 'object');

export function wellWarnings(wells: Wells, openings: Opening[], sources: Source[]): Message[] {
  const { medium, sites } = wells;
  const dosed = new Set(sources.map(({ inflow }) => inflow && openings[inflow.opening].path));
  const metres = (length: number) => Number(length.toPrecision(2));
  const isSource = ({ path, node }: Site) =>
    dosed.has(path) || sources.some(({ well, spill }) => well === path || (node !== undefined && spill === node));
  const warnings = new Map<string, Message>();
  for (const site of sites.filter((own) => isBlurred(wells, own))) {
    const others = sites.filter((other) => other.path !== site.path && (isSource(site) || isSource(other)));
    // A spill into a well leaves with its water, as a dose does, and so is not on its way to that well.
    const spills = placesOf(sources.filter(({ well }) => well !== site.path));
    const points = [...spills.map((spill) => pointOf(medium.flow, spill)), ...others.map(({ centre }) => centre)];
    const gap = Math.min(...points.map((point) => distanceTo(site, point)));
    const width = footprintRadius(medium, site, (point) => distanceTo(site, point));
    if (gap >= CLEAR * width) continue;
    const { id } = openings.find(({ path }) => path === site.path)!;
    warnings.set(id, message(site.path, 'wellSmearsTracer', { id, width: metres(width), gap: metres(gap) }));
  }
  return [...warnings.values(), ...tooCloseToSpills(wells, openings, placesOf(sources))];
}
