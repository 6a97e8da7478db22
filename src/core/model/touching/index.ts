// Snapping: decides what touches before any mesh is made, so that every mesh holds the same geometry. Fractures within
// the touching distance of something are moved onto it. The cutter is then given a tolerance so fine that it closes no
// other gap. segments.ts does this in 2D, and polygons.ts in 3D.
import { add } from '../../../geometry/vector';
import { clipToBox } from '../../../geometry/piece';
import { clause } from '../../../scenario/messages';
import type { Model, ModelDomain, Unresolved } from '../model';
import { CLEARANCE, type Gaps, MOST_PAIRS, type Part, toleranceFor } from './parts';
import { snapPolygons, SURELY_CLOSED } from './polygons';
import { snapSegments } from './segments';

/** Closing the gaps along a path may change its length by about this many touching distances. */
const MOVED = 10;

type Layout = ModelDomain & Pick<Model, 'zones' | 'fractures' | 'boundaries'>;

/** Returns a gap that the cutter cannot be trusted to leave open, or to close, if there is one. */
function doubtfulGap({ open, closed }: Gaps, cutTolerance: number, layout: Layout): Unresolved | null {
  const { dimension, origin, rounding } = layout;
  const gap =
    open && open.width < CLEARANCE * rounding ? open : closed && closed.width > SURELY_CLOSED * cutTolerance && closed;
  if (!gap) return null;
  const names = [...new Map(gap.parts.map(({ name }) => [JSON.stringify(name), name])).values()];
  return { kind: 'gap', names, width: gap.width, at: add(gap.at, origin).slice(0, dimension) };
}

/** Moves the fractures' pieces onto what they touch, and finds a tolerance for the cutter that leaves all other gaps open. */
export function snapFractures(
  layout: Layout,
  isDisc: (fracture: number) => boolean,
): Pick<Model, 'cutTolerance' | 'touchError' | 'unresolved'> {
  const { dimension, size, width, tolerance, rounding, sides, zones, fractures, boundaries } = layout;
  const fixed = [
    ...sides.map(({ name, piece }) => ({ name: clause('sideNamed', { name }), pieces: [piece] })),
    ...boundaries.map(({ id, patch, course }) => ({
      name: clause(course ? 'riverNamed' : 'boundaryNamed', { id }),
      pieces: course ?? patch,
    })),
    ...zones.map(({ id, pieces }) => ({ name: clause('zoneNamed', { id }), pieces })),
  ].map((part): Part => ({ ...part, isFixed: true }));
  const movable = fractures.map(
    (fracture, index): Part => ({
      name: clause('fractureNamed', { id: fracture.id }),
      pieces: fracture.pieces,
      isFixed: false,
      isRound: isDisc(index),
    }),
  );
  const distances = { touching: tolerance, rounding };
  const gaps = (dimension === 2 ? snapSegments : snapPolygons)([...fixed, ...movable], distances);
  const cutTolerance = toleranceFor(gaps?.open ?? null, distances);
  for (const [index, { pieces }] of movable.entries()) {
    // A corner that was left just outside the box would be off the mesh at a finer tolerance.
    fractures[index].pieces =
      cutTolerance < tolerance
        ? pieces.flatMap((piece) => clipToBox(piece, { min: [0, 0, 0], max: size }, cutTolerance) ?? [])
        : pieces;
  }
  return {
    cutTolerance,
    touchError: gaps?.hasNearTouches ? (MOVED * tolerance) / width : 0,
    unresolved: gaps ? doubtfulGap(gaps, cutTolerance, layout) : { kind: 'crowded', limit: MOST_PAIRS },
  };
}
