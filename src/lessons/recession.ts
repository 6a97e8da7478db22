import { DAY } from '../scenario/unitSizes';
import { type LessonText, LITRES, type Setting, tex } from './lesson';

/** The run starts from the steady state under this rain. */
const untilDayTwo = (rain: number) => ({
  steps: [
    [0, rain],
    [2 * DAY, 0],
  ] as [number, number][],
});

const DRYING: Setting = {
  domain: { shape: 'box', min: [0, -200], max: [1000, 200], thickness: 20 },
  matrix: { conductivity: 5e-5, specificStorage: 2e-3, source: untilDayTwo(2e-9) },
  fractures: [
    {
      id: 'conduit',
      points: [0, 1000].map((x) => [x, 0]),
      aperture: 0.5,
      conductivity: 50,
      specificStorage: 1,
      source: untilDayTwo(3e-6),
    },
  ],
  boundaries: [{ id: 'spring', on: 'xmax', within: { min: [1000, -10], max: [1000, 10] }, head: 0 }],
  probes: [{ id: 'the far corner', points: [[20, 180]] }],
  time: { end: 30 * DAY },
  mesh: { unknowns: 4000 },
  view: {
    chart: 'hydrograph',
    curves: 'recession',
    timeAxis: 'linear',
    moment: 20 * DAY,
    units: { ...LITRES, time: 'days' },
  },
};

export const recession: LessonText = {
  id: 'recession',
  title: 'A spring’s recession',
  summary: 'How a spring dwindles after the rain, and what sets the pace.',
  steps: [
    {
      text: 'A wet spell ends on day 2. The conduit drains within a day. Then the rock feeds the spring, and this baseflow halves about every five days.',
      question: 'Double the rock’s storage. How long does the baseflow take to halve?',
      choices: [
        { text: 'Half as long', reason: 'There is more water to drain, and it leaves no faster.' },
        { text: 'Just as long', reason: 'The same flow lowers the head only half as fast.' },
        { text: 'Twice as long', isRight: true },
      ],
      task: 'Type 4e-3, and watch the slope of the straight part.',
      explanation: tex`The flow is proportional to the water that is left, so it falls as $Q_0\,e^{-\alpha t}$: a straight line on a logarithmic axis. Twice the storage halves $\alpha$.`,
      model: DRYING,
      controls: [{ parameter: 'storage' }],
    },
    {
      text: 'It is day 20, and there has been no rain since day 2.',
      question: 'Make the rock twice as conductive. What does the spring give today?',
      choices: [
        { text: 'Twice as much', reason: 'That would need the same heads, but this rock has drained further.' },
        { text: 'The same', reason: 'That holds during the wet spell, when the spring gives all the rain.' },
        { text: 'Far less', isRight: true },
      ],
      task: 'Type 1e-4. Then slide the time back to day 1, and compare.',
      explanation: tex`Rock that conducts well empties soon. For rock that reaches $L$ = 200 m from the conduit, $\alpha \approx \pi^2 K/(4 S_s L^2)$. So a recession gives $K/S_s$, but neither alone.`,
      model: DRYING,
      controls: [{ parameter: 'rock' }],
    },
    {
      text: 'Nearly all of the baseflow reaches the spring through the conduit.',
      question: 'Make the conduit ten times as conductive. How much faster does the baseflow fall?',
      choices: [
        { text: 'Under 5% faster', isRight: true },
        { text: 'About three times as fast', reason: 'That would need the conduit to hold most of the resistance.' },
        { text: 'Ten times as fast', reason: 'The water must still seep through the rock, which is the slow part.' },
      ],
      task: 'Type 500. Then try 0.5, as if it were choked.',
      explanation:
        'The first quick drop tells of the conduit, and the long tail of the rock. Only a choked conduit holds the baseflow back, and then the tail is the conduit’s too.',
      model: DRYING,
      controls: [{ parameter: 'conductivity', of: 'conduit' }],
    },
  ],
};
