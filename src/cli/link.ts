import { toLink } from '../scenario/link';
import { type Command, EXIT, readScenario, textOption } from './command';
import { DEFAULT_PORT } from './serve';

const LOCAL_APP = `http://127.0.0.1:${DEFAULT_PORT}/`;

export const link: Command = {
  summary: "Print a scenario's link.",
  argument: 'FILE',
  options: { base: { value: 'URL', help: `Where the playground is hosted. Default: ${LOCAL_APP}` } },
  run(file, options) {
    console.log(toLink(readScenario(file), textOption(options, 'base') ?? LOCAL_APP));
    return EXIT.success;
  },
};
