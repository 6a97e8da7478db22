// The time that is foreseen against the time that is taken, on random networks.
import { parseScenario } from '../../src/scenario/parse';
import { waitFor } from '../support/crowds';
import { firstSolve, randomCase } from './cases';
import { printTable } from './report';

const time = { end: 1e5, initial: 0 };
const withTracer = ({ boundaries: [inlet, outlet], ...scenario }) => ({
  ...scenario,
  boundaries: [{ ...inlet, concentration: 1 }, outlet],
  tracer: { end: 1e3, particles: 50_000 },
});

export function forecasts() {
  const cases = {
    '2D': randomCase(2, 500, 0.1, 1e4, { unknowns: 500_000 }),
    '3D': randomCase(3, 100, 0.3, 1e4, { unknowns: 200_000 }),
    '3D barriers': randomCase(3, 30, 0.5, 1e-8, { unknowns: 200_000 }),
    'A given grid': randomCase(3, 30, 0.5, 1e4, { cells: [70, 70, 70] }),
    'A network': { ...randomCase(3, 200, 0.3, 1e4, { unknowns: 300_000 }), method: { kind: 'network' } },
    Superposed: { ...randomCase(2, 20, 0.3, 1e4, { unknowns: 100_000 }), method: { kind: 'superposed' } },
    'Time in 2D': { ...randomCase(2, 100, 0.2, 1e4, { unknowns: 80_000 }), time },
    'Time in 3D': { ...randomCase(3, 30, 0.4, 1e4, { unknowns: 60_000 }), time },
    'A tracer': withTracer(randomCase(2, 100, 0.2, 1e4, { unknowns: 40_000 })),
  };
  const rows = Object.entries(cases).map(([name, given]) => {
    const scenario = parseScenario(given);
    const [foreseen, taken] = [waitFor(scenario).seconds, firstSolve(scenario).seconds];
    return [name, foreseen.toFixed(1), taken.toFixed(1), (taken / foreseen).toFixed(2)];
  });
  printTable('Forecasts', ['Case', 'Foreseen, s', 'Taken, s', 'Ratio'], rows);
}
