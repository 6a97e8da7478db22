import { SHEET } from '../scenario/gallery/entry';
import { GRANITE, HOUR_OF_DYE, ROUGH_JOINT } from '../scenario/gallery/geology';
import { DAY } from '../scenario/unitSizes';
import { between, type LessonText, LITRES, type Setting, tex } from './lesson';

const ROUGHNESS = [{ parameter: 'fractures.variation.sigma', of: 'joint', min: 0, max: 0.6 }];

const smoothSheet = (view: Setting['view']): Setting => ({
  ...ROUGH_JOINT,
  fractures: [{ ...ROUGH_JOINT.fractures[0], variation: { sigma: 0, length: 0.8 } }],
  view: { ...ROUGH_JOINT.view, units: LITRES, fractureColours: 'flow', streamlines: false, ...view },
});

export const channelling: LessonText = {
  id: 'channelling',
  title: 'Rough joints make channels',
  summary: 'The mean aperture tells neither the flow nor the first arrival.',
  steps: [
    {
      text: tex`A joint 0.2 mm wide crosses tight rock. Its unevenness $\sigma$ makes half of it wider than that and half narrower, by equal factors. In this slice, the water must pass every place in turn.`,
      question: tex`Raise $\sigma$ to 0.5. The mean aperture grows. What does the flow do?`,
      choices: [
        {
          text: 'It grows',
          reason: 'The wide places could carry more, but all their water must still pass the narrow ones.',
        },
        {
          text: 'It stays about the same',
          reason: 'The narrow places add far more resistance than the wide ones save.',
        },
        { text: 'It falls to under half', isRight: true },
      ],
      task: tex`Raise $\sigma$, and compare the two apertures below the slider.`,
      explanation:
        'In series, the tightest stretches rule. The hydraulic aperture is that of a smooth joint with the same flow, and here it is far below the mean.',
      model: {
        ...SHEET,
        matrix: { ...GRANITE, conductivity: 1e-12 },
        fractures: [
          { id: 'joint', points: between([0, 30], [100, 30]), aperture: 2e-4, variation: { sigma: 0, length: 1.5 } },
        ],
        view: { units: LITRES, fractureColours: 'aperture', streamlines: false, particles: false },
      },
      controls: ROUGHNESS,
    },
    {
      text: 'A real joint is a sheet. Here it is seen from above, coloured by how much water passes each place.',
      question: tex`Raise $\sigma$ to 0.5 again. What does the flow do now?`,
      choices: [
        {
          text: 'It doubles',
          reason: 'The wide places are islands, and the water must cross narrower ground between them.',
        },
        { text: 'It stays within a quarter of what it was', isRight: true },
        { text: 'It falls to under half', reason: 'In a sheet the water can go round a narrow place.' },
      ],
      task: tex`Raise $\sigma$, and watch the channels form.`,
      explanation:
        'The water goes round the narrow places, and a third of the joint comes to carry most of it. Over a large sheet the gains and the losses cancel, and the hydraulic aperture is the median (Matheron).',
      model: smoothSheet({}),
      controls: ROUGHNESS,
    },
    {
      text: 'Dye enters all along the inlet for an hour. In the smooth joint it arrives in one sharp peak, after about a day and a half.',
      question: tex`With $\sigma$ at 0.5 the joint holds more water, and passes about as much. When does the first dye arrive?`,
      choices: [
        { text: 'Earlier', isRight: true },
        { text: 'At the same time', reason: 'That would need all the water to move at one speed.' },
        { text: 'Later', reason: 'The mean time is later, but not all the water takes the mean time.' },
      ],
      task: tex`Raise $\sigma$, watch the curve, and play the plume.`,
      explanation:
        'The channels bring the first dye sooner, while what enters the backwaters makes a long tail. A safety case that uses the mean aperture misses both.',
      model: {
        ...smoothSheet({ chart: 'breakthrough', timeAxis: 'linear', moment: 0.6 * DAY }),
        ...HOUR_OF_DYE,
      },
      controls: ROUGHNESS,
    },
  ],
};
