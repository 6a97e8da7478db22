import { expect, test } from 'vitest';
import { poleSpline } from '../../src/experiments/poleSpline';
import { galleryScenario } from '../../src/scenario/gallery';
import { poleAt, settingsFor } from '../../src/ui/explore/settings';

const poles = settingsFor(galleryScenario('three-discs'), 'first', 'orientation').map(poleAt);

test.each([
  ["a dilute disc's law", ([x]) => 5 - x * x, 0.002],
  ['one that no tensor gives', ([x, y, z]) => 5 + (0.6 * x + 0.48 * y + 0.64 * z) ** 6, 0.02],
])("between a sweep's samples, the stereonet follows %s", (_name, law, tolerance) => {
  const spline = poleSpline(poles, poles.map(law));
  for (let dip = 0; dip <= 90; dip += 7.5) {
    for (let direction = 0; direction < 360; direction += 11) {
      const pole = poleAt([dip, direction]);
      expect(Math.abs(spline(pole) - law(pole))).toBeLessThan(tolerance);
    }
  }
});

test('a single sample gives one level', () => {
  expect(poleSpline([poles[0]], [3])(poles[1])).toBe(3);
});
