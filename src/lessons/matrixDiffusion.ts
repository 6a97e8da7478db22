import { DAY } from '../scenario/unitSizes';
import { type LessonText, type Setting, tex } from './lesson';

const along = (id: string, y: number, length: number) => ({
  id,
  points: [0, length].map((x) => [x, y]),
  aperture: 1e-4,
  dispersivity: length / 500,
});

/** This rock does not flow, and its heads send water down its cracks in ten days. */
const granite = (length: number, width: number, diffusion: number) => ({
  domain: { shape: 'box' as const, min: [0, -width / 2], max: [length, width / 2] },
  matrix: { conductivity: 1e-16, porosity: 0.02, diffusion },
  boundaries: [
    { id: 'inlet', on: 'xmin', head: Number((1.416e-4 * length * length).toPrecision(4)) },
    { id: 'outlet', on: 'xmax', head: 0 },
  ],
  mesh: { unknowns: 4000 },
});

const shown = (moment: number, axis: 'linear' | 'logarithmic'): Setting['view'] => ({
  chart: 'breakthrough',
  timeAxis: axis,
  concentrationAxis: axis,
  moment: moment * DAY,
  streamlines: false,
  particles: false,
  contours: false,
  units: { time: 'days' },
});

const oneCrack = (diffusion: number, end: number, view: Setting['view']): Setting => ({
  ...granite(10, 4, diffusion),
  fractures: [along('crack', 0, 10)],
  tracer: { end: end * DAY, particles: 40_000, releases: [{ at: [0, 0], mass: 0.001 }] },
  view,
});

const SHEETED: Setting = {
  ...granite(1, 0.4, 1e-11),
  fractures: Array.from({ length: 10 }, (_, k) => along(`crack ${k + 1}`, (4 * k - 18) / 100, 1)),
  tracer: { end: 600 * DAY, particles: 10_000, releases: [{ at: [0, 0.02], mass: 0.001 }] },
  view: shown(60, 'linear'),
};

export const matrixDiffusion: LessonText = {
  id: 'matrix-diffusion',
  title: 'The rock holds it back',
  summary: 'Why a solute comes later than its water, and goes on coming.',
  steps: [
    {
      text: 'A gram is spilt into a crack, whose water is through in ten days. The rock does not flow, and hardly anything diffuses into it.',
      question: 'Let it diffuse as in real granite. When does the peak come?',
      choices: [
        { text: 'Sooner', reason: 'Diffusion in the rock is far too slow to be a short cut.' },
        {
          text: 'Still on day 10, but lower',
          reason: 'That would be so if the rock kept what it took. It gives it back.',
        },
        { text: 'About three times as late', isRight: true },
      ],
      task: 'Type 1e-10, and play. Watch the dots change colour.',
      explanation:
        'The crack is a tenth of a millimetre wide, and one centimetre of rock on each side has four times its pore space. Each molecule steps in and out many times, and stands still while it is in.',
      model: oneCrack(1e-14, 100, shown(8, 'linear')),
      controls: [{ parameter: 'diffusion' }],
    },
    {
      text: 'The same spill in real granite, on logarithmic axes. The tail is a straight line: from day 500 to day 5,000 it falls to about a thirtieth.',
      question: 'Make diffusion ten times as slow. What does the tail do?',
      choices: [
        { text: 'It is lower, with the same slope', isRight: true },
        {
          text: 'It falls far more steeply',
          reason: 'A flushed tank would, as it empties exponentially. This rock has no far wall.',
        },
        { text: 'It is higher', reason: 'Less goes into the rock, so there is less to come back late.' },
      ],
      task: 'Type 1e-11, and hold the tail against the dashed one.',
      explanation: tex`What has gone deep takes long to find its way back. The tail falls as $t^{-3/2}$, which is how matrix diffusion is recognised in a field test.`,
      model: oneCrack(1e-10, 6000, shown(500, 'logarithmic')),
      controls: [{ parameter: 'diffusion' }],
    },
    {
      text: 'The water takes 10 days, and the rock holds the peak back by about three weeks more.',
      question: 'Halve the aperture. The water then takes 40 days. How long is the peak held back?',
      choices: [
        {
          text: 'Still three weeks',
          reason: 'The rock now has longer to take it, and there is less water to take it from.',
        },
        {
          text: 'About twelve weeks',
          reason: 'That is the cubic law alone. The delay grows much faster than the water’s time.',
        },
        { text: 'About four years', isRight: true },
      ],
      task: 'Make the aperture 0.05 mm.',
      explanation: tex`The delay goes as $\phi^2 D\,(L/q)^2$, for a flow $q$ per unit width. An eighth of the flow gives 64 times the delay, and so repositories are sited where fractures carry little.`,
      model: oneCrack(1e-10, 6000, shown(500, 'logarithmic')),
      controls: [{ parameter: 'aperture', of: 'crack' }],
    },
    {
      text: 'Here the cracks are only 4 cm apart. The water still takes ten days.',
      question: 'Make diffusion thirty times as fast. What happens to the tail?',
      choices: [
        { text: 'It gets longer', reason: 'That holds while there is fresh rock to go into. These slabs fill up.' },
        { text: 'It gets shorter', isRight: true },
        { text: 'Nothing', reason: 'The mean time stays the same, but not the spread about it.' },
      ],
      task: 'Type 3e-10.',
      explanation:
        'Thin slabs fill and empty as the plume goes by, so it moves as one, through all the pores. They hold eight times the water of the cracks, and so it takes 90 days on average.',
      model: SHEETED,
      controls: [{ parameter: 'diffusion' }],
    },
  ],
};
