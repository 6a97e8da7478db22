import { solve } from '../../src/core/solve';
import { formatNumber, formatPercent } from '../../src/io/format';
import { parseScenario } from '../../src/scenario/parse';
import { KNOWN_FLOWS } from '../support/knownFlows';
import { benchmarkMeasures, benchmarkNames, benchmarkScenario, hasShared } from '../support/published';
import { printTable } from './report';

export function publishedBenchmarks() {
  if (!hasShared) return console.log('Published benchmarks: skipped, as ../shared is absent.\n');
  const rows = benchmarkNames().flatMap((name) => {
    const scenario = benchmarkScenario(name);
    const { result } = solve(scenario);
    return benchmarkMeasures(name, result).map(({ label, value, range: [low, high] }) => {
      const figures =
        low === 0
          ? [`${formatNumber(100 * value, 2)}%`, `${formatNumber(100 * high)}%`]
          : [formatNumber(value, 3), `${low} to ${high}`];
      return [
        name,
        `${result.unknowns} of ${scenario.mesh!.unknowns}`,
        label,
        ...figures,
        value >= low && value <= high ? 'yes' : 'NO',
      ];
    });
  });
  printTable('Published benchmarks', ['Case', 'Unknowns', 'Measure', 'Ours', 'Bound', 'Met'], rows);
}

export function errorEstimates() {
  const rows = KNOWN_FLOWS.map(({ name, scenario, boundary, flow }) => {
    const { result } = solve(parseScenario(scenario));
    const error = Math.abs(result.boundaries[boundary].inflow - flow) / result.flow;
    return [name, formatPercent(error), formatNumber(result.error.flow! / error, 2)];
  });
  printTable('The error estimate, on 20,000 unknowns', ['Case', 'True error in the flow', 'Estimate / true'], rows);
}
