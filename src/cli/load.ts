// Reads the models that commands name, and compiles them.
import { compile, type Compilation, type Design } from '../compile/compile';
import { prepare } from '../compile/prepare';
import { isError } from '../compile/problems';
import type { BoundScenario } from '../compile/scenario';
import { withSettings } from '../compile/settings';
import { looksLikeOurs, openModel } from '../file/open';
import type { Model } from '../model/model';
import { typedDesignOf, type TypedDesign } from '../services/design';
import { readBytes, readStart } from './io/files';
import type { ModelOptions, RunOptions } from './options';
import { ModelFault, printable } from './print/report';

let importers: typeof import('./io/importers') | undefined;

/** Loads the importers, unless all the files are plainly our own. Commands can then read models without waiting. */
export async function prepareToLoad(files: readonly string[]): Promise<void> {
  if (!files.every((file) => looksLikeOurs(readStart(file)))) importers = await import('./io/importers');
}

/** One file that holds all that the model is read from. */
export function loadBundle(file: string): Uint8Array {
  return importers?.bundle(file) ?? readBytes(file);
}

export function loadModel(file: string): Model {
  const { model, notes } = importers?.openPath(file) ?? openModel(file, readBytes(file));
  for (const note of notes) console.error(printable(`${file}: note: ${note}`));
  return model;
}

/** With the values of `--set` written into it. */
export function loadWithSettings(file: string, { set }: ModelOptions): Model {
  return withSettings(loadModel(file), set);
}

export function loadCompilation(file: string, options: ModelOptions): Compilation {
  return prepare(loadModel(file), options.set);
}

/** An analysis is about every run, so the model's scenario plays no part. */
export function typedDesignIn(file: string, model: Model, options: ModelOptions): TypedDesign {
  const compilation = compile(model, options.set);
  if (!compilation.design) throw new ModelFault(file, compilation.problems.filter(isError));
  return typedDesignOf(compilation);
}

export function loadRun(file: string, options: RunOptions): { design: Design; scenario: BoundScenario } {
  return runOf(file, loadModel(file), options);
}

export function runOf(file: string, model: Model, options: RunOptions): { design: Design; scenario: BoundScenario } {
  const { design, problems, scenario } = prepare(
    options.scenario ? model : { ...model, scenario: undefined },
    options.set,
  );
  if (!design) throw new ModelFault(file, problems.filter(isError));
  return { design, scenario: { ...scenario, seed: options.seed ?? scenario.seed } };
}
