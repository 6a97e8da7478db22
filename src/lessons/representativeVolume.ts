import { fixed, GRANITE } from '../scenario/gallery/geology';
import { type LessonText, LITRES, type Setting } from './lesson';

/** Every step is a window on one endless network, centred on the same place. */
const block = (side: number, length: number, view: Setting['view']): Setting => ({
  domain: { shape: 'box', min: [-side / 2, -side / 2], max: [side / 2, side / 2] },
  matrix: GRANITE,
  sets: [{ id: 'joints', placement: 'stationary', intensity: 2.5, size: fixed(length), aperture: fixed(2e-4) }],
  boundaries: [
    { id: 'left', on: 'xmin', head: 1 },
    { id: 'right', on: 'xmax', head: 0 },
  ],
  method: { kind: 'network' },
  view: { units: LITRES, streamlines: false, particles: false, ...view },
});

export const representativeVolume: LessonText = {
  id: 'representative-volume',
  title: 'How large a sample?',
  summary: 'When jointed rock can be given one conductivity.',
  steps: [
    {
      text: 'This block, 3 m wide, is cut from rock with joints 8 m long. Each seed cuts another from rock with the very same statistics.',
      question: 'Of 30 such blocks, how much more does the best pass than the worst?',
      choices: [
        {
          text: 'About a fifth more',
          reason: 'It would, if each block held hundreds of joints. This one holds a handful.',
        },
        { text: 'About twice as much', reason: 'Some blocks have hardly a way through.' },
        { text: 'Over five times as much', isRight: true },
      ],
      task: 'Draw a few blocks, and look at the chart of all 30.',
      explanation: 'A few joints decide the flow, so a test on one small block says little about the next.',
      model: block(3, 8, { chart: 'seeds' }),
      controls: [{ parameter: 'seed' }],
    },
    {
      text: 'This is 40 m of the same rock. The chart cuts ever larger blocks from its middle, for 20 seeds.',
      question: 'As the blocks grow, what happens to their conductivity?',
      choices: [
        { text: 'It grows with their size', reason: 'A larger block has more joints, but it is wider and longer too.' },
        { text: 'It stays as scattered', reason: 'In a large block, good and poor patches average out.' },
        { text: 'It settles on one value', isRight: true },
      ],
      task: 'Find where the band of the scatter narrows. Then draw another network, and see how little the flow changes.',
      explanation:
        'From two or three joint lengths on, the scatter is within a fifth. That is the representative elementary volume. Above it, the rock may be treated as porous, with one conductivity.',
      model: block(40, 8, { chart: 'blocks' }),
      controls: [{ parameter: 'seed' }],
    },
    {
      text: 'Keep the same length of joint in each square metre, but cut it into shorter joints.',
      question: 'With joints of 3 m in place of 8 m, what happens to the representative volume?',
      choices: [
        {
          text: 'It shrinks with the joints',
          reason: 'Short joints also meet fewer others, so the flow hangs on fewer links.',
        },
        { text: 'It stays the same', reason: 'The intensity is the same, but how well the joints connect is not.' },
        { text: 'It grows', isRight: true },
      ],
      task: 'Set the length to 3 m, and wait for the chart.',
      explanation:
        'The network is now close to falling apart, and its water keeps to a few long, winding paths. Near that threshold even the largest block here is not representative, and the joints must be modelled one by one.',
      model: block(40, 8, { chart: 'blocks' }),
      controls: [{ parameter: 'size', of: 'joints', min: 3, max: 16 }],
    },
  ],
};
