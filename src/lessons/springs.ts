import { WATER_TABLES } from '../scenario/gallery/waterTables';
import { MM_A_YEAR } from '../scenario/unitSizes';
import type { LessonText, Setting } from './lesson';

const HILLSIDE: Setting = WATER_TABLES['fault-spring'];
const [FAULT] = WATER_TABLES['fault-spring'].fractures;

const RAIN = { parameter: 'boundary', of: 'rain', min: 0, max: 1500 * MM_A_YEAR };

export const springs: LessonText = {
  id: 'springs',
  title: 'Where will the spring appear?',
  summary: 'How rain and a fault set the water table.',
  steps: [
    {
      text: 'Rain falls through dry rock to the water table, and flows to the river. The fault in the hillside is as conductive as the rock, so far.',
      question: 'Seal the fault with clay. Where does a new spring appear?',
      choices: [
        {
          text: 'Near the top of the hill',
          reason: 'The ground is too high there. The water finds a lower way out first.',
        },
        { text: 'Just uphill of the fault', isRight: true },
        {
          text: 'Between the fault and the river',
          reason: 'Less water gets there now, so the water table falls there.',
        },
      ],
      task: 'Set the fault’s conductivity to 2 × 10⁻¹⁰ m/s (type 2e-10).',
      explanation:
        'The fault is a dam. The water table rises behind it by about 50 m, until it meets the ground at the lowest place that it can reach.',
      model: { ...HILLSIDE, fractures: [{ ...FAULT, conductivity: 2e-6 }] },
      controls: [{ parameter: 'conductivity', of: 'fault' }],
    },
    {
      text: 'The spring gives 27 m³ a day. Some water still leaks through the fault.',
      question: 'Double the rain. What does the spring give?',
      choices: [
        { text: 'Less than twice as much', reason: 'That would need the leak to take a larger share than before.' },
        {
          text: 'Just twice as much',
          reason: 'That would need the leak to double too, and so the drop across the fault.',
        },
        { text: 'More than twice as much', isRight: true },
      ],
      task: 'Type 800 mm/yr, and watch the water table behind the fault.',
      explanation:
        'The spring is an overflow, and holds the water behind the fault at nearly the same level. So the leak hardly changes, and the spring gets almost all of the extra rain.',
      model: HILLSIDE,
      controls: [RAIN],
    },
    {
      text: 'A long drought sets in.',
      question: 'At what rain does the spring run dry?',
      choices: [
        { text: 'At about 300 mm a year', reason: 'That is still three times what the fault can leak.' },
        { text: 'At about 90 mm a year', isRight: true },
        {
          text: 'Only when there is none',
          reason: 'The leak takes its share first, and the spring gets only what is left.',
        },
      ],
      task: 'Lower the rain until the spring is gone, and then a little more.',
      explanation:
        'The spring stops when the fault can leak all the rain that falls behind it. With less rain still, the water table there drops quickly, while the river goes on flowing.',
      model: HILLSIDE,
      controls: [RAIN],
    },
    {
      text: 'The rain is back at 400 mm a year. Suppose that the fault lay further up the hill.',
      question: 'Move it from 280 m to 500 m. What becomes of the spring?',
      choices: [
        { text: 'It moves up with the fault', reason: 'It does at first, but it shrinks as it goes.' },
        { text: 'It stays where it is', reason: 'Nothing holds the water up there any more.' },
        { text: 'It disappears', isRight: true },
      ],
      task: 'Raise the fault’s position, and watch the spring’s flow.',
      explanation:
        'Less rain falls behind the fault, and there is more of the fault to leak through. A spring needs a barrier, and also a catchment that can fill it.',
      model: HILLSIDE,
      controls: [{ parameter: 'fractures.x', of: 'fault', min: 100, max: 560 }],
    },
  ],
};
