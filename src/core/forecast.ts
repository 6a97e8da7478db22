// What the fractures alone will cost, whatever the budget. The rates were measured on random discs and segments.
import { meanOf } from '../geometry/tensor';
import { isDrain } from './fem/conditions';
import { estimateNeighbours } from './model/crowding';
import type { Model } from './model/model';

/** For each corner of a piece, and each crossing. Barriers have an unknown on each wall, and so more. */
const UNKNOWNS = {
  2: { corner: 2, crossing: 2.2, barrierCrossing: 6 },
  3: { corner: 1.9, crossing: 26, barrierCrossing: 66 },
};
/** On one core of a laptop. */
const SECONDS_PER_UNKNOWN = { 2: 1.5e-5, 3: 1.2e-4 };
/** Drains and Forchheimer flow are solved over and over, each time from the last answer. */
const NONLINEAR_COST = 2;

/** The smallest mesh of the rock that holds the fractures, to within a factor of about two. */
export interface Forecast {
  unknowns: number;
  /** The part that corners and crossings account for, which is surer. */
  least: number;
  seconds: number;
}

export function forecastOf({ dimension, fractures, crossings, matrix, boundaries }: Model): Forecast {
  const kind = dimension === 2 ? 2 : 3;
  const { corner, crossing, barrierCrossing } = UNKNOWNS[kind];
  const corners = fractures.reduce((sum, { pieces }) => sum + pieces.length * (pieces[0]?.corners.length ?? 0), 0);
  const rock = meanOf(matrix.conductivity, dimension);
  const barriers = fractures.filter(({ across }) => across < rock).length / (fractures.length || 1);
  const unknownsFor = (pairs: number) =>
    corner * corners + (crossing + barriers * (barrierCrossing - crossing)) * pairs;
  // In 3D, fractures that lie side by side cut up the rock as much as those that cross.
  const neighbours = kind === 3 ? estimateNeighbours(fractures.flatMap(({ pieces }) => pieces)) : 0;
  const unknowns = unknownsFor(Math.max(crossings, neighbours));
  const isNonlinear = fractures.some(({ forchheimer }) => forchheimer > 0) || boundaries.some(isDrain);
  return {
    unknowns: Number(unknowns.toPrecision(2)),
    least: Number(unknownsFor(crossings).toPrecision(2)),
    seconds: SECONDS_PER_UNKNOWN[kind] * unknowns * (isNonlinear ? NONLINEAR_COST : 1),
  };
}
