// What the fractures' own colours may show: their flow, their aperture, the stress on them, or their set.
import { rangeOf } from '../core/arrays';
import { facetOf } from '../core/mesh/slots';
import { facetPoints, type Solution } from '../core/results/solution';
import { makePiece } from '../geometry/piece';
import { add, norm, type Vec3, vectorAt } from '../geometry/vector';
import type { Units } from '../io/readable';
import { fracturePressures } from '../io/wetValues';
import { slipTendencyOf, stressFieldOf, type Traction } from '../scenario/geology/stress';
import { normalOfFracture } from '../scenario/pose';
import type { Scenario } from '../scenario/schema';
import { populationOf } from '../scenario/sets/generate';
import { MPA } from '../scenario/unitSizes';
import type { View } from '../scenario/view';
import { type ColourMap, SERIES_COLOURS } from './colours';
import { type About, typicalRange, unitOf, type Values, wetOnly } from './shading';

export type FractureColouring = Exclude<NonNullable<View['fractureColours']>, 'field'>;

/** Apertures that differ by more than this factor get a logarithmic scale. */
const WIDEST_LINEAR = 12;
/** Few real fractures hold beyond this slip tendency, so the scale ends here. */
export const SLIP_SCALE: [number, number] = [0, 0.8];

/** Lists the colourings that a scenario offers. */
export function colouringsOf({ stress, sets }: Scenario, units: Units): Partial<Record<FractureColouring, About>> {
  return {
    flow: { key: 'fractureFlow', name: 'Flow in fractures', ...unitOf('transmissivity', units) },
    aperture: { key: 'aperture', name: 'Aperture', unit: 'mm', unitSize: 1e-3 },
    ...(stress && {
      normalStress: { key: 'normalStress', name: 'Normal stress', unit: 'MPa', unitSize: MPA },
      slipTendency: { key: 'slipTendency', name: 'Slip tendency', unit: '', unitSize: 1 },
    }),
    ...(sets.length > 0 && { set: { key: 'set', name: 'Set', unit: null, unitSize: 1 } }),
  };
}

export const colourMapOf = (colouring: FractureColouring): ColourMap =>
  colouring === 'flow' ? 'flow' : colouring === 'set' ? 'sets' : 'property';

/** Averages the facets' values at each node, but separately for each fracture that meets there. NaN stays NaN. */
function smoothed({ rock, fractures }: Solution, valueOn: (facet: number) => number): Float64Array {
  const values = Float64Array.from(fractures.fracture, (_, facet) => valueOn(facet));
  const sums = new Map<number, { total: number; count: number }>();
  const atCorners = Array.from(fractures.corners, (node, corner) => {
    if (node < 0 || Number.isNaN(values[facetOf(corner)])) return null;
    const key = fractures.fracture[facetOf(corner)] * rock.points.length + node;
    const sum = sums.get(key) ?? { total: 0, count: 0 };
    sums.set(key, sum);
    sum.total += values[facetOf(corner)];
    sum.count++;
    return sum;
  });
  return Float64Array.from(atCorners, (sum) => (sum ? sum.total / sum.count : Number.NaN));
}

function fromStress(solution: Solution, scenario: Scenario, valueOf: (traction: Traction) => number): Float64Array {
  const { rock, fractures, origin } = solution;
  const stress = stressFieldOf(scenario.stress!, scenario.domain);
  const drawn = populationOf(scenario).fractures;
  const ofSheets: Vec3[] = [];
  const normals = Array.from(fractures.fracture, (index, facet) =>
    rock.dimension === 2
      ? makePiece(facetPoints(solution, facet)).normal
      : (ofSheets[index] ??= normalOfFracture(drawn[index])),
  );
  return Float64Array.from(fractures.corners, (node, corner) =>
    node < 0
      ? Number.NaN
      : valueOf(stress.tractionOn(normals[facetOf(corner)], add(origin, vectorAt(rock.points, node)))),
  );
}

/** Gives a set's place on the colour bar. The listed fractures come after the sets. */
const placeOfSet = (set: number): number => ((set % SERIES_COLOURS.length) + 0.5) / SERIES_COLOURS.length;

const known = (values: Float64Array) => values.filter((value) => !Number.isNaN(value));

/** The scenario must offer the colouring. */
export function fractureValues(
  solution: Solution,
  scenario: Scenario,
  colouring: FractureColouring,
  units: Units,
): Values {
  const { fractures, origin, size } = solution;
  const about = colouringsOf(scenario, units)[colouring]!;
  const valuesWith = (values: Float64Array, range: [number, number], isLogarithmic = false): Values => ({
    ...about,
    isLogarithmic,
    rock: new Float64Array(0),
    fractures: values,
    range,
  });
  if (colouring === 'flow') {
    const carries = (facet: number) => !fractures.isBarrier[facet] && fractures.cluster?.[facet] !== -1;
    const decades = smoothed(solution, (facet) =>
      carries(facet) ? norm(vectorAt(fractures.flow, facet)) : Number.NaN,
    ).map((flow) => Math.log10(Math.max(flow / about.unitSize, 1e-40)));
    return valuesWith(decades, typicalRange(wetOnly(decades, fracturePressures(solution))), true);
  }
  if (colouring === 'aperture') {
    // A barrier's fill may be a thousand times as wide as a crack, and would flatten the scale.
    const hasConductors = fractures.isBarrier.includes(0);
    const apertures = smoothed(solution, (facet) =>
      hasConductors && fractures.isBarrier[facet] ? Number.NaN : fractures.aperture[facet] / about.unitSize,
    );
    const [least, most] = rangeOf(known(apertures));
    if (scenario.stress ? most > WIDEST_LINEAR ** 2 * least : most > WIDEST_LINEAR * least) {
      const decades = apertures.map(Math.log10);
      return valuesWith(decades, typicalRange(known(decades)), true);
    }
    return valuesWith(apertures, [0, most]);
  }
  if (colouring === 'set') {
    const { setOf } = populationOf(scenario);
    const setOn = (corner: number) => setOf[fractures.fracture[facetOf(corner)]];
    return valuesWith(
      fractures.head.map((_, corner) => placeOfSet(setOn(corner) < 0 ? scenario.sets.length : setOn(corner))),
      [0, 1],
    );
  }
  if (colouring === 'slipTendency') return valuesWith(fromStress(solution, scenario, slipTendencyOf), SLIP_SCALE);
  // The scale spans the principal stresses, so that it holds still while they turn.
  const stress = stressFieldOf(scenario.stress!, scenario.domain);
  const counted = solution.rock.dimension === 2 && scenario.domain.plane !== 'section' ? 2 : 3;
  const principal = [origin, add(origin, size)].flatMap((corner) => stress.principalAt(corner).slice(0, counted));
  const pressing = fromStress(solution, scenario, ({ normal }) => normal / about.unitSize);
  const ends = [...principal.map((own) => own / about.unitSize).filter(Number.isFinite), ...rangeOf(known(pressing))];
  return valuesWith(pressing, rangeOf(ends.filter(Number.isFinite)));
}

/** Names the colour of each set that is shown, for as many as have a colour of their own. */
export function setsKeyOf({ sets, fractures }: Scenario): { name: string; colour: string }[] {
  const names = [...sets.map(({ id, hidden }) => !hidden && id), fractures.length > 0 && 'listed'];
  return SERIES_COLOURS.flatMap((colour, index) => (names[index] ? { name: names[index], colour } : []));
}
