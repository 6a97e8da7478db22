import { SHEET } from '../scenario/gallery/entry';
import { GRANITE, JOINT_CLOSURE, STRIKE_SLIP } from '../scenario/gallery/geology';
import { MPA } from '../scenario/unitSizes';
import { between, type LessonText, LITRES, type Setting, tex } from './lesson';

const ONLY_CLOSES = { stiffness: JOINT_CLOSURE.stiffness };

const oneJoint = (closure: object, view: Setting['view']): Setting => ({
  ...SHEET,
  matrix: GRANITE,
  stress: { ...STRIKE_SLIP, azimuth: 90 },
  fractures: [{ id: 'joint', points: between([0, 30], [100, 30]), aperture: 3e-4, closure }],
  view: { units: LITRES, fractureColours: 'aperture', streamlines: false, particles: false, ...view },
});

const sheeting = (id: string, depth: number) => ({
  id,
  points: between([0, -depth], [1500, -depth]),
  aperture: 3e-4,
  closure: ONLY_CLOSES,
});

const DIRECTION = [{ parameter: 'stress.azimuth' }];

export const stress: LessonText = {
  id: 'stress',
  title: 'Stress opens and shuts cracks',
  summary: 'Why the same joints carry water in one place and not in another.',
  steps: [
    {
      text: 'This is a map. The rock is squeezed by 12 MPa from east and west, along the joint, and by 3 MPa across it.',
      question: 'Turn the stress by a right angle, so that the 12 MPa acts across the joint. What does the flow do?',
      choices: [
        {
          text: 'It stays the same',
          reason: 'The rock is squeezed as hard as before, but only the part across the joint presses it shut.',
        },
        { text: 'It halves', reason: 'The aperture halves, but the flow goes as its cube.' },
        { text: 'It falls to an eighth', isRight: true },
      ],
      task: 'Drag a red arrow round, or set the direction to 0°.',
      explanation: tex`The normal stress $\sigma_n$ rises from 3 to 12 MPa, and presses the joint from 0.2 to 0.1 mm. By the cubic law, half the aperture passes an eighth of the water.`,
      model: oneJoint(ONLY_CLOSES, {}),
      controls: DIRECTION,
    },
    {
      text: tex`Now the joint’s walls are rough. If the shear stress $\tau$ is over $0.6\,\sigma_n$, they slip and ride apart. On the Mohr diagram, its dot is then above the red line.`,
      question: 'At what angle between the greatest stress and the joint does the most water flow?',
      choices: [
        { text: '0°, along the joint', reason: 'There it is pressed least, but it is not sheared at all.' },
        { text: 'About 30°', isRight: true },
        { text: '45°', reason: 'The shear stress is greatest there, but the joint is pressed too hard to slip.' },
      ],
      task: 'Turn the stress slowly from 90° to 45°, and watch the dot go round the circle.',
      explanation: tex`The slip tendency $\tau / \sigma_n$ is greatest near 30°. Such joints are called critically stressed, and in deep boreholes they are often the ones that flow.`,
      model: oneJoint(JOINT_CLOSURE, { chart: 'mohr' }),
      controls: DIRECTION,
    },
    {
      text: 'In this section the stress is the weight of the rock, which grows by 16 MPa in each kilometre. Two joints that would be alike lie 100 m and 700 m down.',
      question: 'What share of the water does the deep one carry?',
      choices: [
        { text: 'About half', reason: 'They are alike only until the rock above bears down on them.' },
        { text: 'About a third', reason: 'That is its share of the opening. The flow goes as the cube.' },
        { text: 'Under a tenth', isRight: true },
      ],
      task: 'Compare their colours. Then move the deep one up, and watch the flow.',
      explanation:
        'The deep joint is pressed to under half the width of the shallow one. This is one reason why hard rock yields most of its water in its top hundred metres or so.',
      model: {
        domain: { shape: 'box', min: [0, -800], max: [1500, 0], plane: 'section' },
        matrix: { ...GRANITE, conductivity: 1e-12 },
        stress: { maxHorizontal: '-8000 * y', minHorizontal: '-8000 * y', vertical: `${(-16 * MPA) / 1000} * y` },
        fractures: [sheeting('shallow', 100), sheeting('deep', 700)],
        boundaries: [
          { id: 'left', on: 'xmin', head: 0 },
          { id: 'right', on: 'xmax', head: -10 },
        ],
        view: { units: LITRES, fractureColours: 'aperture', streamlines: false, particles: false },
      },
      controls: [{ parameter: 'fractures.y', of: 'deep', min: -780, max: -120 }],
    },
  ],
};
