// What the fractures and zones alone will cost, however small the budget. The rates were measured on random sets, stacks,
// lattices and clumps of fractures, on one core of a laptop's speed.
import { meanOf } from '../geometry/tensor';
import { LIMITS } from '../scenario/limits';
import type { Method } from '../scenario/schema';
import { isDrain } from './fem/conditions';
import { MOST_IMPROVED_CELLS } from './flux/balancer';
import { cellSides } from './mesh/grid';
import { GridSizes, VERTICES_PER_LINE } from './mesh/gridSizes';
import { estimateMeetings, estimateNeighbours } from './model/crowding';
import { geometryOf, type Model } from './model/model';

/** The corners of the pieces, the pairs that cross, the points where three meet, and the grid lines through them. */
type Features = Record<'corners' | 'crossings' | 'triples' | 'lines', number>;

const weigh = (counts: Features, rates: Features): number =>
  counts.corners * rates.corners +
  counts.crossings * rates.crossings +
  counts.triples * rates.triples +
  counts.lines * rates.lines;

const ROCK = {
  2: {
    vertices: { corners: 1.4, crossings: 1, triples: 0, lines: VERTICES_PER_LINE },
    /** A barrier has an unknown on each wall, and so there are four where two cross. */
    barrierUnknowns: { corners: 1.4, crossings: 3.5, triples: 0, lines: 2 * VERTICES_PER_LINE },
    /** For each unknown; on top of that, for the costlier bounds; and for each vertex that a cut looks at. */
    seconds: { unknown: 2e-5, bounds: 2e-5, look: 1e-7 },
    cellsPerVertex: 2,
  },
  3: {
    vertices: { corners: 1.3, crossings: 4.5, triples: 1.1, lines: VERTICES_PER_LINE },
    barrierUnknowns: { corners: 1.3, crossings: 10, triples: 9, lines: 2 * VERTICES_PER_LINE },
    seconds: { unknown: 1e-4, bounds: 1.5e-4, look: 9e-7 },
    cellsPerVertex: 6,
  },
};
/** The network method in 3D, which meshes no rock. */
const NETWORK = { unknowns: { corners: 2.1, crossings: 15, triples: 5, lines: 0 }, seconds: 1.7e-5 };
/** Where many fractures share a point, each crossing through it walks the cells of all the others, and slivers slow the bounds. */
const SECONDS_PER_SPOKE_PAIR = 7e-7;
/** Drains, Forchheimer flow and quadratic elements each take about this many times as long. */
const COSTLIER = 2;
/** A mesh that may leave some of the budget is refined, and cut about this many times in all. */
const CUTS_TO_FILL = 3;

/** The mesh that holds the fractures, to within a factor of about two. */
export interface Forecast {
  unknowns: number;
  /** What it needs even if the fractures follow the lines of a grid that is given. The limit is held against this. */
  unavoidable: number;
  seconds: number;
  /** Whether the network method is a way out. */
  suggestsNetwork: boolean;
}

/** What a whole solve will take, to within a factor of about three in time. */
export interface Wait {
  unknowns: number;
  seconds: number;
  /** What to change for a quicker answer. */
  wayOut: 'network' | 'mesh' | 'particles' | null;
}

export const rounded = (count: number) => Number(count.toPrecision(2));

export const isNonlinear = ({ fractures, boundaries }: Model): boolean =>
  fractures.some(({ forchheimer }) => forchheimer > 0) || boundaries.some(isDrain);

/** On the coarsest grid that suits the model, unless `cells` or the method fixes another. */
export function forecastOf(
  model: Model,
  method: Method,
  { budget, cells }: { budget: number; cells?: number[] },
): Forecast {
  const { dimension, size, tolerance, fractures, matrix } = model;
  const isNetwork = method.kind === 'network';
  const meshesRock = !isNetwork || dimension === 2;
  const isQuadratic = method.kind === 'fitted' && method.order === 2;
  const slowdown = COSTLIER ** (Number(isNonlinear(model)) + Number(isQuadratic));

  const geometry = geometryOf(model);
  const pieces = [...(meshesRock ? geometry.interfaces : []), ...geometry.fractures.flat()];
  const corners = pieces.reduce((sum, piece) => sum + piece.corners.length, 0);
  const features = { corners, ...estimateMeetings(pieces, dimension, tolerance), lines: 0 };
  const byNetwork = weigh(features, NETWORK.unknowns);
  const atHubs = SECONDS_PER_SPOKE_PAIR * features.spokePairs;
  if (!meshesRock) {
    const seconds = atHubs + slowdown * NETWORK.seconds * byNetwork;
    return { unknowns: rounded(byNetwork), unavoidable: byNetwork, seconds, suggestsNetwork: false };
  }

  const rates = ROCK[dimension === 2 ? 2 : 3];
  const sizes = new GridSizes(geometry);
  const coarsest = sizes.cellsFor(sizes.fewest);
  // The superposed method fills its budget with the grid, and cuts a copy of that.
  const grid = cells ?? (method.kind === 'superposed' ? sizes.cellsFor(budget) : coarsest);
  const countOn = (counts: number[], each: Features) =>
    sizes.fewest + weigh({ ...features, lines: sizes.linesCrossed(counts) }, each);
  const rock = meanOf(matrix.conductivity, dimension);
  const barriers = fractures.filter(({ across }) => across < rock).length / (fractures.length || 1);
  const unknownsOn = (counts: number[]) =>
    (1 - barriers) * countOn(counts, rates.vertices) + barriers * countOn(counts, rates.barrierUnknowns);
  const [vertices, unknowns] = [countOn(grid, rates.vertices), unknownsOn(grid)];
  // Quadratic elements have an unknown on each edge too.
  const perVertex = isQuadratic ? 2 ** dimension - 1 : 1;
  const unavoidable = perVertex * Math.max(unknownsOn(coarsest), sizes.linesCrossed(grid) / dimension);

  const { unknown, bounds, look } = rates.seconds;
  // The cells set the pace as much as the unknowns do.
  const work = Math.sqrt(vertices * unknowns);
  const solving = unknown * work + bounds * Math.min(work, MOST_IMPROVED_CELLS / rates.cellsPerVertex);
  // Each cut looks at the vertices of the earlier ones that are within a cell of it.
  const diagonal = Math.hypot(...cellSides(size, grid));
  const cutting = atHubs + (look * estimateNeighbours(pieces, diagonal) * vertices) / (pieces.length || 1);
  const cuts = !cells && perVertex * unknowns < 1.5 * budget ? CUTS_TO_FILL : 1;
  return {
    unknowns: rounded(perVertex * unknowns),
    unavoidable,
    seconds: cuts * cutting + slowdown * solving,
    suggestsNetwork:
      !isNetwork && fractures.length > 0 && (dimension === 2 ? unavoidable : byNetwork) <= LIMITS.unknowns,
  };
}
