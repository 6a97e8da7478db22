// A timeline's numbers and fields at one time, in the form that a steady solve gives them.
import { Simplex } from '../../geometry/simplex';
import { darcyFlux } from '../../geometry/tensor';
import { product, rangeOf } from '../arrays';
import { tensorAt, type TensorField } from '../fem/coefficients';
import { headGradient } from '../fem/gradient';
import { CELL_SLOTS, cellCorner } from '../mesh/slots';
import { isBorehole } from '../model/model';
import { withFeeders } from './lines';
import { knotBefore } from './modalResponse';
import { interiorResults, withInflows } from './reaches';
import type { History, RockField, Solution } from './solution';
import { springsOf, withoutTrickles } from './springs';
import { probeTables, underProbes, waterTableField, wetShares } from './waterTable';
import { clampInPlace, headIn, type Layout, readingsAt, type Timeline, valuesAt } from './timeline';

const byId = <Item extends { id: string }, Value>(items: Item[], valueOf: (item: Item, k: number) => Value) =>
  Object.fromEntries(items.map((item, k) => [item.id, valueOf(item, k)]));

const sidesOf = ({ boundaries }: Layout) => boundaries.filter(({ kind }) => kind === 'side');
const boreholesOf = ({ boundaries }: Layout) => boundaries.filter(isBorehole);

function errorEstimateAt({ times, errorEstimates }: Timeline, time: number): number {
  const before = knotBefore(times, time);
  return times[before + 1] === time
    ? errorEstimates[before + 1]
    : Math.max(errorEstimates[before], errorEstimates[before + 1] ?? 0);
}

/** Gives the flow out of the rock at each drain. The pipes' and the reaches' flows come before these. */
function drainFlows(timeline: Timeline, time: number): Float64Array {
  const flows = valuesAt(timeline, timeline.plumbing, time);
  return flows.subarray(Math.max(0, flows.length - timeline.pictureParts.drains.length));
}

/** Returns a function that parts a boundary's net inflow into what enters and what leaves. Ground under rain does both. */
function flowsBothWays(timeline: Timeline, time: number) {
  const { table, pictureParts } = timeline;
  const drained = table?.given ? drainFlows(timeline, time) : [];
  const given = table?.given && valuesAt(timeline, table.given, time);
  return (id: string, boundary: number, inflow: number) => {
    if (!given || !table.hasRain[boundary]) return { entering: Math.max(0, inflow), leaving: Math.max(0, -inflow) };
    const { thickness } = table.frame;
    const seeping = pictureParts.drains.reduce((sum, { of }, k) => sum + (of === id ? Math.max(0, drained[k]) : 0), 0);
    const leaving = Math.max(thickness * seeping, -inflow);
    const entering = inflow + leaving;
    return { entering, leaving, runoff: Math.max(0, thickness * given[boundary] - entering) };
  };
}

export function numbersAt(timeline: Timeline, time: number) {
  const { layout, goal } = timeline;
  const readings = readingsAt(timeline, time);
  const start = readingsAt(timeline, 0);
  const wells = readings[layout.wells];
  const sources = readings[layout.sources];
  const storage = readings[layout.storage];
  const balance = [...layout.boundaries.map(({ inflow }) => readings[inflow]), wells, sources, storage];
  const bothWays = flowsBothWays(timeline, time);
  const entering = layout.boundaries.map(({ id, inflow }, k) => bothWays(id, k, readings[inflow]).entering);
  const flow = [...entering, wells, sources, storage].reduce((total, water) => total + Math.max(water, 0), 0);
  const { quantity, of } = goal;
  const value = readings[goal.index];
  const error = errorEstimateAt(timeline, time);
  return {
    answer: { quantity, of, value, low: value - error, high: value + error, guaranteed: false },
    boundaries: byId(sidesOf(layout), ({ id, head, inflow }, k) => ({
      inflow: readings[inflow],
      ...bothWays(id, k, readings[inflow]),
      meanHead: headIn(layout, readings, head),
    })),
    ...interiorResults(layout.boundaries, ({ id, inflow }) => ({
      inflow: readings[inflow],
      ...bothWays(id, -1, readings[inflow]),
    })),
    boreholes: byId(boreholesOf(layout), ({ head, inflow, slug = 0 }) => ({
      head: headIn(layout, readings, head),
      rate: readings[inflow],
      ...(head >= 0 && { drawdown: start[head] - slug - readings[head] }),
    })),
    wells: boreholesOf(layout).reduce((total, { inflow }) => total + readings[inflow], wells),
    sources,
    storage,
    flow,
    imbalance: flow > 0 ? balance.reduce((total, water) => total + water, 0) / Math.max(flow, timeline.leastFlow) : 0,
    probes: byId(layout.probes, ({ indices }) => indices.map((index) => headIn(layout, readings, index))),
  };
}

/** Gives the water table at each probe's points, at each time. `rows` has the readings at those times. */
function tablesAtProbes(timeline: Timeline, times: number[], rows: Float64Array[]): History['probes'] {
  const { layout, headLimits } = timeline;
  const whole = timeline.table!.frame;
  const frame = whole.aquifer === 'freeSurface' && layout.probes.length > 0 ? underProbes(whole) : whole;
  const tables = (layout.probes.length > 0 ? times : []).map((time, k) => {
    const heads = byId(layout.probes, ({ indices }) => indices.map((index) => headIn(layout, rows[k], index)));
    const field = () => waterTableField(frame, clampInPlace(valuesAt(timeline, timeline.heads, time), headLimits));
    return frame.aquifer === 'dupuit' ? heads : probeTables(frame, field(), heads);
  });
  return byId(layout.probes, ({ id }) => tables.map((table) => table[id]));
}

export function historyOf(timeline: Timeline, times: number[], error: History['error']): History {
  const { layout } = timeline;
  const rows = times.map((time) => readingsAt(timeline, time));
  const curve = (index: number) => rows.map((row) => row[index]);
  const headCurve = (index: number) => rows.map((row) => headIn(layout, row, index));
  return {
    times,
    probes: byId(layout.probes, ({ indices }) => rows.map((row) => indices.map((index) => headIn(layout, row, index)))),
    ...(timeline.table && { waterTable: tablesAtProbes(timeline, times, rows) }),
    boundaries: byId(sidesOf(layout), ({ inflow }) => curve(inflow)),
    boreholes: byId(boreholesOf(layout), ({ head, inflow }) => ({ head: headCurve(head), rate: curve(inflow) })),
    ...interiorResults(layout.boundaries, ({ inflow }) => curve(inflow)),
    pointWells: curve(layout.wells),
    sources: curve(layout.sources),
    storage: curve(layout.storage),
    error,
  };
}

function fluxIn({ dimension, points, cells, head }: Omit<RockField, 'flux'>, conductivity: TensorField) {
  const shape = new Simplex(dimension + 1);
  const heads = { head, fine: new Float64Array(head.length) };
  const cellCount = cells.length / CELL_SLOTS;
  const flux = new Float32Array(3 * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const gradient = headGradient(shape, points, cells, cellCorner(cell), heads);
    flux.set(darcyFlux(tensorAt(conductivity, cell), gradient), 3 * cell);
  }
  return flux;
}

/** Gives the solution as it is at a time. The rock's flux is worked out only if it is read. */
export function solutionAt<Whole extends Solution>(solution: Whole, timeline: Timeline, time: number): Whole {
  const { rock, fractures, result, thickness } = solution;
  const { pictureParts, layout, goal } = timeline;
  const head = clampInPlace(valuesAt(timeline, timeline.heads, time), timeline.headLimits);
  const [first, second] = pictureParts.corners;
  // The pipes' flows come first, in order, and then the reaches'.
  const passing = valuesAt(timeline, timeline.plumbing, time);
  let next = 0;
  const pipes = solution.pipes.map((pipe, index) => {
    const { nodes, laminarFlow } = pictureParts.pipes[index];
    const flow = pipe.flow.map(() => passing[next++]);
    return {
      ...pipe,
      head: nodes.map((node) => head[node]),
      flow: flow.map((water) => thickness * water),
      isTurbulent: flow.map((water) => Math.abs(water) > laminarFlow),
    };
  });
  const numbers = numbersAt(timeline, time);
  const { dimension, points, cells, neighbours } = rock;
  const mesh = { dimension, points, cells, neighbours, head: head.subarray(0, rock.head.length) };
  const seeping = drainFlows(timeline, time).map((water) => (water > 1e-9 * numbers.flow ? water : 0));
  const passingFlow = timeline.table ? Math.max(numbers.flow, timeline.leastFlow) / thickness : 0;
  const drained = withoutTrickles(pictureParts.drains, seeping, passingFlow);
  const { table } = timeline;
  const waterTable = table && waterTableField(table.frame, head);
  const conductivity = (): TensorField => {
    const saturated = pictureParts.conductivity;
    if (!waterTable) return saturated;
    const wet = wetShares(table.frame, waterTable);
    return { ...saturated, factors: saturated.factors ? product(wet, saturated.factors) : wet };
  };
  let flux: Float32Array | undefined;
  const [low, high] = rangeOf(
    [goal.index, layout.meanHead].flatMap((index) => [0, time].map((at) => readingsAt(timeline, at)[index])),
  );
  const scale = goal.quantity === 'flow' ? numbers.flow : high - low;
  return {
    ...solution,
    result: {
      ...result,
      ...numbers,
      ...(waterTable && {
        waterTable: probeTables(table.frame, waterTable, numbers.probes),
        springs: springsOf(pictureParts.drains, drained, table.frame),
      }),
      ...(time >= timeline.end && { boreholes: withFeeders(numbers.boreholes, solution.boreholes) }),
      pipes: byId(pipes, (pipe, k) => ({
        head: pictureParts.pipes[k].stops.map((stop) => pipe.head[stop]),
        flow: pictureParts.pipes[k].stretches.map((stretch) => pipe.flow[stretch]),
      })),
      error: { ...result.error, flow: scale > 0 ? (numbers.answer.high - numbers.answer.value) / scale : 0 },
    },
    rock: {
      ...mesh,
      get flux() {
        return (flux ??= fluxIn(mesh, conductivity()));
      },
    },
    fractures: {
      ...fractures,
      head: Float64Array.from(first, (node, corner) =>
        node < 0 ? Number.NaN : (head[node] + head[second[corner]]) / 2,
      ),
      flow: Float32Array.from(valuesAt(timeline, timeline.facetFlows, time)),
    },
    pipes,
    reaches: withInflows(solution.reaches, passing.subarray(next), thickness),
    springs: pictureParts.drains.filter((_, drain) => drained[drain] > 0).map(({ corners }) => corners),
    ...(waterTable && { waterTable }),
  };
}
