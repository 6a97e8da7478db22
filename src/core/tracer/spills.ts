// Finds where a spill's particles start: in a borehole or a pipe, between a fracture's walls, or in the rock.
import { distanceToPiece } from '../../geometry/piece';
import { Simplex } from '../../geometry/simplex';
import { distance, type Vec3 } from '../../geometry/vector';
import { refuse } from '../../scenario/errors';
import { type Message, message } from '../../scenario/messages';
import type { Release } from '../../scenario/tracer';
import { leastBy } from '../lists';
import { Locator, weightsWithin } from '../mesh/locator';
import { distanceToAxis, isInHole } from '../model/lines';
import type { Model, ModelFracture, ModelLine } from '../model/model';
import { relativeTo } from '../model/regions';
import { type Place, simplexOf } from '../particles/particle';
import { spillDosing } from '../results/dosing';
import { intoWetRock } from '../results/wetPlaces';
import type { Source } from './inflows';
import type { TransportMedium } from './TransportMedium';
import { nodeOf, startsFrom } from './wells/starts';
import type { Wells } from './wells/Wells';

/** Returns the scenario path of the borehole that holds a point, or of the injecting point well that lies on it. */
function wellAt({ lines, wells, tolerance }: Model, point: Vec3): string | undefined {
  const borehole = lines.find((line) => line.boundary >= 0 && isInHole(line, point));
  return (borehole ?? wells.find(({ at, rate }) => rate > 0 && distance(at, point) <= tolerance))?.path;
}

function pipeNodeAt({ model, flow }: TransportMedium, point: Vec3): number | undefined {
  const { nodes, links } = flow.transport.plumbing;
  const holdsPoint = (line: ModelLine) =>
    line.points
      .slice(1)
      .some((to, k) => distanceToAxis({ ...line, points: [line.points[k], to] }, point) < line.radius);
  const pipe = model.lines.findIndex((line) => line.boundary < 0 && holdsPoint(line));
  const own = links.flatMap(({ line, from, to }) => (line === pipe ? [from, to] : []));
  return leastBy(own, (node) => distance(nodes[node].point, point));
}

function placeOn({ flow, transportMesh }: TransportMedium, fracture: ModelFracture, point: Vec3): Place | undefined {
  const shape = new Simplex(flow.rock.dimension);
  const weightsOn = (facet: number) => weightsWithin(simplexOf(flow, true, facet, shape), point);
  const { materials } = transportMesh.fractures;
  const facets = materials.flatMap(({ fractures }, facet) => (fractures.includes(fracture) ? facet : []));
  const element = leastBy(facets, (facet) => distance(shape.pointAt(weightsOn(facet)), point));
  return element === undefined ? undefined : { inFracture: true, element, weights: weightsOn(element) };
}

function placeOf(medium: TransportMedium, given: Vec3, path: string, warnings: Message[]): Place | number {
  const { model, flow, hasRock } = medium;
  const node = pipeNodeAt(medium, given);
  if (node !== undefined) return node;
  if (!model.contains(given)) refuse(`${path}.at`, 'outside');
  const point =
    intoWetRock({ ...flow, size: model.size, tolerance: model.tolerance }, given) ??
    refuse(`${path}.at`, 'spillOnDryRock');
  if (point !== given) warnings.push(message(path, 'spillSinks', { spill: path, depth: distance(point, given) }));
  const distanceTo = ({ pieces, aperture }: ModelFracture) =>
    pieces.reduce((least, piece) => Math.min(least, distanceToPiece(piece, point)), Infinity) - aperture / 2;
  const fracture = leastBy(model.fractures, distanceTo);
  const gap = fracture ? distanceTo(fracture) : Infinity;
  const place = fracture && (gap <= model.tolerance || !hasRock) ? placeOn(medium, fracture, point) : undefined;
  if (place && gap > model.tolerance)
    warnings.push(message(path, 'spillMoved', { spill: path, id: fracture!.id, gap: Number(gap.toPrecision(2)) }));
  if (place) return place;
  if (!hasRock) refuse(`${path}.at`, 'spillInNoFracture');
  const locator = new Locator(flow.rock, model.tolerance);
  return { inFracture: false, element: locator.find(point), weights: locator.weights(point) };
}

export function spillSources(wells: Wells, releases: Release[], warnings: Message[]): Source[] {
  const { medium } = wells;
  return releases.map(({ at, mass, time = 0 }, index) => {
    const point = relativeTo(medium.model.origin, at);
    const well = wellAt(medium.model, point);
    const fromWell = well === undefined ? undefined : startsFrom(wells, well);
    const node = well === undefined ? undefined : nodeOf(medium, well);
    const spill = node ?? placeOf(medium, point, `tracer.releases[${index}]`, warnings);
    const startAt = fromWell ?? (() => spill);
    return { dosing: spillDosing(time, mass), maxConcentration: Infinity, spill, well, startAt };
  });
}
