// Works out what the colours show: a value at each node and each fracture corner, and the scale that maps them.
import { NO_VALUE } from '../io/isolines';
import { scaleLinear } from 'd3-scale';
import { cellCorner, facetOf } from '../core/mesh/slots';
import type { Solution } from '../core/results/solution';
import { add, norm, vectorAt } from '../geometry/vector';
import type { Units } from '../io/readable';
import { wetRange } from '../io/wetValues';
import { GRAVITY, WATER_DENSITY } from '../scenario/defaults';
import { rockConductivityOf } from '../scenario/geology/rockConductivity';
import { hasVariedRock } from '../scenario/geology/variation';
import type { Domain, Scenario } from '../scenario/schema';
import type { FullView } from '../scenario/view';
import type { ColourMap } from './colours';

/** The flow systems are drawn over the head, whose contours stay. */
type Field = Exclude<FullView['field'], 'systems'>;

export interface About {
  /** Logic reads the key. The name is only for people. */
  key: Field | 'difference' | 'fractureFlow' | 'aperture' | 'normalStress' | 'slipTendency' | 'set';
  name: string;
  /** A ratio has an empty unit. Clusters and sets have none, and so neither a scale nor contours. */
  unit: string | null;
  /** One of that unit is this many of the stored, SI unit. */
  unitSize: number;
}

export const unitOf = (kind: 'speed' | 'transmissivity' | 'conductivity', units: Units) => ({
  unit: units.name(kind),
  unitSize: units.size(kind),
});

/** Without rock, what matters is how much each fracture carries, and which are joined. */
export function fieldsOf(
  { fractures: { cluster } }: Solution,
  scenario: Scenario,
  units: Units,
): Partial<Record<Field, About>> {
  const isVaried = !cluster && hasVariedRock(scenario);
  return {
    head: { key: 'head', name: 'Head', unit: 'm', unitSize: 1 },
    pressure: { key: 'pressure', name: 'Pressure', unit: 'kPa', unitSize: 1 },
    flux: { key: 'flux', name: cluster ? 'Flow' : 'Flux', ...unitOf(cluster ? 'transmissivity' : 'speed', units) },
    cluster: cluster && { key: 'cluster', name: 'Cluster', unit: null, unitSize: 1 },
    conductivity: isVaried
      ? { key: 'conductivity', name: 'Conductivity', ...unitOf('conductivity', units) }
      : undefined,
  };
}

const CONTOURS = 12;
/** More contours than this would merge, so a smaller interval is doubled until there are no more. */
const MOST_CONTOURS = 100;
export const MOST_DECADES = 6;
/** Lines of these would only hide their patches. */
const WITHOUT_CONTOURS: About['key'][] = ['conductivity', 'aperture', 'normalStress', 'slipTendency'];

export interface Shading extends About {
  /** On a logarithmic scale, the range and contours are in decades. */
  isLogarithmic: boolean;
  range: [number, number];
  /** These are places on the colour bar, which run from 0 to 1 within the range. */
  rock: Float32Array;
  fractures: Float32Array;
  /** These are the first contour and the step between contours, also as places on the bar. */
  contours: [number, number];
  /** This is that step in the field's own unit, or 0 if it has no contours. */
  interval: number;
  /** This is set where the values need colours of their own. */
  colours?: ColourMap;
}

export function elevationAxis({ plane }: Domain, dimension: number): number | null {
  return dimension === 3 ? 2 : plane === 'section' ? 1 : null;
}

export const pressureKilopascals = (head: number, elevation: number): number =>
  (WATER_DENSITY * GRAVITY * (head - elevation)) / 1000;

function fluxDecades({ rock, fractures }: Solution): [Float64Array, Float64Array] {
  const totals = new Float64Array(rock.head.length);
  const counts = new Int32Array(rock.head.length);
  for (let cell = 0; cellCorner(cell) < rock.cells.length; cell++) {
    const flux = norm(vectorAt(rock.flux, cell));
    for (let corner = cellCorner(cell); corner <= cellCorner(cell, rock.dimension); corner++) {
      totals[rock.cells[corner]] += flux;
      counts[rock.cells[corner]]++;
    }
  }
  const inFacet = (facet: number) =>
    fractures.cluster?.[facet] === -1
      ? Number.NaN
      : norm(vectorAt(fractures.flow, facet)) / (fractures.cluster ? 1 : fractures.aperture[facet]);
  const decades = (flux: number) => Math.log10(Math.max(flux, 1e-40));
  return [
    totals.map((total, node) => decades(total / (counts[node] || 1))),
    fractures.head.map((_, corner) => decades(inFacet(facetOf(corner)))),
  ];
}

/** The field is read at the nodes themselves, and not from the cells' means, so that it looks the same on every mesh. */
function conductivityDecades({ rock, fractures, origin }: Solution, scenario: Scenario): [Float64Array, Float64Array] {
  const conductivityAt = rockConductivityOf(scenario);
  const decades = rock.head.map((_, node) =>
    Math.log10(Math.max(conductivityAt(add(origin, vectorAt(rock.points, node))), 1e-40)),
  );
  return [decades, fractures.head.map((_, corner) => decades[fractures.corners[corner]] ?? Number.NaN)];
}

function valuesOf(solution: Solution, field: Field, scenario: Scenario): [Float64Array, Float64Array] {
  const { rock, fractures, origin } = solution;
  if (field === 'conductivity') return conductivityDecades(solution, scenario);
  if (field === 'flux') return fluxDecades(solution);
  const { cluster } = fractures;
  // Steps of the golden ratio give neighbouring numbers very different colours. The darkest would be lost in the dark theme.
  if (field === 'cluster' && cluster) {
    const shadeOf = (corner: number) => 0.3 + 0.7 * ((0.3 + 0.618 * cluster[facetOf(corner)]) % 1);
    return [rock.head, fractures.head.map((head, corner) => (Number.isNaN(head) ? head : shadeOf(corner)))];
  }
  if (field !== 'pressure') return [rock.head, fractures.head];
  const axis = elevationAxis(scenario.domain, rock.dimension);
  const pressure = (head: number, node: number) =>
    pressureKilopascals(head, axis === null ? 0 : origin[axis] + rock.points[3 * node + axis]);
  return [
    rock.head.map(pressure),
    fractures.head.map((head, corner) => pressure(head, Math.max(0, fractures.corners[corner]))),
  ];
}

export const wetOnly = (values: Float64Array, pressures?: Float64Array): Float64Array =>
  pressures ? values.filter((_, place) => pressures[place] >= 0) : values;

/** Flux is infinite at a tip and zero in a corner, so its scale leaves out the extremes. */
export function typicalRange(decades: Float64Array): [number, number] {
  const stride = Math.ceil(decades.length / 2000);
  const sample = decades.filter((value, index) => index % stride === 0 && value > -40).sort();
  const high = sample[Math.floor(0.97 * (sample.length - 1))] ?? 0;
  return [Math.min(high - 1, Math.max(high - MOST_DECADES, sample[Math.floor(0.03 * sample.length)] ?? 0)), high];
}

export interface Values extends About {
  isLogarithmic: boolean;
  rock: Float64Array;
  fractures: Float64Array;
  /** This range shows the values best. */
  range: [number, number];
}

export function fieldValues(solution: Solution, scenario: Scenario, wanted: FullView['field'], units: Units): Values {
  const fields = fieldsOf(solution, scenario, units);
  const field = wanted !== 'systems' && fields[wanted] ? wanted : 'head';
  const about = fields[field]!;
  const shift = Math.log10(about.unitSize);
  const [rock, fractures] = valuesOf(solution, field, scenario).map((values) =>
    shift === 0 ? values : values.map((decades) => decades - shift),
  );
  const isLogarithmic = field === 'flux' || field === 'conductivity';
  const visible =
    solution.rock.cells.length > 0 ? rock : fractures.filter((_, corner) => solution.fractures.corners[corner] >= 0);
  const range: [number, number] =
    field === 'cluster'
      ? [0, 1]
      : isLogarithmic
        ? typicalRange(wetOnly(visible, solution.waterTable?.pressure))
        : wetRange(solution, visible);
  return { ...about, isLogarithmic, rock, fractures, range };
}

/** `locked` is in the field's stored unit, even on a logarithmic scale. */
export function shade(values: Values, locked?: number[], wantedInterval?: number): Shading {
  const { rock, fractures, range, ...about } = values;
  const lock = about.isLogarithmic ? locked?.map((end) => Math.log10(end / about.unitSize)) : locked;
  let [low, high] = lock?.every(Number.isFinite) ? lock : range;
  if (!Number.isFinite(low)) [low, high] = [0, 0];
  if (high - low <= 1e-12 * Math.abs(high)) [low, high] = [low - 0.5, high + 0.5];
  const [first, second] = scaleLinear([low, high], [0, 1]).ticks(CONTOURS);
  let interval = wantedInterval ?? (about.isLogarithmic ? 1 : Number((second - first).toPrecision(1)));
  while (high - low > MOST_CONTOURS * interval) interval *= 2;
  const toShares = (field: Float64Array) => {
    const shares = new Float32Array(field.length);
    for (let i = 0; i < field.length; i++)
      shares[i] = Number.isNaN(field[i]) ? NO_VALUE : Math.max(NO_VALUE / 4, (field[i] - low) / (high - low));
    return shares;
  };
  const step = about.unit === null || WITHOUT_CONTOURS.includes(about.key) ? 0 : interval;
  return {
    ...about,
    range: [low, high],
    rock: toShares(rock),
    fractures: toShares(fractures),
    contours: [(Math.ceil(low / interval) * interval - low) / (high - low), step / (high - low)],
    interval: step,
    colours: about.unit === null ? 'viridis' : undefined,
  };
}

/** Lists round values along the colour bar, each with its place from 0 to 1. */
export function barTicks(
  { range, isLogarithmic, unit }: Pick<Shading, 'range' | 'isLogarithmic' | 'unit'>,
  count: number,
): { value: number; at: number }[] {
  if (unit === null) return [];
  const scale = scaleLinear(range, [0, 1]);
  if (!isLogarithmic) return scale.ticks(count).map((value) => ({ value, at: scale(value) }));
  const decades = scale.ticks(Math.min(count, range[1] - range[0] + 1)).filter(Number.isInteger);
  const round = [0, 1, 2]
    .flatMap((decade) => [1, 3].map((multiple) => Math.floor(range[0]) + decade + Math.log10(multiple)))
    .filter((at) => at >= range[0] && at <= range[1]);
  // Of two long numbers close together only one is shown, and one number gives no scale.
  const isSpread = (ticks: number[]) => ticks.length > 1 && scale(ticks[ticks.length - 1]) - scale(ticks[0]) >= 0.6;
  return ([decades, round].find(isSpread) ?? range).map((decade) => ({
    value: Number((10 ** decade).toPrecision(2)),
    at: scale(decade),
  }));
}
