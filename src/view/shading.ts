// What the colours show: a value at each node and each fracture corner, and the scale that maps them.
import { scaleLinear } from 'd3-scale';
import { rangeOf } from '../core/arrays';
import { cellCorner, facetOf } from '../core/mesh/slots';
import type { Solution } from '../core/results/solution';
import { norm, vectorAt } from '../geometry/vector';
import { GRAVITY, WATER_DENSITY } from '../scenario/defaults';
import type { Domain } from '../scenario/schema';
import type { FullView } from '../scenario/view';
import type { ColourMap } from './colours';

const FIELDS = {
  head: { name: 'Head', unit: 'm' },
  pressure: { name: 'Pressure', unit: 'kPa' },
  flux: { name: 'Flux', unit: 'm/s' },
  cluster: { name: 'Cluster', unit: '' },
};

/** Without rock, what matters is how much each fracture carries, and which are joined. */
export function fieldsOf({ fractures }: Solution): Partial<typeof FIELDS> {
  return fractures.cluster ? { ...FIELDS, flux: { name: 'Flow', unit: 'm²/s' } } : { ...FIELDS, cluster: undefined };
}

/** The place on the colour bar of what has no value. It is drawn grey. */
export const NO_VALUE = -1e6;

const CONTOURS = 16;
const MOST_DECADES = 6;

export interface Shading {
  name: string;
  unit: string;
  /** On a logarithmic scale, the range and contours are in decades. */
  isLogarithmic: boolean;
  range: [number, number];
  /** Places on the colour bar, from 0 to 1 within the range. */
  rock: Float32Array;
  fractures: Float32Array;
  /** The first contour and the step between them, in the same terms. */
  contours: [number, number];
  /** Set where the values need colours of their own. */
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

function valuesOf(solution: Solution, field: FullView['field'], domain: Domain): [Float64Array, Float64Array] {
  const { rock, fractures, origin } = solution;
  if (field === 'flux') return fluxDecades(solution);
  const { cluster } = fractures;
  // Steps of the golden ratio give neighbouring numbers very different colours.
  if (field === 'cluster' && cluster)
    return [
      rock.head,
      fractures.head.map((head, corner) => (Number.isNaN(head) ? head : (0.3 + 0.618 * cluster[facetOf(corner)]) % 1)),
    ];
  if (field !== 'pressure') return [rock.head, fractures.head];
  const axis = elevationAxis(domain, rock.dimension);
  const pressure = (head: number, node: number) =>
    pressureKilopascals(head, axis === null ? 0 : origin[axis] + rock.points[3 * node + axis]);
  return [
    rock.head.map(pressure),
    fractures.head.map((head, corner) => pressure(head, Math.max(0, fractures.corners[corner]))),
  ];
}

/** Flux is infinite at a tip and zero in a corner, so its scale leaves out the extremes. */
function typicalRange(decades: Float64Array): [number, number] {
  const stride = Math.ceil(decades.length / 2000);
  const sample = decades.filter((value, index) => index % stride === 0 && value > -40).sort();
  const high = sample[Math.floor(0.97 * (sample.length - 1))] ?? 0;
  return [Math.min(high - 1, Math.max(high - MOST_DECADES, sample[Math.floor(0.03 * sample.length)] ?? 0)), high];
}

export interface Values {
  name: string;
  unit: string;
  isLogarithmic: boolean;
  rock: Float64Array;
  fractures: Float64Array;
  /** The range that shows them best. */
  range: [number, number];
}

export function fieldValues(solution: Solution, domain: Domain, wanted: FullView['field']): Values {
  const field = fieldsOf(solution)[wanted] ? wanted : 'head';
  const [rock, fractures] = valuesOf(solution, field, domain);
  const isLogarithmic = field === 'flux';
  const visible =
    solution.rock.cells.length > 0 ? rock : fractures.filter((_, corner) => solution.fractures.corners[corner] >= 0);
  const range: [number, number] =
    field === 'cluster' ? [0, 1] : isLogarithmic ? typicalRange(visible) : rangeOf(visible);
  return { ...fieldsOf(solution)[field]!, isLogarithmic, rock, fractures, range };
}

/** `locked` is in the field's own unit, even on a logarithmic scale. */
export function shade({ name, unit, isLogarithmic, rock, fractures, range }: Values, locked?: number[]): Shading {
  const lock = isLogarithmic ? locked?.map(Math.log10) : locked;
  let [low, high] = lock?.every(Number.isFinite) ? lock : range;
  if (!Number.isFinite(low)) [low, high] = [0, 0];
  if (high - low <= 1e-12 * Math.abs(high)) [low, high] = [low - 0.5, high + 0.5];
  const [first, second] = scaleLinear([low, high], [0, 1]).ticks(CONTOURS);
  const toShares = (values: Float64Array) => {
    const shares = new Float32Array(values.length);
    for (let i = 0; i < values.length; i++)
      shares[i] = Number.isNaN(values[i]) ? NO_VALUE : Math.max(NO_VALUE / 4, (values[i] - low) / (high - low));
    return shares;
  };
  const contours: [number, number] = [(first - low) / (high - low), unit ? (second - first) / (high - low) : 0];
  return {
    name,
    unit,
    isLogarithmic,
    range: [low, high],
    rock: toShares(rock),
    fractures: toShares(fractures),
    contours,
  };
}

/** Round values along the colour bar, each with its place from 0 to 1. */
export function barTicks({ range, isLogarithmic, unit }: Shading, count: number): { value: number; at: number }[] {
  if (!unit) return [];
  const scale = scaleLinear(range, [0, 1]);
  if (!isLogarithmic) return scale.ticks(count).map((value) => ({ value, at: scale(value) }));
  const decades = scale.ticks(Math.min(count, range[1] - range[0] + 1)).filter(Number.isInteger);
  return (decades.length > 1 ? decades : range).map((decade) => ({
    value: Number((10 ** decade).toPrecision(2)),
    at: scale(decade),
  }));
}
