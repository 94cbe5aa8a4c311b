import { Command } from 'commander';
import { describeChanges } from '../../diff/words';
import { isCopyFrom, libraryOf, type Library } from '../../edit/libraries/origins';
import { describeEdits, planUpdate } from '../../edit/libraries/update';
import { InputError } from '../../model/errors';
import { findModule, type Model } from '../../model/model';
import { lookUp } from '../../model/names';
import { OUTPUT, writeIfAsked, type OutputOptions } from '../changedModel';
import { loadModel } from '../load';
import { repeatable } from '../options';
import { EXIT, report } from '../print/report';

interface Options extends OutputOptions {
  readonly module?: string[];
  readonly as?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

function copiesIn(file: string, model: Model, library: Library): Map<string, string> {
  const copies = model.modules.filter((module) => isCopyFrom(module, library));
  if (copies.length > 0) return new Map(copies.map(({ name, origin }) => [name, origin.module]));
  const others = new Set(model.modules.flatMap(({ origin }) => (origin ? `"${origin.library}"` : [])));
  const hint = others.size > 0 ? ` It has some from ${[...others].join(', ')}: give that name with --as.` : '';
  throw new InputError(`${file} has no module from the library "${library.name}".${hint}`);
}

export const update = new Command('update')
  .description("bring a model's copies of a library's modules up to date")
  .argument('<file>')
  .argument('<library>')
  .option('--module <NAME>', 'a copy to update, with those that it uses (repeatable; default: all)', repeatable)
  .option('--as <NAME>', "the name by which the model knows the library (default: its title, or its file's name)")
  .option(...OUTPUT)
  .option('--force', 'write even if edits, wires or arguments are lost')
  .option('--json', 'print one JSON object')
  .addHelpText('after', '\nExample:\n  garland update chip.xmas.json parts.xmas.json -o chip.xmas.json')
  .action((file: string, libraryFile: string, options: Options) => {
    const document = loadModel(file);
    const library = libraryOf(loadModel(libraryFile), libraryFile, options.as);
    const copies = copiesIn(file, document, library);
    const names = options.module ?? [...copies.keys()];
    const missing = names.filter((name) => !findModule(library.model, lookUp("copy of the library's", name, copies)));
    const { model, updated, edited, losses, remarks, changes } = planUpdate(document, names, library);

    const isRefused = options.output !== undefined && !options.force && edited.length + losses.length > 0;
    const ending = isRefused
      ? ['', 'Nothing was written. Give --force to accept what is lost.']
      : writeIfAsked(options, () => model);
    const written = options.output !== undefined && !isRefused;
    report(options, { updated, missing, edited, losses, remarks, changes, written }, [
      updated.length > 0 ? `"${library.name}" has another version of ${updated.join(', ')}.` : 'Nothing to update.',
      ...missing.map((name) => `The library no longer has the original of ${name}, which stays as it is.`),
      ...(updated.length > 0 ? describeChanges(changes) : []),
      ...edited.map(describeEdits),
      ...losses,
      ...remarks,
      ...ending,
    ]);
    if (updated.length > 0 && !written) process.exitCode = EXIT.modelFault;
  });
