import { importText } from '../io/import';
import { ANSWERS, type Answers, type Topic } from '../io/import/reading';
import { porePyCsv } from '../io/tables';
import { refuse } from '../scenario/errors';
import { scenarioText } from '../scenario/parse';
import { type Command, EXIT, printable, readScenario, readText, textOption } from './command';

const MEANINGS: Record<Topic, string> = {
  nine: 'What rows of nine numbers are.',
  angles: 'The unit of the angles.',
  'first-row': 'What a first row of four numbers is.',
  coordinates: 'Metres, or longitude and latitude.',
  comma: 'What the comma in 1,234 is.',
};

const TOPICS = Object.keys(ANSWERS) as Topic[];

export const importCommand: Command = {
  summary: 'Print a ready-to-solve scenario for a fracture file; what was assumed goes to standard error.',
  argument: 'FILE',
  details:
    'It reads tables of segments, polylines or discs, PorePy, FracPaQ, GeoJSON, FracMan and dfnWorks.\nThe options are needed only where the content is ambiguous, and it then says which.',
  options: Object.fromEntries(
    TOPICS.map((topic) => [topic, { value: ANSWERS[topic].join('|'), help: MEANINGS[topic] }]),
  ),
  run(file, options) {
    const given = TOPICS.map((topic) => {
      const answer = textOption(options, topic);
      return answer === undefined || ANSWERS[topic].some((allowed) => allowed === answer)
        ? [topic, answer]
        : refuse(`--${topic}`, `must be ${ANSWERS[topic].join(' or ')}`);
    });
    const { scenario, format, assumptions } = importText(readText(file), Object.fromEntries(given) as Answers);
    process.stdout.write(scenarioText(scenario));
    if (format)
      console.error(
        printable([`Read ${scenario.fractures.length} fractures as ${format}.`, ...assumptions].join('\n')),
      );
    return EXIT.success;
  },
};

export const exportCommand: Command = {
  summary: "Print a scenario's fractures, generated ones included, as PorePy CSV.",
  argument: 'FILE',
  options: {},
  run(file) {
    process.stdout.write(porePyCsv(readScenario(file)));
    return EXIT.success;
  },
};
