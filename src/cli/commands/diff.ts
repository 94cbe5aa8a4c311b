import { Command } from 'commander';
import { countByAspect, type Change } from '../../diff/changes';
import { diffModels } from '../../diff/diff';
import { describeChanges } from '../../diff/words';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { loadModel } from '../load';
import { EXIT, report } from '../print/report';

interface Options {
  readonly json?: boolean;
  /** Whether changes of the drawing and its texts count. */
  readonly drawing: boolean;
}

/** What git, like diff, gives for the side on which a file does not exist. */
const NO_FILE = '/dev/null';
/** Git gives a driver the path, and each side's file, hash and mode. For a renamed file, the new path and a note follow. */
const GIT_ARGUMENT_COUNTS = [7, 9];

const HELP = `
The status is 0 if the models are the same, 1 if they differ, and 2 if one cannot be read.

Example:
  garland diff old.xmas.json new.xmas.json

As git's diff driver:
  echo '*.xmas.json diff=garland' >> .gitattributes
  git config diff.garland.command 'garland diff --'`;

export const diff = new Command('diff')
  .description('list what has changed between two models')
  .usage('[options] <old> <new>')
  .argument('<files...>', 'the old and the new file, or the arguments that git gives a diff driver')
  .option('--no-drawing', 'leave out changes of the drawing and its texts')
  .option('--json', 'print one JSON object')
  .addHelpText('after', HELP)
  .action((files: string[], options: Options) => {
    if (files.length === 2) return compareFiles(files[0], files[1], options);
    if (isCallFromGit(files)) return compareForGit(files, options);
    // For a file with a conflict, git gives only the path.
    if (files.length === 1 && process.env.GIT_DIFF_PATH_TOTAL)
      return report(options, { path: files[0], unmerged: true }, [`${files[0]} is unmerged.`]);
    throw new InputError(`Name two files, the old and the new, and not ${files.length}.`);
  });

function isCallFromGit(files: readonly string[]): boolean {
  return GIT_ARGUMENT_COUNTS.includes(files.length) && [files[3], files[6]].every((mode) => /^(\d{6}|\.)$/.test(mode));
}

function loadSide(file: string): Model | undefined {
  return file === NO_FILE ? undefined : loadModel(file);
}

function changesBetween(before: Model | undefined, after: Model | undefined, { drawing }: Options): Change[] {
  return diffModels(before, after).filter(({ aspect }) => drawing || aspect !== 'drawing');
}

function dataOf(changes: readonly Change[]): object {
  return { same: changes.length === 0, counts: countByAspect(changes), changes };
}

function compareFiles(before: string, after: string, options: Options): void {
  const changes = changesBetween(loadSide(before), loadSide(after), options);
  report(options, dataOf(changes), describeChanges(changes));
  if (changes.length > 0) process.exitCode = EXIT.modelFault;
}

/** Git stops at any status but 0, so not even a side that cannot be read gives another. */
function compareForGit(given: readonly string[], options: Options): void {
  const [path, oldFile, , oldMode, newFile, , newMode, newPath = path] = given;
  const heading = [`garland diff a/${path} b/${newPath}`];
  if (oldFile === NO_FILE) heading.push('The file is new.');
  else if (newFile === NO_FILE) heading.push('The file is deleted.');
  else if (oldMode !== newMode) heading.push(`Its mode was ${oldMode}, and is ${newMode}.`);

  const errors: string[] = [];
  const load = (file: string, label: string): Model | undefined => {
    try {
      return loadSide(file);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      // The file is a temporary one, whose name means nothing to the reader.
      errors.push(error.message.replace(file, () => label));
      return undefined;
    }
  };
  const before = load(oldFile, `a/${path}`);
  const after = load(newFile, `b/${newPath}`);
  if (errors.length > 0) {
    const advice = 'The models cannot be compared. Add --no-ext-diff to see how the texts differ.';
    return report(options, { path: newPath, error: errors.join('\n') }, [...heading, ...errors, advice, '']);
  }
  const changes = changesBetween(before, after, options);
  report(options, { path: newPath, ...dataOf(changes) }, [...heading, ...describeChanges(changes), '']);
}
