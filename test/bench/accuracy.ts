import { solve } from '../../src/core/solve';
import { formatNumber } from '../../src/io/format';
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
          ? [`${formatNumber(100 * value, 2)}%`, high < Infinity ? `${formatNumber(100 * high)}%` : 'none']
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

export function bounds() {
  const rows = KNOWN_FLOWS.filter(({ name }) => !name.startsWith('smooth')).map(({ name, scenario, flow }) => {
    const { value, low, high } = solve(parseScenario(scenario)).result.answer;
    const percent = (amount: number) => `${formatNumber((100 * amount) / flow, 2)}%`;
    return [
      name,
      percent((high - low) / 2),
      percent(Math.abs(value - flow)),
      low <= flow && flow <= high ? 'yes' : 'NO',
    ];
  });
  printTable(
    'The bounds, on 20,000 unknowns',
    ['Case', 'Half the gap', 'Error of the value', 'Holds the exact flow'],
    rows,
  );
}
