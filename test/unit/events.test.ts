import { expect, test } from 'vitest';
import { solveCircuit } from '../../src/core/linear/circuitSolver';
import { solve, solveEvents } from '../../src/core/solve';
import { galleryScenario } from '../../src/scenario/gallery';

const scenario = { ...galleryScenario('one-crack'), mesh: { unknowns: 6000 } };
const seen = (wanted) =>
  [...solveEvents(scenario, wanted)].map((event) => ({
    kind: event.kind,
    unknowns: event.unknowns ?? event.solution.result.unknowns,
  }));

test('a solve builds only the solutions that are wanted, and tells of the other passes', () => {
  const all = seen({ kind: 'passes' });
  const only = (isWanted) =>
    all.map(({ unknowns }, pass) => ({ kind: isWanted(pass) ? 'solution' : 'progress', unknowns }));
  expect(all.length).toBeGreaterThan(3);
  expect(all).toEqual(only(() => true));
  expect(seen({ kind: 'final' })).toEqual(only((pass) => pass === all.length - 1));
  expect(seen({ kind: 'passes', least: all[1].unknowns, most: all[1].unknowns })).toEqual(
    only((pass) => pass === 1 || pass === all.length - 1),
  );
});

test('a draft is one pass of about the size asked for', () => {
  const [draft, ...rest] = seen({ kind: 'draft', unknowns: 1500 });
  expect(rest).toEqual([]);
  expect(draft.kind).toBe('solution');
  expect(Math.abs(draft.unknowns / 1500 - 1)).toBeLessThan(0.2);
});

test('a caller may solve the circuits that a method offers, and its answers are used', () => {
  const twoGrid = { ...galleryScenario('two-grid'), mesh: { unknowns: 2000 } };
  const events = solveEvents(twoGrid, { kind: 'final' });
  let event = events.next().value;
  while (event.kind !== 'solution') {
    const answers = event.circuits?.map((circuit) => ({ ...solveCircuit(circuit), iterations: 777 }));
    event = events.next(answers).value;
  }
  expect(event.solution.result).toMatchObject({ iterations: 777, flow: solve(twoGrid).result.flow });
});

test.each(['crack-and-fault', 'three-discs'])(
  'in %s, a change of coefficient is drafted on the whole final mesh',
  (name) => {
    const before = { ...galleryScenario(name), mesh: { unknowns: 5000 } };
    const { solution, background } = [...solveEvents(before, { kind: 'final' })].at(-1);
    const after = { ...before, matrix: { ...before.matrix, conductivity: 1.5 * before.matrix.conductivity } };
    const [{ solution: draft }] = solveEvents(after, {
      kind: 'draft',
      unknowns: 500,
      background: structuredClone(background),
    });
    expect(draft.rock.points).toEqual(solution.rock.points);
    expect(draft.rock.cells).toEqual(solution.rock.cells);
    const [drafted, solved] = [draft.result.answer, solve(after).result.answer];
    expect(drafted.low).toBeLessThan(solved.value);
    expect(drafted.high).toBeGreaterThan(solved.value);
    expect(drafted.high - drafted.low).toBeLessThan(1.5 * (solved.high - solved.low));
  },
);
