import { between, type LessonText, LITRES, type Setting, tex } from './lesson';

const BETWEEN_RIVERS = {
  domain: { shape: 'box', min: [0, 0], max: [400, 240], thickness: 10 },
  matrix: { conductivity: 1e-5 },
  boundaries: [
    { id: 'west river', on: 'xmin', head: 30 },
    { id: 'east river', on: 'xmax', head: 20 },
  ],
  view: { units: LITRES },
} satisfies Setting;

export const hiddenSite: LessonText = {
  id: 'hidden-site',
  title: 'A hidden site',
  summary: 'Drill and pump on a budget, and find what the ground conceals.',
  steps: [
    {
      text: 'An aquifer lies between two rivers. In the field you cannot see into it: you can only read the level in a borehole.',
      question: 'Make the rock ten times as conductive. What does the level in the borehole do?',
      choices: [
        { text: 'It falls', reason: 'Water leaves more easily, but it arrives more easily too.' },
        { text: 'It stays where it is', isRight: true },
        { text: 'It rises', reason: 'Water arrives more easily, but it leaves more easily too.' },
      ],
      task: 'Type 1e-4 for the conductivity.',
      explanation:
        'Between fixed levels, heads depend only on contrasts in conductivity. Levels alone can never give its size. For that you must also know a flow, and that is why people pump.',
      model: { ...BETWEEN_RIVERS, probes: [{ id: 'the borehole', points: [[120, 120]] }] },
      controls: [{ parameter: 'rock' }],
    },
    {
      text: 'This island is 200 m in radius, and its confined aquifer is 10 m thick. The lake holds the level at 20 m all round it.',
      question: 'What is the conductivity of the aquifer?',
      task: tex`Drill near the middle and pump. A rate $Q$ that lowers the level by $s$ at a distance $r$ gives $K = \frac{Q}{2\pi b s}\ln\frac{R}{r}$, for a thickness $b$ and an island of radius $R$.`,
      number: { parameter: 'matrix.conductivity', unit: 'm/s', tolerance: 0.2 },
      site: { boreholes: 3, tests: 1, noise: 0.02, drawdown: 5 },
      explanation:
        'This is Thiem’s equation. It holds in the pumped hole, with its own radius, and in any other. A distant hole falls so little that the noise spoils its reading.',
      model: {
        domain: { shape: 'disc', center: [0, 0], radius: 200, thickness: 10 },
        matrix: { conductivity: 3.7e-5 },
        boundaries: [{ id: 'lake', on: 'rim', head: 20 }],
        view: { units: LITRES },
      },
      controls: [],
    },
    {
      text: 'Between the two rivers, a straight, sealed fault crosses the whole aquifer from south to north.',
      question: 'Where does the fault lie?',
      task: 'Each level tells you which side of it you are on. Spend your boreholes well, then mark its two ends.',
      site: { boreholes: 8, tests: 2, noise: 0.05, drawdown: 5, locate: { of: 'fault', within: 25 } },
      explanation:
        'Nearly all the head is lost across the fault, so the level steps there. Each borehole can halve the stretch in which it may lie. Four in each of two rows pin it down far better than eight on a grid.',
      model: {
        ...BETWEEN_RIVERS,
        fractures: [{ id: 'fault', points: between([205, 0], [310, 240]), aperture: 1, conductivity: 1e-9 }],
      },
      controls: [],
    },
  ],
};
