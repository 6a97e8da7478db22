import { test } from 'vitest';
import { solve } from '../../src/core/solve';
import { parseScenario } from '../../src/scenario/parse';
import { openScenario, useDocument } from '../../src/state/document';
import { setDomain } from '../../src/state/domain';
import { expectClose, unitBox } from '../support/cases';

test('heads stay on the left and the right as a box becomes a disc and a box again', () => {
  const box = parseScenario(unitBox(2, { mesh: { unknowns: 3000 } }));
  openScenario(box);
  setDomain({ shape: 'disc', center: [0.5, 0.5], radius: 0.5 });
  // A disc with heads on opposite quarters is conformal to a square.
  expectClose(solve(useDocument.getState().scenario).result.flow, 1, 0.03);
  setDomain(box.domain);
  expectClose(solve(useDocument.getState().scenario).result.flow, 1, 1e-6);
});
