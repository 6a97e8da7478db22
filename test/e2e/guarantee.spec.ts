import { readFileSync } from 'node:fs';
import { toLink } from '../../src/scenario/link';
import { parseScenario } from '../../src/scenario/parse';
import { expect, test } from './app';

const CASES = [
  { name: 'thin-liner', flow: 9.99e-8, grounds: /A theorem gives these bounds/ },
  { name: 'anisotropic-sheet-pile', flow: 1.5811e-5, grounds: /A theorem gives these bounds/ },
  { name: 'disc-patches', flow: 0.296473, grounds: /Discs are meshed as polygons/ },
];

for (const { name, flow, grounds } of CASES) {
  test(`${name} has its exact flow, and the range says what it rests on`, async ({ app, page }) => {
    const file = readFileSync(new URL(`../data/numbers/${name}.json`, import.meta.url), 'utf8');
    await app.visit(toLink(parseScenario(JSON.parse(file)), app.address));
    expect((await app.flow()) / flow).toBeCloseTo(1, 3);
    await app.button(/^Solved · /).click();
    await expect(page.getByText(grounds)).toBeVisible();
  });
}
