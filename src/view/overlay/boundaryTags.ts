// Words a tag for each boundary and each closed side, and anchors it on the model.
import { leastBy } from '../../core/lists';
import { distance, mean, scale, subtract, type Vec3 } from '../../geometry/vector';
import type { Units } from '../../io/readable';
import { mentions } from '../../scenario/expression';
import { type SideOutline, sideOutlines } from '../../scenario/outlines';
import type { DomainFrame } from '../../scenario/pose';
import type { Boundary } from '../../scenario/schema';
import { type Bounded, type BoundaryKind, exposureOf, kindOf, partsOf } from '../../scenario/sides';
import { singleAt, typicalOf, varies } from '../../scenario/signals';
import { boundaryOn, selectSide } from '../../state/boundaries';
import { select } from '../../state/document';
import { nearestPoint } from '../nearest';
import { pixelsApart, type Projection } from '../projection';
import type { Label } from './Labels';
import { levelOf } from './standingWater';

/** More tags than this could not be read. */
const MOST_TAGS = 30;
/** This length is in pixels. */
const SHORTEST_SIDE = 16;

const FILLS: Record<BoundaryKind, string> = {
  head: '#0f68ad',
  rate: '#0f68ad',
  inflow: '#52627d',
  river: '#00707c',
  spring: '#1c7440',
};

/** Rain is an inflow that comes in from above, and through no other side. */
export function isRain(boundary: Boundary, { domain }: Bounded): boolean {
  const { inflow } = boundary;
  if (inflow === undefined || (typeof inflow !== 'string' && typicalOf(inflow) <= 0)) return false;
  return (
    boundary.on === 'top' ||
    partsOf(boundary, domain).every(({ side }) => side.outward[domain.plane === 'section' ? 1 : 2] > 0.3)
  );
}

/** With a moment, what varies in time is given as it is then. */
export function describeBoundary(boundary: Boundary, scenario: Bounded, units: Units, moment?: number): string {
  const kind = kindOf(boundary);
  const name = isRain(boundary, scenario) ? 'recharge' : kind;
  const signal = boundary.head ?? boundary.inflow ?? boundary.rate ?? 0;
  const isUniform = typeof signal !== 'string' || !mentions(signal, 'x', 'y', 'z');
  if (varies(signal) && (moment === undefined || !isUniform)) return `varying ${name}`;
  const value = typeof signal === 'object' || varies(signal) ? singleAt(signal, moment ?? 0) : signal;
  if (kind === 'spring' && (value === 'y' || value === 'z')) return 'springs';
  if (typeof value === 'string') return `${name} = ${value.length > 14 ? `${value.slice(0, 13)}…` : value}`;
  return `${name} ${units.amount(value, kind === 'rate' || kind === 'inflow' ? kind : 'length', kind === 'inflow' ? 3 : kind === 'rate' || varies(signal) ? 4 : 7)}`;
}

/** Anchors a boundary's tag on the part that later boundaries leave uncovered. It gives null if they leave nothing. */
function tagPlace(
  boundary: Boundary,
  scenario: Bounded,
  { dimension, centre }: DomainFrame,
  moment?: number,
): SideOutline | null {
  const samples = exposureOf(boundary, scenario);
  const open = samples.filter(({ coveredBy }) => !coveredBy);
  if (open.length === 0) return null;
  // A level of water is tagged where it stands, and the whole top at its summit, clear of the streams and springs.
  const level = dimension === 2 ? levelOf(boundary, scenario, moment) : null;
  const submerged = open.filter((sample) => level !== null && sample.point[1] <= level);
  const isTop = dimension === 2 && boundary.on === 'top' && !boundary.within && scenario.domain.shape === 'polygon';
  const special = submerged[submerged.length >> 1] ?? (isTop && leastBy(open, (sample) => -sample.point[1]));
  if (special) return { ...special.side, anchor: special.point };
  const { side, point } = open[dimension === 2 ? (open.length - 1) >> 1 : 0];
  const isBare = samples.every((sample) => sample.side.name !== side.name || !sample.coveredBy);
  if (isBare && !boundary.within) return side;
  if (scenario.domain.shape === 'disc') {
    const points = open.map((sample) => sample.point);
    const anchor = nearestPoint(points, mean(points))!;
    return { ...side, anchor, outward: scale(subtract(anchor, centre), 1 / distance(anchor, centre)) };
  }
  const own = open.filter((sample) => sample.side.name === side.name).map((sample) => sample.point);
  if (isBare) return { ...side, anchor: mean(own) };
  // The tag goes on the longest uncovered run, as the middle of all the runs may be under a patch.
  const runs: Vec3[][] = [[]];
  for (const sample of samples.filter((other) => other.side.name === side.name))
    if (sample.coveredBy) runs.push([]);
    else runs.at(-1)!.push(sample.point);
  const run = leastBy(runs, ({ length }) => -length)!;
  return { ...side, anchor: dimension === 2 ? mean(run) : (own.at(-4) ?? point) };
}

/** A tag stands beyond the water that is drawn along its side, and beyond any axis's numbers there. */
function gapFor({ frame, width }: Projection, [x, y]: Vec3): number {
  if (frame.dimension === 3) return 0;
  return width < 500 ? 9 : x < -0.9 ? 52 : y < -0.9 ? 32 : 16;
}

export function boundaryTags(projection: Projection, scenario: Bounded, units: Units, moment?: number): Label[] {
  return scenario.boundaries.slice(-MOST_TAGS).flatMap((boundary) => {
    const place = tagPlace(boundary, scenario, projection.frame, moment);
    if (!place) return [];
    return {
      text: describeBoundary(boundary, scenario, units, moment),
      anchor: projection.toPixel(place.anchor),
      outward: projection.onScreen(projection.stretchedNormal(place.outward)),
      gap: isRain(boundary, scenario) && projection.width >= 500 ? 44 : gapFor(projection, place.outward),
      fill: FILLS[kindOf(boundary)],
      side: place.name,
      click: () => select({ kind: 'boundaries', id: boundary.id }),
    };
  });
}

export function closedTags(projection: Projection, scenario: Bounded): Label[] {
  if (projection.frame.dimension === 3 || scenario.domain.shape === 'disc') return [];
  // The many short edges of a surveyed ground would each get a tag.
  const isLong = ({ corners: [a, b] }: SideOutline) =>
    pixelsApart(projection.toPixel(a), projection.toPixel(b)) > SHORTEST_SIDE;
  return sideOutlines(scenario.domain)
    .filter(isLong)
    .filter(({ name }) => !boundaryOn(scenario, name))
    .slice(0, MOST_TAGS)
    .map(({ name, anchor, outward }) => ({
      text: 'closed',
      anchor: projection.toPixel(anchor),
      outward: projection.onScreen(projection.stretchedNormal(outward)),
      gap: gapFor(projection, outward),
      freedom: 24,
      side: name,
      click: () => selectSide(name),
    }));
}
