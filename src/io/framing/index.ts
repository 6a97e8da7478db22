// Turns what a file holds into a scenario that is ready to solve. It chooses the box and the direction of flow, and
// mends gaps.
import { buildDomain } from '../../core/model/regions';
import { DEFAULT_UNKNOWNS } from '../../scenario/defaults';
import { InputError, refuseWith } from '../../scenario/errors';
import { parseScenario } from '../../scenario/parse';
import type { Point, Scenario } from '../../scenario/schema';
import type { FittedSet } from '../../scenario/sets/fit';
import { allFractures } from '../../scenario/sets/generate';
import { counted, formatNumber } from '../format';
import { type Bounds, dimensionOfFound, type Found, type Reading } from '../import/reading';
import { TooCrowded, TraceMap } from './contacts';
import { cuttingBox, extentOf } from './defaultBox';
import { countNodes, type Figures, measureWithin } from './figures';
import { BLOCK, fracturesFrom, setsFrom } from './fractures';
import { findHairGaps, type HairGaps } from './hairGaps';
import { type Side, SIDE_NAMES, SIDES } from './sides';
import { snap } from './snap';

const ROCK = { conductivity: 1e-8, porosity: 0.05 };
const HEAD = 10;
/** Beyond this many fractures in 3D, meshing the rock between them costs too much. */
const MOST_IN_ROCK = 60;
const MOST_UNKNOWNS = 400_000;

export interface Framing {
  box?: Bounds;
  /** In place of a box, its corners may be given as shares of the data's extent, which hold at any scale. */
  shares?: Bounds;
  /** Water enters by this side, and leaves by the opposite one. */
  from?: Side;
  /** Gaps and overshoots up to this many metres are mended. */
  snap?: number;
}

export interface Imported {
  scenario: Scenario;
  /** This says what was read, as in "12 fractures as FracPaQ traces". */
  summary: string;
  assumptions: string[];
  figures: Figures;
  /** This is the file's own box if it has one, or else the box around all the data. */
  extent: Bounds;
  hairGaps: HairGaps | null;
  /** These sets were fitted to a table of orientations. */
  fitted: FittedSet[];
}

/** Says where in the file a bad fracture is, rather than where in the scenario. */
function checked(scenario: object, found: Found[]): Scenario {
  try {
    return parseScenario(scenario);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const placed = (path: string) =>
      path
        .replace(/^fractures\[(\d+)\]\.?/, (_, index: string) => `${found[Number(index)].place}, `)
        .replace(/, (points.*)?$/, '');
    throw new InputError(error.problems.map((problem) => ({ ...problem, path: placed(problem.path) })));
  }
}

function unlessCrowded<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooCrowded) return undefined;
    throw error;
  }
}

function methodFor(scenario: Scenario, dimension: number, isFaceted = false): Pick<Scenario, 'method' | 'mesh'> {
  const { fractures, sets } = scenario;
  const count = sets.reduce((sum, set) => sum + set.count!, fractures.length);
  const vertices = fractures.reduce((sum, { points }) => sum + (points?.length ?? 1), 0);
  const isNetwork = dimension === 3 && count > MOST_IN_ROCK;
  const each = isFaceted ? 30 : sets.length > 0 ? 200 : isNetwork ? 300 : 1500;
  // A set's count leaves out the discs that reach in from outside, which need unknowns too.
  const unknowns = Math.min(MOST_UNKNOWNS, dimension === 2 ? 10 * vertices : each * allFractures(scenario).length);
  return {
    ...(isNetwork && { method: { kind: 'network' } }),
    ...(unknowns > DEFAULT_UNKNOWNS && { mesh: { unknowns } }),
  };
}

/** Does what only a map of traces needs: it mends gaps or warns of them, and counts the nodes. */
function asMap(unmended: Scenario, box: Bounds, axis: number, reach: number) {
  const { tolerance } = buildDomain(unmended.domain, 0);
  const sides = [box.min, box.max].map((corner) =>
    [box.min, box.max].map((end): Point => end.with(axis, corner[axis])),
  );
  const given = unmended.fractures.map(({ points }) => points!);
  const mended =
    reach > 0
      ? (unlessCrowded(() => snap(given, sides, reach, tolerance)) ??
        refuseWith('--snap', 'is too long for traces this crowded'))
      : null;
  const traces = mended?.traces ?? given;
  const fractures = unmended.fractures.map((fracture, k) => ({ ...fracture, points: traces[k] }));
  const scenario = { ...unmended, fractures };
  const nodes = unlessCrowded(() => countNodes(new TraceMap(traces, tolerance), box));
  const hairGaps = nodes && unlessCrowded(() => findHairGaps(scenario, sides, axis, tolerance));
  const done =
    mended && `closed ${counted(mended.gaps.length, 'gap')} and trimmed ${counted(mended.trimmed, 'overshoot')}`;
  return { scenario, nodes, hairGaps, remarks: done ? [`Snapping to ${reach} m ${done}.`] : [] };
}

function boxRemark(reading: Reading, framing: Framing, box: Bounds, extent: Bounds, axis: number): string {
  const size = `${box.max.map((high, k) => formatNumber(high - box.min[k])).join(' × ')} m`;
  const insets = [box.min[axis] - extent.min[axis], extent.max[axis] - box.max[axis]];
  if (framing.box || framing.shares || reading.attitudes) return `The box is ${size}.`;
  if (reading.domain) return `Lengths are in metres, and the box is the file's own: ${size}.`;
  return insets.some((inset) => inset > 0)
    ? `Lengths are in metres. The box is ${size}: the sides that water passes are ${insets.map((inset) => formatNumber(inset, 3)).join(' and ')} m inside the outermost tips, to cut into the network.`
    : `Lengths are in metres, and the box is that around the data: ${size}.`;
}

export function frame(reading: Reading, framing: Framing = {}): Imported {
  const { fractures: found, attitudes, domain, format } = reading;
  const dimension = attitudes ? 3 : dimensionOfFound(found);
  const { from = 'xmin', snap: reach = 0 } = framing;
  const axis = SIDE_NAMES.indexOf(from) >> 1;
  const to = SIDE_NAMES[SIDE_NAMES.indexOf(from) ^ 1];
  if (axis >= dimension) refuseWith('--from', 'must be xmin, xmax, ymin or ymax, as the data is 2D');
  if (framing.box && framing.box.min.length !== dimension)
    refuseWith('--box', `must have ${2 * dimension} numbers, as the data is ${dimension}D`);
  if (reach > 0 && dimension === 3) refuseWith('--snap', 'is for traces in 2D, and this file is 3D');

  const listed = fracturesFrom(found, reading.lacksApertureUnit);
  const { sets, fitted, remarks } = attitudes ? setsFrom(attitudes) : { sets: [], fitted: [], remarks: [] };
  const { fractures } = listed;
  const extent = attitudes
    ? { min: [0, 0, 0], max: [BLOCK, BLOCK, BLOCK] }
    : (domain ?? extentOf(fractures, dimension));
  const cornerAt = (shares: Point) =>
    shares.map((share, k) => Number((extent.min[k] + share * (extent.max[k] - extent.min[k])).toPrecision(13)));
  const cropped = framing.shares && { min: cornerAt(framing.shares.min), max: cornerAt(framing.shares.max) };
  const box = framing.box ?? cropped ?? (domain || attitudes ? extent : cuttingBox(fractures, extent, axis));
  const framed = checked(
    {
      version: 1,
      title: attitudes
        ? `${counted(sets.length, 'set')} from ${counted(attitudes.length, 'plane')}`
        : counted(found.length, 'imported fracture'),
      domain: { shape: 'box', ...box },
      ...(reading.georeference && { georeference: reading.georeference }),
      matrix: ROCK,
      fractures,
      sets,
      boundaries: [from, to].map((on) => ({ id: SIDES[on], on, head: on === from ? HEAD : 0 })),
    },
    found,
  );
  const whole = { ...framed, ...methodFor(framed, dimension, reading.isFaceted) };
  const map = dimension === 2 ? asMap(whole, box, axis, reach) : null;
  const scenario = map?.scenario ?? whole;
  return {
    scenario,
    summary: `${attitudes ? counted(attitudes.length, 'plane') : counted(found.length, 'fracture')} as ${format}`,
    assumptions: [
      ...reading.remarks,
      ...remarks,
      ...(map?.remarks ?? []),
      boxRemark(reading, framing, box, extent, axis),
      `The head is ${HEAD} m on the ${SIDES[from]} (${from}) and 0 m on the ${SIDES[to]}; the other sides are closed.`,
      scenario.method
        ? 'With so many fractures in 3D, water moves in them alone (the network method).'
        : `The rock's conductivity is ${ROCK.conductivity} m/s, and its porosity ${ROCK.porosity}.`,
      ...listed.remarks,
    ],
    figures: { ...measureWithin(allFractures(scenario), box), nodes: map?.nodes },
    extent,
    hairGaps: map?.hairGaps ?? null,
    fitted,
  };
}
