import { FAULT, SHEET } from '../scenario/gallery/entry';
import type { Lesson, Setting } from './lesson';

const tex = String.raw;
const MIDDLE = [{ id: 'the middle', points: [[50, 30]] }];
const ALONG = [
  [30, 30],
  [70, 30],
];
const ACROSS = [
  [50, 10],
  [50, 50],
];
const COMPARED = { withoutFractures: true };

const one = (
  id: string,
  points: number[][],
  fill: { aperture: number; conductivity?: number },
  view: Setting['view'] = {},
): Setting => ({ ...SHEET, fractures: [{ id, points, ...fill }], view });
const OPEN = { aperture: 1e-3 };

export const darcy: Lesson = {
  id: 'darcy',
  title: 'Darcy’s law and head',
  summary: 'What drives groundwater, and what holds it back.',
  steps: [
    {
      text: 'The head $h$ is the level to which water rises in a borehole. Here it is held at 10 m on the left and 0 m on the right, and water flows from high to low.',
      question: 'If you raise the left head to 20 m, what does the flow do?',
      choices: ['It stays the same', 'It doubles', 'It quadruples'],
      answer: 1,
      task: 'Note the flow, then type 20 for the head.',
      why: tex`The flow is proportional to the drop in head: $Q = K A\,\Delta h / L$, for a cross-section $A$ and a length $L$. That is Darcy’s law.`,
      scenario: SHEET,
      controls: [{ parameter: 'boundary', of: 'left' }],
    },
    {
      text: 'The conductivity $K$ says how easily the rock lets water through.',
      question: 'Make the rock ten times as conductive. What happens to the head in the middle?',
      choices: ['It rises', 'It stays the same', 'It falls'],
      answer: 1,
      task: 'Change the conductivity from 1e-6 to 1e-5, and watch both the flow and the head.',
      why: 'Ten times the water flows, but every part of the rock changed alike, so each still takes the same share of the drop. Heads depend on contrasts in $K$, not on its level.',
      scenario: { ...SHEET, probes: MIDDLE },
      controls: [{ parameter: 'rock' }],
    },
    {
      text: 'Now the right half is a tighter rock, a tenth as conductive as the left. The same water must pass through both.',
      question: 'Where is most of the head lost?',
      choices: ['In the open rock', 'Equally in both', 'In the tight rock'],
      answer: 2,
      task: 'Look at the contours. Then make the left rock the tighter one, with 1e-8.',
      why: tex`With the same flux $q$ in both, the gradient $q/K$ is ten times as steep in the tight rock, which takes $10/11$ of the drop. Contours crowd where water struggles.`,
      scenario: {
        ...SHEET,
        probes: MIDDLE,
        zones: [{ id: 'tight', region: { shape: 'box', min: [50, 0], max: [100, 60] }, conductivity: 1e-7 }],
      },
      controls: [{ parameter: 'rock' }],
    },
  ],
};

export const orientation: Lesson = {
  id: 'orientation',
  title: 'Why orientation matters',
  summary: 'The same crack can matter a great deal, or not at all.',
  steps: [
    {
      text: 'This open crack conducts far better than the rock. The headline compares the flow with that of the same rock without it.',
      question: 'Turned square across the flow, how much does it help?',
      choices: ['As much as now', 'About half as much', 'Not at all'],
      answer: 2,
      task: 'Turn it to 90°.',
      why: 'Across the flow the crack lies along a contour. Its two ends are at the same head, so nothing drives water along it, and the flow is exactly that of the bare rock.',
      scenario: one('crack', ALONG, OPEN, COMPARED),
      controls: [{ parameter: 'orientation', of: 'crack' }],
    },
    {
      text: 'The polar plot solves the model for every angle.',
      question: 'At 45°, how much of its full gain does the crack keep?',
      choices: ['About a half', 'About seven tenths', 'Nearly all'],
      answer: 0,
      task: 'Drag on the plot, and compare the flow at 0°, 45° and 90°. Then try “Find the best”.',
      why: tex`Only the part $\cos\theta$ of the gradient drives water along the crack, and only the part $\cos\theta$ of what it carries goes the right way. So the gain goes nearly as $\cos^2\theta$, and is greatest along the flow.`,
      scenario: one('crack', ALONG, OPEN, { sweep: {} }),
      controls: [{ parameter: 'orientation', of: 'crack' }],
    },
    {
      text: 'A short crack lies along the flow.',
      question: 'Double its length. What happens to its gain?',
      choices: ['It doubles', 'It about quadruples', 'It stays the same'],
      answer: 1,
      task: 'Change the length from 10 m to 20 m, and see how far the headline is above 1.',
      why: 'A crack twice as long spans twice the drop in head, and gathers water from twice the width. That is why a few long fractures can matter more than many short ones.',
      scenario: one(
        'crack',
        [
          [45, 30],
          [55, 30],
        ],
        OPEN,
        COMPARED,
      ),
      controls: [{ parameter: 'size', of: 'crack' }],
    },
  ],
};

export const barriers: Lesson = {
  id: 'barriers',
  title: 'Conduit or barrier',
  summary: 'What a fracture is filled with decides what it does.',
  steps: [
    {
      text: 'This fault is sealed with clay gouge. The head jumps across it, and water goes round its tips.',
      question: 'Turned along the flow, how much does it hinder?',
      choices: ['Not at all', 'About half as much', 'More'],
      answer: 0,
      task: 'Turn it to 0°.',
      why: 'Along the flow it lies on a streamline, which no water wanted to cross anyway. A barrier is a crack’s mirror image: it matters most across the flow.',
      scenario: one('fault', ACROSS, FAULT, COMPARED),
      controls: [{ parameter: 'orientation', of: 'fault' }],
    },
    {
      text: 'This fracture is 0.1 m wide and lies at 45°. The plot shows the flow for every conductivity $k$ of its fill.',
      question: 'A fill ten times as conductive as the rock changes the flow by how much?',
      choices: ['Under 1%', 'About 10%', 'It doubles it'],
      answer: 0,
      task: 'Type 1e-5, and then drag along the plot to both ends.',
      why: tex`A fracture is thin. To carry water it needs $k a$ to rival $K L$, and to block water it needs $a/k$ to rival $L/K$, for its aperture $a$ and length $L$. Between those lies a wide plateau on which it is invisible.`,
      scenario: one(
        'fracture',
        [
          [36, 16],
          [64, 44],
        ],
        { aperture: 0.1, conductivity: 1e-6 },
        { sweep: { parameter: 'conductivity' } },
      ),
      controls: [{ parameter: 'conductivity', of: 'fracture' }],
    },
    {
      text: 'A sealed fault, 54 m long, nearly closes this 60 m wide aquifer.',
      question: 'With nine tenths of the way shut, how much of the flow remains?',
      choices: ['About a tenth', 'About a quarter', 'More than half'],
      answer: 2,
      task: 'Read the headline. Then lengthen the fault to 59 m, and to 61 m.',
      why: 'Water converges on a gap from all sides, so a gap’s resistance grows only as the logarithm of its width. A barrier must be complete to seal.',
      scenario: one(
        'fault',
        [
          [50, 3],
          [50, 57],
        ],
        { aperture: 0.1, conductivity: 1e-13 },
        COMPARED,
      ),
      controls: [{ parameter: 'size', of: 'fault' }],
    },
  ],
};

const GRANITE = { conductivity: 1e-12, porosity: 0.01 };
const joint = (id: string, from: number[], to: number[], aperture: number) => ({ id, points: [from, to], aperture });

export const cubicLaw: Lesson = {
  id: 'cubic-law',
  title: 'The cubic law',
  summary: 'Why a small change in aperture is a large change in flow.',
  steps: [
    {
      text: 'One open joint, 0.2 mm wide, crosses a block of tight granite and carries nearly all its water.',
      question: 'Double the aperture. By what factor does the flow grow?',
      choices: ['2', '4', '8'],
      answer: 2,
      task: 'Type 0.4 mm.',
      why: tex`The opening doubles, and the mean speed between the walls quadruples. So the transmissivity is $T = g a^3 / 12\nu$, with $\nu$ the viscosity: the cubic law.`,
      scenario: { ...SHEET, matrix: GRANITE, fractures: [joint('joint', [0, 24], [100, 36], 2e-4)] },
      controls: [{ parameter: 'aperture', of: 'joint' }],
    },
    {
      text: 'Two joints run side by side: one 0.3 mm wide, the other 0.1 mm.',
      question: 'What share of the water does the narrow one carry?',
      choices: ['About 25%', 'About 10%', 'Under 4%'],
      answer: 2,
      task: 'Close the narrow one to 0.001 mm, and see how little the flow falls.',
      why: 'Their flows add, in the ratio $27 : 1$. Side by side, the widest fracture rules.',
      scenario: {
        ...SHEET,
        matrix: GRANITE,
        fractures: [joint('wide', [0, 40], [100, 40], 3e-4), joint('narrow', [0, 20], [100, 20], 1e-4)],
      },
      controls: [{ parameter: 'aperture', of: 'narrow' }],
    },
    {
      text: 'Now the same two joints are end to end, so all the water passes through both.',
      question: 'Widen the wide one tenfold. What does the flow do?',
      choices: ['It grows by under 4%', 'It about doubles', 'It grows a thousandfold'],
      answer: 0,
      task: 'Type 3 mm for the wide one. Then widen the narrow one a little.',
      why: 'End to end their resistances add, and the narrow one has $27/28$ of the total. In series, the tightest stretch rules.',
      scenario: {
        ...SHEET,
        matrix: GRANITE,
        fractures: [joint('wide', [0, 30], [50, 30], 3e-4), joint('narrow', [50, 30], [100, 30], 1e-4)],
      },
      controls: [
        { parameter: 'aperture', of: 'wide' },
        { parameter: 'aperture', of: 'narrow' },
      ],
    },
  ],
};
