#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { version } from '../../package.json';
import { formatTable } from '../io/format';
import { InputError, messageOf, refuseWith } from '../scenario/errors';
import { type Command, EXIT, printable, showProgress } from './command';
import { exportCommand, importCommand } from './files';
import { fit } from './fit';
import { link } from './link';
import { page } from './page';
import { serve } from './serve';
import { solve } from './solve';
import { sweep } from './sweep';
import { upscale } from './upscale';
import { verify } from './verify';

const COMMANDS = new Map<string, Command>(
  Object.entries({
    '': serve,
    solve,
    sweep,
    fit,
    link,
    page,
    verify,
    upscale,
    import: importCommand,
    export: exportCommand,
  }),
);

const invocation = (name: string, { argument }: Command) => ['fissure', name, argument].filter(Boolean).join(' ');

function help(name: string, command: Command): string {
  const options = Object.entries(command.options).map(([option, { value, help }]) => [
    `  --${option} ${value ?? ''}`,
    help,
  ]);
  const others = [...COMMANDS].map(([other, entry]) => [`  ${invocation(other, entry)}`, entry.summary]);
  return [
    `Usage: ${invocation(name, command)} [options]\n\n${command.summary}`,
    `Options:\n${formatTable([...options, ['  --help', 'Show this help.'], ['  --version', 'Show the version.']])}`,
    ...(command.details ? [command.details] : []),
    ...(name ? [] : [`Commands, each with its own --help:\n${formatTable(others)}`]),
    'Exit status: 0 success, 1 the solve did not converge, 2 bad input, 70 a fault in Fissure.',
  ].join('\n\n');
}

/** Node would take the value in `--values -1,-2` for an option, so it is joined to its own option. */
function withNegativesJoined(args: string[], { options }: Command): string[] {
  const isValue = (k: number) =>
    /^-\.?\d/.test(args[k] ?? '') && args[k - 1]?.startsWith('--') && options[args[k - 1].slice(2)]?.value;
  return args.flatMap((arg, k) => (isValue(k) ? [] : isValue(k + 1) ? `${arg}=${args[k + 1]}` : arg));
}

function parse(name: string, command: Command, given: string[]) {
  const args = withNegativesJoined(given, command);
  const own = Object.entries(command.options).map(
    ([option, { value, repeats = false }]) =>
      [option, { type: value ? 'string' : 'boolean', multiple: repeats }] as const,
  );
  const options = {
    ...Object.fromEntries(own),
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean' },
  } as const;
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Node's own message for an unknown option goes on to give advice that does not apply here.
    const { tokens } = parseArgs({ args, options, strict: false, tokens: true });
    const unknown = tokens
      .filter((token) => token.kind === 'option')
      .find((token) => !Object.hasOwn(options, token.name));
    const reason = unknown ? `Unknown option '${unknown.rawName}'` : messageOf(error).replace(/\.$/, '');
    return refuseWith('', `${reason}.\n\n${help(name, command)}`);
  }
}

async function main(args: string[]): Promise<number> {
  const name = args.length === 0 || args[0].startsWith('-') ? '' : args[0];
  const command = COMMANDS.get(name) ?? refuseWith('', `Unknown command "${name}".\n\n${help('', serve)}`);
  const { values, positionals } = parse(name, command, args.slice(name ? 1 : 0));
  if (values.help || values.version) {
    console.log(values.help ? help(name, command) : version);
    return EXIT.success;
  }
  const expected = command.argument ? `one ${command.argument}` : 'no argument';
  if (positionals.length !== (command.argument ? 1 : 0))
    refuseWith('', `Expected ${expected}.\n\n${help(name, command)}`);
  return command.run(positionals[0], values);
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? undefined : EXIT.fault),
);

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  showProgress('');
  console.error(error instanceof InputError ? printable(error.message) : error);
  process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.fault;
}
