import { basename, dirname, join } from 'node:path';
import type { History } from '../core/results/solution';
import { type Result, solveRun } from '../experiments/run';
import {
  answerName,
  describeTrust,
  drawdownOf,
  formatBounds,
  formatCertain,
  interiorFlows,
  pointWellRate,
} from '../io/answer';
import { counted, formatNumber, formatTable } from '../io/format';
import { lugeonsIn } from '../io/lugeon';
import { toGeoJson } from '../io/site/geojson';
import { seriesFiles } from '../io/series';
import { budgetCsv, curvesCsv, probesCsv } from '../io/tables';
import { toVtu } from '../io/vtu';
import { describeWait } from '../io/wait';
import { dimensionOf } from '../scenario/defaults';
import { refuseWith } from '../scenario/errors';
import type { Scenario } from '../scenario/schema';
import { BATCH_OPTIONS, RUN_OPTIONS, runOptionsIn } from './batch/options';
import { type Command, exitStatus, printable, readScenario, showProgress, textOption, writeOutput } from './command';
import { solveLines } from './solveLines';
import { summariseTracer } from './tracer';
import { summariseTravelTimes } from './travelTimes';
import { summariseWaterTable } from './waterTable';

function describeProbe(heads: (number | null)[], none = 'outside'): string {
  const shown = heads.map((head) => (head === null ? none : formatNumber(head, 6)));
  return shown.length <= 6
    ? shown.join(', ')
    : `${shown.slice(0, 3).join(', ')} ... ${shown.at(-1)} (${shown.length} points; --json lists all)`;
}

function describeHistory({ times, error }: History, end: number): string {
  const [head, flow] = [error.head, error.flow].map((share) => `${formatNumber(100 * share, 2)}%`);
  return `These numbers are for the end, at ${formatNumber(end, 6)} s. --json and --curves give the history, at ${counted(times.length, 'time')}; its estimated mesh error is at most ${head} of each head's own largest change, and ${flow} of the largest flow.`;
}

function summarise(result: Result, scenario: Scenario): string {
  const { title, time, tracer } = scenario;
  const { unknowns, iterations, converged, seconds, answer } = result;
  const row = (name: string, inflow: number, head: number | null) => [
    name,
    formatNumber(inflow, 6),
    head === null ? '-' : formatNumber(head, 6),
  ];
  const balance = [
    ['Boundary', 'Inflow (m^3/s)', 'Mean head (m)'],
    ...Object.entries(result.boundaries).map(([id, { inflow, meanHead }]) => row(id, inflow, meanHead)),
    ...interiorFlows(result).map(({ name, kind, inflow }) => [
      kind === 'river' ? `${name} (river)` : `(${name})`,
      formatNumber(inflow, 6),
      '',
    ]),
    ...Object.entries(result.boreholes).map(([id, { rate, head }]) => row(`${id} (borehole)`, rate, head)),
    ...Object.entries({ wells: pointWellRate(result), sources: result.sources, 'from storage': result.storage ?? 0 })
      .filter(([, water]) => water !== 0)
      .map(([item, water]) => [`(${item})`, formatNumber(water, 6), '']),
  ];
  const probes = Object.entries(result.probes).map(([id, heads]) =>
    result.waterTable
      ? `Probe ${id} (m): ${describeProbe(heads, 'dry or outside')}; water table (m): ${describeProbe(result.waterTable[id], 'none')}`
      : `Probe ${id} (m): ${describeProbe(heads)}`,
  );
  const pipes = Object.entries(result.pipes).map(
    ([id, { head, flow }]) => `Pipe ${id}: head (m) ${describeProbe(head)}; flow (m^3/s) ${describeProbe(flow)}`,
  );
  const isochrones = (result.isochrones ?? []).map(
    ({ of, time: seconds, area, reach }) =>
      `Isochrone of ${of} at ${formatNumber(seconds)} s: about ${formatNumber(area, 3)} m^2, reaching ${formatNumber(reach, 3)} m from the well`,
  );
  const packerTests = Object.keys(result.boreholes).flatMap((id) => {
    const taken = lugeonsIn(scenario, result, id);
    return taken === null ? [] : `As a packer test, ${id} takes ${formatNumber(taken, 3)} Lugeons.`;
  });
  const drawdown = drawdownOf(result);
  const unit = answer.quantity === 'flow' ? 'm^3/s' : 'm';
  const headline = `${answerName(result)}: ${formatCertain(answer)} ${unit}, ${describeTrust(result)}. The range is ${formatBounds(answer)}.${drawdown ? ` Its drawdown is ${formatCertain(drawdown)} m.` : ''}`;
  return [
    title,
    `${converged ? 'Converged' : 'DID NOT CONVERGE'}: ${unknowns} unknowns, ${counted(iterations, 'iteration')}, ${seconds.total.toFixed(2)} s.`,
    time && result.history && describeHistory(result.history, time.end),
    headline,
    formatTable(balance),
    `Imbalance: ${formatNumber(result.imbalance, 2)}.`,
    summariseWaterTable(result),
    [...packerTests, ...isochrones, ...pipes, ...probes].join('\n'),
    tracer && result.tracer && summariseTracer(result.tracer, tracer.end),
    result.travelTimes && summariseTravelTimes(result.travelTimes),
    result.warnings.map((warning) => `Warning: ${warning}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

const FILE_OPTIONS = ['vtu', 'probes', 'budget', 'curves', 'pvd', 'geojson'];

export const solve: Command = {
  summary: 'Solve a scenario, given as a file, a link, or - for standard input.',
  argument: 'FILE',
  details:
    'With --lines, each line is a scenario or a link, and blank lines are skipped. Each gets one line of JSON, in order,\nas soon as it is solved: its result, or {"error": text}. The exit status is that of the worst line.',
  options: {
    json: { help: 'Print the whole result as JSON.' },
    vtu: { value: 'OUT', help: 'Write the rock and the fractures for ParaView.' },
    probes: { value: 'OUT', help: "Write the probes' heads as CSV." },
    budget: { value: 'OUT', help: 'Write the water budget as CSV.' },
    curves: { value: 'OUT', help: "Write the heads and flows at each time, or a tracer's curves, as CSV." },
    geojson: { value: 'OUT', help: 'In 2D: write the contours, paths, isochrones and fractures for a GIS.' },
    pvd: { value: 'OUT', help: 'With time: write a series for ParaView, with its .vtu files beside it.' },
    ...RUN_OPTIONS,
    lines: { help: 'Solve a scenario from each line, on every core.' },
    ...BATCH_OPTIONS,
  },
  async run(file, options) {
    const stray = (options.lines ? FILE_OPTIONS : Object.keys(BATCH_OPTIONS)).find((name) => name in options);
    if (stray) refuseWith(`--${stray}`, options.lines ? 'is for one scenario, and not for --lines' : 'is for --lines');
    if (options.lines) return solveLines(file, options);
    const scenario = readScenario(file);
    if (options.curves !== undefined && !scenario.time && !scenario.tracer)
      refuseWith('--curves', 'is for a scenario with time or a tracer');
    if (options.pvd !== undefined && !scenario.time) refuseWith('--pvd', 'is for a scenario with time');
    const map = textOption(options, 'geojson');
    if (map !== undefined && dimensionOf(scenario.domain) === 3) refuseWith('--geojson', 'is for a 2D scenario');
    showProgress('Meshing...');
    const solution = solveRun(scenario, runOptionsIn(options), {
      withTransport: map !== undefined,
      onLong: (wait) => {
        showProgress('');
        console.error(describeWait(wait));
      },
      onPass: (unknowns, share) =>
        showProgress(
          share === undefined
            ? `Solved on ${unknowns} unknowns, refining...`
            : `Stepping on ${unknowns} unknowns, ${Math.floor(100 * share)}% of the time...`,
        ),
    });
    const { result, timeline } = solution;
    const writers = {
      vtu: () => toVtu(solution),
      probes: () => probesCsv(scenario, result),
      budget: () => budgetCsv(result),
      curves: () => curvesCsv(result),
    };
    for (const [name, content] of Object.entries(writers)) {
      const path = textOption(options, name);
      if (path !== undefined && result.converged) writeOutput(path, content());
    }
    if (map !== undefined && result.converged) writeOutput(map, await toGeoJson(scenario, solution));
    const series = textOption(options, 'pvd');
    if (series !== undefined && timeline && result.converged)
      for (const [name, content] of seriesFiles(solution, timeline, basename(series, '.pvd')))
        writeOutput(join(dirname(series), name), content);
    showProgress('');
    console.log(options.json ? JSON.stringify(result, null, 2) : printable(summarise(result, scenario)));
    return exitStatus(result.converged);
  },
};
