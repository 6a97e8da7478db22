// Each chart's curves, each table and each line of a figure, against the result that it shows.
import Papa from 'papaparse';
import { describe, expect, test, vi } from 'vitest';
import { solve } from '../../src/core/solve';
import { outletsOf } from '../../src/io/outlets';
import { Units } from '../../src/io/readable';
import { budgetCsv, curvesCsv, probesCsv } from '../../src/io/tables';
import { type GalleryName, galleryScenario } from '../../src/scenario/gallery';
import { parseScenario } from '../../src/scenario/parse';
import { DAY } from '../../src/scenario/unitSizes';
import { withoutFractures } from '../../src/scenario/vary';
import { breakthroughSeries } from '../../src/ui/charts/breakthroughCurves';
import { logHistogram } from '../../src/ui/charts/histogram';
import { downstreamFlow, flowSteps, flowUpHole } from '../../src/ui/charts/profiles';
import { answerLines } from '../../src/ui/figure/answerLines';
import { drawableWidth } from '../../src/ui/figure/canvasLimit';
import { headlineOf } from '../../src/ui/headline';
import { firstPeriod, leastChange } from '../../src/ui/time/curves';
import { hydrographOf } from '../../src/ui/time/hydrographCurves';
import { massBudget } from '../../src/ui/tracer/massBudget';
import { expectBetween, expectClose } from '../support/cases';

// The plot's button needs a page.
vi.mock('../../src/ui/charts/SaveNumbers', () => ({}));

function solved(name: GalleryName, changes = {}) {
  const scenario = parseScenario({ ...galleryScenario(name), mesh: { unknowns: 1000 }, ...changes });
  return { scenario, ...solve(scenario) };
}

const tableOf = (csv: string) =>
  Papa.parse<Record<string, number>>(csv, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
const columnOf = (csv: string, heading: string) => tableOf(csv).map((row) => row[heading]);
const heightsOf = ({ points }) => points.map(([, value]) => value);
const hydrograph = ({ timeline, scenario }: ReturnType<typeof solved>, curves, selected?: string) =>
  hydrographOf(timeline!, scenario, { curves, length: 1, size: 1, isLogarithmic: false, selected });

describe('in time', () => {
  test("the storm's hydrograph and its CSV have every time of the history, and so its peak as the rain stops", () => {
    const storm = solved('storm', { time: { end: 365 * DAY } });
    const { times, boundaries } = storm.result.history!;
    const [spring] = hydrograph(storm, 'flows').series;
    expect(spring.points).toEqual(times.map((time, k) => [time, -boundaries.spring[k]]));
    expect(spring.points.reduce((peak, point) => (point[1] > peak[1] ? point : peak))[0]).toBe(2 * DAY);
    expect(hydrograph(storm, 'recession').series[0].points).toEqual(spring.points);
    expect(columnOf(curvesCsv(storm.result), 'spring inflow (m3/s)')).toEqual(boundaries.spring);
  });

  const places = { a: 10, b: 20, c: 30, d: 40, e: 50, far: 1900, beyond: 2500 };
  const probes = Object.entries(places).map(([id, y]) => ({ id, points: [[0, y]] }));

  test('heads are those of the history; what is not drawn is named, and what is not reached is flat', () => {
    const run = solved('pumping-test', { probes, time: { end: DAY } });
    const { history } = run.result;
    const { series, undrawn, note } = hydrograph(run, 'heads');
    expect(heightsOf(series[0])).toEqual(history!.boreholes.borehole.head);
    for (const line of [...series.slice(1), ...undrawn])
      expect(heightsOf(line)).toEqual(history!.probes[line.name].flat());
    expect(note).toBe('Only in the CSV, until selected: "far". There is no head at "beyond", outside the model.');
    expect(
      hydrograph(run, 'heads', 'far')
        .series.map(({ name }) => name)
        .join(),
    ).toBe('borehole,a,b,c,d,far');

    const largestAt = (id: string) =>
      Math.max(...firstPeriod(run.timeline!, id).drawdown.map(([, fall]) => Math.abs(fall)));
    expect(largestAt('far')).toBeLessThan(leastChange(run.timeline!));
    expectClose(largestAt('borehole'), run.result.boreholes.borehole.drawdown!, 1e-6);
    expect(hydrograph(run, 'recession')).toMatchObject({
      series: [{ name: 'borehole' }],
      note: 'Too little flows at "rim" to draw.',
    });
  });

  test('ripple is neither drawn nor reported on a line of very many points', () => {
    const line = { id: 'line', from: [0, 1], to: [1000, 0], samples: 1500 };
    const run = solved('pumping-test', { probes: [probes[5], line], time: { end: DAY } });
    const { line: heads } = run.result.history!.probes;
    // A pump only lowers heads, so any rise is ripple.
    expect(heads.flatMap((row) => row.filter((head, k) => head! > heads[0][k]!))).toEqual([]);
    expect(new Set(heads.map((row) => row[1499])).size).toBe(1);
    expect(new Set(heightsOf(hydrograph(run, 'heads').series[1])).size).toBe(1);
    expect(new Set(run.result.history!.boundaries.rim).size).toBe(1);
    for (const curves of ['flows', 'recession'])
      expect(hydrograph(run, curves).series.map(({ name }) => name)).toEqual(['borehole']);
  });

  test('on a logarithmic axis, water that enters is drawn as a flow in, which only grows', () => {
    const run = solved('pumping-test', { time: { end: 500 * DAY } });
    const { label, series } = hydrograph(run, 'recession');
    const drawn = heightsOf(series[0]).filter(Number.isFinite);
    expect(label).toBe('Flow in');
    expect(drawn).toEqual(run.result.history!.boundaries.rim.slice(-drawn.length));
    expect(drawn).toEqual(drawn.toSorted((a, b) => a - b));
  });
});

describe('steady', () => {
  test("the flowmeter's steps are the feeders, and it reaches the pump's rate", () => {
    const { boreholes, result } = solved('flowmeter');
    const steps = flowSteps(boreholes[0]);
    for (const { id, inflow, at, kind } of result.boreholes.borehole.feeders!) {
      const own = steps.filter((step) => step.id === id);
      expectClose(
        own.reduce((sum, { below, above }) => sum + above[1] - below[1], 0),
        inflow,
        1e-6,
      );
      if (kind === 'fracture') expect(own[0].below[0]).toBeCloseTo(66 - at[2], 2);
    }
    expectClose(flowUpHole(boreholes[0]).at(-1)![1], -result.boreholes.borehole.rate, 1e-9);
  });

  test("a conduit's flow is positive toward its spring, whichever way it was drawn", () => {
    const [conduit, ...others] = galleryScenario('karst').fractures;
    for (const points of [conduit.points!, conduit.points!.toReversed()]) {
      const run = solved('karst', { fractures: [{ ...conduit, points }, ...others], method: undefined });
      const flow = downstreamFlow(run, run.scenario.fractures[0], 0);
      expect(flow.isBackward).toBe(points === conduit.points);
      // The rest reaches the spring through the rock.
      expectBetween(Math.max(...heightsOf(flow)) / -run.result.boundaries.spring.inflow, 0.9, 1);
    }
  });

  test("the budget's and the probes' CSV hold the result's own numbers", () => {
    const { scenario, result } = solved('spill', {
      tracer: undefined,
      probes: [{ id: 'p', from: [0, 10], to: [100, 10] }],
    });
    const inflows = columnOf(budgetCsv(result), 'inflow (m3/s)');
    expect(inflows).toEqual([
      ...Object.values(result.boundaries).map(({ inflow }) => inflow),
      result.boreholes.well.rate,
      0,
      0,
    ]);
    expect(columnOf(probesCsv(scenario, result), 'head (m)')).toEqual(result.probes.p);
  });

  test("a histogram's bars hold all of its values", () => {
    const outline = logHistogram([1, 2, 2, 50, 400], 1, 14);
    expectClose(heightsOf({ points: outline }).reduce((sum, share) => sum + share, 0) / 2, 100, 1e-9);
    expect(outline[0][0]).toBeCloseTo(1, 9);
    expect(outline.at(-1)![0]).toBeCloseTo(400, 9);
  });
});

test("a tracer's curves, their CSV and its key are those of the result", () => {
  const { scenario, result } = solved('spill', { tracer: { ...galleryScenario('spill').tracer, particles: 500 } });
  const tracer = result.tracer!;
  const axes = { time: 1, concentration: 1, isLogTime: false, isLogConcentration: false };
  const [well] = breakthroughSeries(tracer.times, outletsOf(tracer), [], axes);
  expect(well.points).toEqual(tracer.times.map((time, k) => [time, tracer.wells.well[k]]));
  expectClose(Math.max(...heightsOf(well)), tracer.outlets.wells.well.peak, 0.01);
  expect(columnOf(curvesCsv(result), 'well concentration (kg/m3)')).toEqual(tracer.wells.well);
  const middle = tracer.mass.left.findIndex((left) => left > 0.3);
  const kilograms = massBudget(tracer, scenario.tracer!, tracer.times[middle])!.holdings.map(({ amount }) =>
    Number.parseFloat(amount!.replace('<', '')),
  );
  expect(kilograms[2]).toBeCloseTo(tracer.mass.left[middle], 2);
  expect(kilograms[0] + kilograms[1] + kilograms[2]).toBeCloseTo(1, 2);
});

describe('a figure', () => {
  test('of a comparison gives each pane its own number, and then their ratio', () => {
    const { scenario, result } = solved('one-crack');
    const baseline = { result: solve(withoutFractures(scenario)).result, isPinned: false };
    const units = new Units();
    const [each, [ratio]] = answerLines(result, units, baseline, true);
    expect(each).toEqual([baseline.result, result].map((own) => `Flow: ${headlineOf(own, units).figure}`));
    expect(ratio).toMatch(/^Flow: [\d.]+ × the flow without fractures$/);
    expectClose(Number(ratio.split(' ')[1]), result.flow / baseline.result.flow, 0.05);
    expect(answerLines(result, units, baseline, false)).toEqual([
      [`${ratio}; now ${headlineOf(result, units).figure}`],
    ]);
  });

  test('is made smaller where the browser has no canvas for it', () => {
    vi.stubGlobal('document', { createElement: () => ({ getContext: () => null }) });
    const width = drawableWidth(6000, 0.75);
    expect(width * Math.round(0.75 * width)).toBeLessThanOrEqual(4096 ** 2);
    expect(width).toBeGreaterThan(4700);
    expect(drawableWidth(3840, 0.75)).toBe(3840);
    vi.unstubAllGlobals();
  });
});
