import { existsSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { Unfinished } from '../analysis/effort';
import { EditError } from '../edit/change';
import { InputError, messageOf } from '../model/errors';
import { suggestion } from '../model/names';
import { check } from './commands/check';
import { export_ } from './commands/export';
import { generate } from './commands/generate';
import { latency } from './commands/latency';
import { mtbf } from './commands/mtbf';
import { routes } from './commands/routes';
import { serve } from './commands/serve';
import { sim } from './commands/sim';
import { styles } from './commands/styles';
import { sweep } from './commands/sweep';
import { test } from './commands/test';
import { types } from './commands/types';
import { verify } from './commands/verify';
import { compare } from './commands/compare';
import { elasticise } from './commands/elasticise';
import { pipeline } from './commands/pipeline';
import { retime } from './commands/retime';
import { schedule } from './commands/schedule';
import { size } from './commands/size';
import { throughput } from './commands/throughput';
import { prepareToLoad } from './load';
import { EXIT, ModelFault, printable, problemJson } from './report';

const program = new Command('garland')
  .description('Draw, simulate and export on-chip communication fabrics.')
  .version(version)
  .hook('preAction', (_, command) => prepareToLoad(command.args))
  .exitOverride();
for (const command of [
  serve,
  check,
  sim,
  export_,
  types,
  verify,
  latency,
  throughput,
  size,
  retime,
  schedule,
  elasticise,
  pipeline,
  compare,
  generate,
  sweep,
  routes,
  mtbf,
  styles,
  test,
])
  program.addCommand(command.exitOverride(), { isDefault: command === serve });

// A reader that stops early, such as head, is no fault.
process.stdout.on('error', () => process.exit());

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
  const expected =
    error instanceof InputError ||
    error instanceof EditError ||
    error instanceof ModelFault ||
    error instanceof CommanderError;
  const message = expected ? error.message : `Garland itself failed, which is a bug: ${messageOf(error)}`;
  // Commander has printed its own.
  if (!(error instanceof CommanderError)) console.error(printable(message));
  if (process.argv.includes('--json')) {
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
