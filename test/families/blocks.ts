// Joints that cut the rock into squares or cubes, and drain them: a spring's recession (Warren and Root, 1963).
import type { Family } from './family';
import { drawRock, drawUntil, isUsualLength } from './realRock';
import { diffusivityOf, inflowCurve, logTimes, probeCurve, transmissivityOf } from './wellTest';

/** A slab of unit width and diffusivity, drained from 1 at both faces: its mean head, how fast that falls, and its head at x. */
function slabAt(time: number, x = 0.5) {
  const waves = Array.from({ length: 200 }, (_, k) => (2 * k + 1) * Math.PI);
  const sum = (weightOf: (wave: number) => number) =>
    waves.reduce((total, wave) => total + weightOf(wave) * Math.exp(-wave * wave * time), 0);
  return {
    mean: sum((wave) => 8 / wave ** 2),
    fall: sum(() => 8),
    head: sum((wave) => (4 / wave) * Math.sin(wave * x)),
  };
}

/** The joints on every face of so many blocks each way. */
function jointsOf(dimension: number, count: number, side: number, aperture: number) {
  const width = count * side;
  const square =
    dimension === 2
      ? [[0], [width]]
      : [
          [0, 0],
          [width, 0],
          [width, width],
          [0, width],
        ];
  return [...Array(dimension).keys()].flatMap((axis) =>
    Array.from({ length: count + 1 }, (_, k) => ({
      points: square.map((point) => point.toSpliced(axis, 0, k * side)),
      aperture,
    })),
  );
}

/** The joints are so open that they fall at once to the spring's level. A block's head is then a product of slabs'. The run lasts until most of the water is out. */
export const drainingBlocks: Family = (random) =>
  drawUntil(() => {
    const dimension = random.oneOf(2, 2, 3);
    const count = Math.round(random.logBetween(1, dimension === 2 ? 14 : 2.4));
    const [side, rock, aperture] = [
      random.logBetween(2, 100),
      drawRock(random, 1e-14, 1e-7),
      random.logBetween(3e-4, 1e-3),
    ];
    const filling = side ** 2 / diffusivityOf(rock);
    const times = logTimes(random.logBetween(0.05, 0.4), random.between(1.5, 3));
    const [end, width] = [times.at(-1)! * filling, count * side];
    const fallAt = (time: number) => (dimension * slabAt(time).mean ** (dimension - 1) * slabAt(time).fall) / filling;
    const flows = times.map((time) => -fallAt(time) * rock.specificStorage * width ** dimension);
    const lossInJoints = (-flows[0] * width ** (2 - dimension) * side) / transmissivityOf(aperture);
    const jointsDrainIn = (5e-6 * aperture * width ** 2) / transmissivityOf(aperture);
    if (!isUsualLength(end) || lossInJoints > 3e-4 || jointsDrainIn > 0.01 * times[0] * filling) return false;
    const place = Array.from({ length: dimension }, () => random.between(0.25, 0.75));
    return {
      scenario: {
        version: 1,
        domain: { shape: 'box', min: place.map(() => 0), max: place.map(() => width) },
        matrix: rock,
        fractures: jointsOf(dimension, count, side, aperture),
        boundaries: [{ id: 'spring', on: 'xmax', head: -1 }],
        probes: [{ id: 'probe', points: [place.map((share) => share * side)] }],
        time: { end, initial: 0, outputs: times.map((time) => time * filling) },
      },
      curves: [
        inflowCurve('spring', flows),
        probeCurve(
          'probe',
          times.map((time) => place.reduce((head, x) => head * slabAt(time, x).head, 1) - 1),
        ),
      ],
    };
  });
