// How a fracture trades tracer with rock that flows. How long the run is must make no difference to any moment in it.
/** @module-tag long */
import { describe, expect, test } from 'vitest';
import { galleryScenario } from '../../src/scenario/gallery';
import { expectClose, trace } from '../support/cases';
import { carried, inverted } from '../support/tracers';

const [LENGTH, APERTURE, POROSITY] = [100, 2e-4, 0.2];

describe.each([2, 3])('in %iD', (dimension) => {
  const point = (x: number, y: number) => [x, y, 0.5].slice(0, dimension);
  /** A spill 20 m along a fracture that runs down the middle of a block. */
  const spilled = ({ matrix, fracture, boundaries }, tracer: object) =>
    carried({
      version: 1,
      domain: { shape: 'box', min: [0, -10, 0].slice(0, dimension), max: [LENGTH, 10, 1].slice(0, dimension) },
      matrix: { porosity: POROSITY, ...matrix },
      fractures: [{ points: trace(dimension, [0, 0], [LENGTH, 0]), aperture: APERTURE, ...fracture }],
      boundaries,
      mesh: { unknowns: 2000 },
      tracer: { particles: 4000, releases: [{ at: point(20, 0), mass: 1 }], ...tracer },
    });

  test.each([1, 100, 1e5])(
    'dispersion across a flow beside it acts as diffusion does, in a run %i times as long',
    (longer) => {
      const [gradient, across, conductivity] = [0.1, 2e-4, 0.03];
      const outputs = [5e4, 1e5, 3e5, 1e6];
      const { mass } = spilled(
        {
          matrix: { conductivity: 1e-6, dispersivity: [1, across] },
          fracture: { conductivity },
          boundaries: [
            { on: 'xmin', head: gradient * LENGTH },
            { on: 'xmax', head: 0 },
          ],
        },
        { end: longer * 1e6, outputs },
      );
      const transit = 80 / (conductivity * gradient);
      const uptake = (2 * transit * POROSITY * Math.sqrt((across * 1e-6 * gradient) / POROSITY)) / APERTURE;
      for (const [k, time] of outputs.entries()) {
        const left = inverted((p) => Math.exp(-uptake * Math.sqrt(p)) / p, time - transit);
        expect(Math.abs(mass.left[k] - left)).toBeLessThan(0.025);
      }
    },
  );

  test.each([1, 100, 1e4])('only diffusion goes against water that seeps in, in a run %i times as long', (longer) => {
    const [seepage, diffusion] = [1e-7, 5e-10];
    const outputs = Array.from({ length: 200 }, (_, k) => 250 * (k + 0.5));
    const within = { min: [99, -0.01, -1].slice(0, dimension), max: [101, 0.01, 2].slice(0, dimension) };
    const { mass } = spilled(
      {
        matrix: { conductivity: 1e-8, dispersivity: [3, 0.3], diffusion },
        fracture: { conductivity: 100 },
        boundaries: [
          { on: 'ymin', inflow: seepage },
          { on: 'ymax', inflow: seepage },
          { on: 'xmax', head: 0, within },
        ],
      },
      { end: longer * 5e4, outputs },
    );
    // The water speeds up as it gathers, and tracer reaches a depth of D / v into each wall.
    const transit = (APERTURE / (2 * seepage)) * Math.log(LENGTH / 20);
    const retardation = 1 + (2 * POROSITY ** 2 * diffusion) / (seepage * APERTURE);
    const meanAge = mass.left.reduce((sum, left) => sum + 250 * (1 - left), 0);
    expectClose(meanAge, retardation * transit, 0.05);
  });
});

test('where the rock flows about as slowly as it diffuses, a far longer run starts in the same way', () => {
  const [short, long] = [3e12, 3e15].map((end) => {
    const { mass } = carried({
      ...galleryScenario('jointed-sandstone'),
      matrix: { conductivity: 1e-10, porosity: 0.1, diffusion: 1e-10 },
      mesh: { unknowns: 2500 },
      tracer: { end, outputs: [1e10, 3e10, 1e11, 3e11], particles: 16_000, releases: [{ at: [70, 18], mass: 1 }] },
    });
    return mass.left;
  });
  for (const [k, left] of short.entries()) expect(Math.abs(left - long[k])).toBeLessThan(0.025);
});
