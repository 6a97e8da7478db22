import { expect, test } from 'vitest';
import { upscale } from '../../src/experiments/upscale';
import { attitudeFrame } from '../../src/geometry/shapes';
import { parseScenario } from '../../src/scenario/parse';
import { conductor, expectClose, unitBox } from '../support/cases';
import { LONG } from '../support/long';

const OPEN = { aperture: 1e-5, conductivity: 1e11 };
const SEALED = { aperture: 1e-5, conductivity: 1e-11 };

/** The largest error in the change from unit rock, as a share of that change's size. */
function errorOfChange(input, size: number, shape: (i: number, j: number) => number) {
  const { conductivity } = upscale(parseScenario(input));
  return Math.max(
    ...conductivity.flatMap((row, i) => row.map((k, j) => Math.abs((k - Number(i === j)) / size - shape(i, j)))),
  );
}

test("in 2D an open crack adds pi c^2 t t', and a sealed one takes away pi c^2 n n', within 4%", () => {
  const [c, t, n] = [0.05, [0.8, 0.6], [-0.6, 0.8]];
  const points = [-c, c].map((along) => t.map((x) => 0.5 + along * x));
  const box = (fill) => unitBox(2, { fractures: [{ points, ...fill }], mesh: undefined });
  expect(errorOfChange(box(OPEN), Math.PI * c * c, (i, j) => t[i] * t[j])).toBeLessThan(0.04);
  expect(errorOfChange(box(SEALED), -Math.PI * c * c, (i, j) => n[i] * n[j])).toBeLessThan(0.04);
});

test(
  "in 3D an open disc adds (16/3) r^3 (I - n n'), and a sealed one takes away (8/3) r^3 n n', within 10%",
  LONG,
  () => {
    const disc = { center: [0.5, 0.5, 0.5], radius: 0.1, dip: 35, dipDirection: 70 };
    const n = attitudeFrame(disc).normal;
    const box = (fill) => unitBox(3, { fractures: [{ ...disc, ...fill }], mesh: { unknowns: 60_000 } });
    expect(errorOfChange(box(OPEN), (16 / 3) * 1e-3, (i, j) => Number(i === j) - n[i] * n[j])).toBeLessThan(0.1);
    expect(errorOfChange(box(SEALED), (-8 / 3) * 1e-3, (i, j) => n[i] * n[j])).toBeLessThan(0.1);
  },
);

test("for a through-going fracture Oda's estimate is exact, with the fracture as principal direction", () => {
  for (const kind of ['fitted', 'network']) {
    const { conductivity, oda, principal } = upscale(
      parseScenario(
        unitBox(2, {
          method: { kind },
          fractures: [
            conductor(
              [
                [0, 0.1],
                [1, 0.85],
              ],
              2,
            ),
          ],
        }),
      ),
    );
    expect(conductivity).toEqual(oda.map((row) => row.map((k) => expect.closeTo(k, 5))));
    expectClose(principal[0].value, Number(kind === 'fitted') + 2.5, 1e-5);
    expectClose(principal[0].direction[1] / principal[0].direction[0], 0.75, 1e-5);
  }
});
