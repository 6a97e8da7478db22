// Decides what touches before any mesh is made, so that every mesh holds the same geometry.
import { add } from '../../../geometry/vector';
import { clipToBox } from '../../../geometry/piece';
import type { Model } from '../model';
import { CLEARANCE, type Gap, MOST_PAIRS, type Part, toleranceFor } from './parts';
import { snapPolygons, SURELY_CLOSED } from './polygons';
import { snapSegments } from './segments';

type Layout = Pick<
  Model,
  'dimension' | 'origin' | 'size' | 'tolerance' | 'rounding' | 'sides' | 'zones' | 'fractures' | 'boundaries'
>;

/** Moves the fractures' pieces onto what they touch, and finds a tolerance for the cutter that leaves all other gaps open. */
export function snapFractures(
  layout: Layout,
  isDisc: (fracture: number) => boolean,
): Pick<Model, 'cutTolerance' | 'unresolved'> {
  const { dimension, origin, size, tolerance, rounding, sides, zones, fractures, boundaries } = layout;
  const fixed = [
    ...sides.map(({ name, piece }) => ({ name: `side ${name}`, pieces: [piece] })),
    ...boundaries.map(({ id, patch }) => ({ name: `boundary "${id}"`, pieces: patch })),
    ...zones.map(({ id, pieces }) => ({ name: `zone "${id}"`, pieces })),
  ].map((part): Part => ({ ...part, isFixed: true }));
  const movable = fractures.map(
    (fracture, index): Part => ({
      name: `fracture "${fracture.id}"`,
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
  if (!gaps) return { cutTolerance, unresolved: { kind: 'crowded', limit: MOST_PAIRS } };
  const { open, closed } = gaps;
  const doubtful: Gap | null =
    open && open.width < CLEARANCE * rounding
      ? open
      : closed && closed.width > SURELY_CLOSED * cutTolerance
        ? closed
        : null;
  if (!doubtful) return { cutTolerance, unresolved: null };
  const names = [...new Set(doubtful.parts.map(({ name }) => name))];
  const at = add(doubtful.at, origin).slice(0, dimension);
  return { cutTolerance, unresolved: { kind: 'gap', names, width: doubtful.width, at } };
}
