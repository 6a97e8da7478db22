import type { Result } from '../core/results/solution';
import { solve as solveScenario } from '../core/solve';
import { answerName, describeTrust, drawdownOf, formatBounds, formatCertain, pointWellRate } from '../io/answer';
import { formatNumber, formatTable } from '../io/format';
import { budgetCsv, probesCsv } from '../io/tables';
import { toVtu } from '../io/vtu';
import { type Command, EXIT, printable, readScenario, showProgress, textOption, writeOutput } from './command';

function describeProbe(heads: (number | null)[]): string {
  const shown = heads.map((head) => (head === null ? 'outside' : formatNumber(head, 6)));
  return shown.length <= 6
    ? shown.join(', ')
    : `${shown.slice(0, 3).join(', ')} ... ${shown.at(-1)} (${shown.length} points; --json lists all)`;
}

function summarise(result: Result, title?: string): string {
  const { unknowns, iterations, converged, seconds, answer } = result;
  const budget = [
    ['Boundary', 'Inflow (m^3/s)', 'Mean head (m)'],
    ...Object.entries(result.boundaries).map(([id, { inflow, meanHead }]) => [
      id,
      formatNumber(inflow, 6),
      meanHead === null ? '-' : formatNumber(meanHead, 6),
    ]),
    ...Object.entries(result.boreholes).map(([id, { rate, head }]) => [
      `${id} (borehole)`,
      formatNumber(rate, 6),
      head === null ? '-' : formatNumber(head, 6),
    ]),
    ...Object.entries({ wells: pointWellRate(result), sources: result.sources })
      .filter(([, water]) => water !== 0)
      .map(([item, water]) => [`(${item})`, formatNumber(water, 6), '']),
  ];
  const probes = Object.entries(result.probes).map(([id, heads]) => `Probe ${id} (m): ${describeProbe(heads)}`);
  const pipes = Object.entries(result.pipes).map(
    ([id, { head, flow }]) => `Pipe ${id}: head (m) ${describeProbe(head)}; flow (m^3/s) ${describeProbe(flow)}`,
  );
  const drawdown = drawdownOf(result);
  const unit = answer.quantity === 'flow' ? 'm^3/s' : 'm';
  const headline = `${answerName(result)}: ${formatCertain(answer)} ${unit}, ${describeTrust(result)}. The range is ${formatBounds(answer)}.${drawdown ? ` Its drawdown is ${formatCertain(drawdown)} m.` : ''}`;
  return [
    title,
    `${converged ? 'Converged' : 'DID NOT CONVERGE'}: ${unknowns} unknowns, ${iterations} iterations, ${seconds.total.toFixed(2)} s.`,
    headline,
    formatTable(budget),
    `Imbalance: ${formatNumber(result.imbalance, 2)}.`,
    [...pipes, ...probes].join('\n'),
    result.warnings.map((warning) => `Warning: ${warning}`).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}

export const solve: Command = {
  summary: 'Solve a scenario, given as a file, a link, or - for standard input.',
  argument: 'FILE',
  options: {
    json: { help: 'Print the whole result as JSON.' },
    vtu: { value: 'OUT', help: 'Write the rock and the fractures for ParaView.' },
    probes: { value: 'OUT', help: "Write the probes' heads as CSV." },
    budget: { value: 'OUT', help: 'Write the water budget as CSV.' },
  },
  run(file, options) {
    const scenario = readScenario(file);
    showProgress('Meshing...');
    const solution = solveScenario(scenario, {
      onPass: (unknowns) => showProgress(`Solved on ${unknowns} unknowns, refining...`),
    });
    const { result } = solution;
    const writers = {
      vtu: () => toVtu(solution),
      probes: () => probesCsv(scenario, result),
      budget: () => budgetCsv(result),
    };
    for (const [name, content] of Object.entries(writers)) {
      const path = textOption(options, name);
      if (path !== undefined && result.converged) writeOutput(path, content());
    }
    showProgress('');
    console.log(options.json ? JSON.stringify(result, null, 2) : printable(summarise(result, scenario.title)));
    if (!result.converged) console.error('The solver did not converge.');
    return result.converged ? EXIT.success : EXIT.notConverged;
  },
};
