import { pageWith, sizeWarning, TEMPLATE_NAME } from '../io/pageTemplate';
import { Units } from '../io/readable';
import { refuseWith } from '../scenario/errors';
import { compact } from '../scenario/parse';
import { hasBackdrop } from '../scenario/site/backdrop';
import { forStudents, isForStudents } from '../scenario/steps';
import { flawsOf } from '../ui/guide/controlWords';
import { type Command, EXIT, printable, readBytes, readScenario, textOption, writeOutput } from './command';
import { appFolder } from './serve';

export const page: Command = {
  summary: 'Save the playground and a scenario as one web page, which works offline.',
  argument: 'FILE',
  options: {
    out: { value: 'OUT.html', help: 'Where to write the page.' },
    teacher: { help: 'Open an exercise in the editor, with its answers. Default: as students meet it.' },
  },
  run(file, options) {
    const out = textOption(options, 'out') || refuseWith('--out', 'is required, as in --out model.html');
    const scenario = readScenario(file);
    const { present: _present, ...view } = scenario.view ?? {};
    const isExercise = scenario.exercise && !view.lesson;
    const students = () => (isForStudents(scenario) ? scenario : forStudents(scenario));
    const opened = !isExercise ? scenario : options.teacher ? { ...scenario, view } : students();
    for (const flaw of flawsOf(opened, new Units())) console.error(printable(`Warning: ${flaw}`));
    const template = new TextDecoder().decode(readBytes(`${appFolder()}/${TEMPLATE_NAME}`));
    const html = pageWith(template, compact(opened));
    const tooLarge = sizeWarning(html);
    const remedy = hasBackdrop(opened) ? ' Save it from Share in the playground, which shrinks its picture.' : '';
    if (tooLarge) console.error(`Warning: ${tooLarge}${remedy}`);
    writeOutput(out, html);
    return EXIT.success;
  },
};
