// Adds the isochrones to each flow field that a method reports.
import { distanceToPiece } from '../../geometry/piece';
import { polygonArea } from '../../geometry/polygon';
import { distance, subtract, toVec3, type Vec3 } from '../../geometry/vector';
import { allInWords, naming } from '../../scenario/messages';
import type { Well } from '../../scenario/schema';
import type { Events, Job } from '../job';
import type { Model } from '../model/model';
import { totalFlow } from '../lists';
import { IsochroneTracer, upstreamOf } from '../particles/isochrone';
import type { Flow } from '../particles/particle';
import { around, roundBorehole } from '../particles/wellRings';
import type { IsochroneResult, Solution } from '../results/solution';
import type { TransportMesh } from '../results/transportMesh';

/** An isochrone is drawn from at most about this many paths. */
const MOST_PATHS = { final: 3000, rough: 400 };
/** If this many times a well's water enters the ring round it, the rest only passes by, and widens its isochrones. */
const PASSING = 1.05;

/** Finds the ring round a well in the reversed flow, and the water that the well takes from a metre of thickness. */
function ringOf(well: Well, path: string, upstream: Flow, { boreholes }: Solution, { pointSources }: TransportMesh) {
  const node = boreholes.find(({ id }) => id === well.id)?.node;
  if (node !== undefined)
    return { ring: roundBorehole(upstream, node), taken: upstream.transport.plumbing.nodes[node].supply };
  const shares = pointSources.filter((source) => source.well === path);
  const [cells, facets] = [false, true].map((kind) =>
    shares.filter(({ inFracture }) => inFracture === kind).map(({ element }) => element),
  );
  return { ring: around(upstream, cells, facets), taken: shares.reduce((sum, { rate }) => sum - rate, 0) };
}

/** Gives the distance from a well to the nearest fracture, or 0 if its hole reaches one. */
function gapAt({ fractures, tolerance }: Model, centre: Vec3, { radius = 0 }: Well): number {
  const pieces = fractures.flatMap((fracture) => fracture.pieces);
  const gap = pieces.reduce((least, piece) => Math.min(least, distanceToPiece(piece, centre)), Infinity);
  return gap > Math.max(radius, tolerance) ? gap : 0;
}

function withOutlines({ scenario, model, wanted }: Job, solution: Solution, transportMesh: TransportMesh): Solution {
  const { isochrones: asked = [], wells } = scenario;
  const { origin, result } = solution;
  const isFinal = solution.isFinal && wanted.kind !== 'draft';
  const upstream = upstreamOf({ ...solution, transport: solution.transport! });
  const captures = wells.flatMap((well, index) => {
    if (!asked.some(({ of }) => of === well.id)) return [];
    const { ring, taken } = ringOf(well, `wells[${index}]`, upstream, solution, transportMesh);
    const pumps = (well.head !== undefined || Boolean(well.rate)) && taken > 0 && ring.length > 0;
    const centre = subtract(toVec3(well.at), origin);
    const tracer = pumps ? new IsochroneTracer(upstream, ring, centre, gapAt(model, centre, well)) : null;
    return { id: well.id, centre, tracer, isWeak: pumps && totalFlow(ring) > PASSING * taken };
  });
  const isochrones = asked.map(({ of, time }): IsochroneResult => {
    const { tracer, centre } = captures.find(({ id }) => id === of)!;
    const corners = tracer?.outline(time, MOST_PATHS[isFinal ? 'final' : 'rough']) ?? [];
    const ring = [...corners, ...corners.slice(0, 1)].map(([x, y]) => [origin[0] + x, origin[1] + y]);
    const reach = corners.reduce((most, corner) => Math.max(most, distance(corner, centre)), 0);
    return { of, time, area: polygonArea(corners), reach, outline: corners.length > 2 ? [ring] : [] };
  });
  const idle = captures.filter(({ tracer }) => !tracer);
  const weak = captures.filter(({ isWeak }) => isWeak && isFinal);
  const warnings = [
    ...solution.warnings,
    ...naming('isochrones', 'isochroneOfIdleWell', idle),
    ...naming('isochrones', 'isochroneOfWeakWell', weak),
  ];
  return { ...solution, warnings, result: { ...result, isochrones, warnings: allInWords(warnings) } };
}

export function* withIsochrones(job: Job, flowEvents: Events): Events {
  for (const event of flowEvents)
    yield event.kind === 'solution'
      ? { ...event, solution: withOutlines(job, event.solution, event.transportMesh!) }
      : event;
}
