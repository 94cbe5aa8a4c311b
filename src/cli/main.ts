// The command line's entry: loads the command that was named, runs it, and turns a failure into a message and a status.
import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { EditError } from '../edit/change';
import { InputError, messageOf } from '../model/errors';
import { suggestion } from '../model/names';
import { Unfinished } from '../services/timeLimit';
import { prepareToLoad } from './load';
import { EXIT, ModelFault, printable, problemJson } from './print/report';
import { isReaderGone, ReaderGone, StandardOutputError } from './io/streams';

const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  serve: async () => (await import('./commands/serve')).serve,
  check: async () => (await import('./commands/check')).check,
  sim: async () => (await import('./commands/sim')).sim,
  export: async () => (await import('./commands/export')).export_,
  types: async () => (await import('./commands/types')).types,
  verify: async () => (await import('./commands/verify')).verify,
  latency: async () => (await import('./commands/latency')).latency,
  throughput: async () => (await import('./commands/throughput')).throughput,
  size: async () => (await import('./commands/size')).size,
  retime: async () => (await import('./commands/retime')).retime,
  schedule: async () => (await import('./commands/schedule')).schedule,
  elasticise: async () => (await import('./commands/elasticise')).elasticise,
  pipeline: async () => (await import('./commands/pipeline')).pipeline,
  compare: async () => (await import('./commands/compare')).compare,
  diff: async () => (await import('./commands/diff')).diff,
  update: async () => (await import('./commands/update')).update,
  generate: async () => (await import('./commands/generate')).generate,
  regenerate: async () => (await import('./commands/regenerate')).regenerate,
  sweep: async () => (await import('./commands/sweep')).sweep,
  routes: async () => (await import('./commands/routes')).routes,
  mtbf: async () => (await import('./commands/mtbf')).mtbf,
  styles: async () => (await import('./commands/styles')).styles,
  test: async () => (await import('./commands/test')).test,
};

const program = new Command('garland')
  .description('Draw, simulate and export on-chip communication fabrics.')
  .version(version)
  .hook('preAction', (_, command) => prepareToLoad(command.args))
  .exitOverride();
// Loading them all takes longer than many commands run.
const named = Object.hasOwn(COMMANDS, process.argv[2]) ? [COMMANDS[process.argv[2]]] : Object.values(COMMANDS);
for (const command of await Promise.all(named.map((load) => load())))
  program.addCommand(command.exitOverride(), { isDefault: command.name() === 'serve' });

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader that stops early, such as head, is no fault. The command goes on, to write its files and give its status.
  if (isReaderGone(error.code)) return;
  process.exit(fail(new StandardOutputError(error)));
});

try {
  checkCommandName(process.argv[2]);
  await program.parseAsync();
} catch (error) {
  process.exitCode = fail(error);
}

/** Serving is the default command, so a misspelt one would be taken for the name of a file to serve. */
function checkCommandName(word?: string): void {
  const commands = [...program.commands.map((command) => command.name()), 'help'];
  if (word === undefined || /^-|[./\\]/.test(word) || commands.includes(word) || existsSync(word)) return;
  throw new InputError(
    `"${word}" is neither a command nor a file.${suggestion(word, commands) || ' See garland --help.'}`,
  );
}

function fail(error: unknown): number {
  if (error instanceof CommanderError && error.exitCode === 0) return EXIT.ok;
  if (error instanceof ReaderGone) return EXIT.ok;
  const expected =
    error instanceof InputError ||
    error instanceof EditError ||
    error instanceof ModelFault ||
    error instanceof CommanderError;
  const message = expected ? error.message : `Garland itself failed, which is a bug: ${messageOf(error)}`;
  // Commander has printed its own.
  if (!(error instanceof CommanderError)) console.error(printable(message));
  if (process.argv.includes('--json') && !(error instanceof StandardOutputError)) {
    console.log(
      JSON.stringify({
        error: message,
        problems: error instanceof ModelFault ? error.problems.map(problemJson) : undefined,
      }),
    );
  }
  if (error instanceof Unfinished) return EXIT.noVerdict;
  return error instanceof ModelFault ? EXIT.modelFault : EXIT.unusable;
}
