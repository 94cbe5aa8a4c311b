import type { Compilation, Design } from '../compile/compile';
import { prepare } from '../compile/prepare';
import { isError } from '../compile/problems';
import type { BoundScenario } from '../compile/scenario';
import { openModel } from '../formats/open';
import type { Model } from '../model/model';
import { readBytes } from './files';
import type { ModelOptions, RunOptions } from './options';
import { ModelFault, printable } from './report';

export function loadModel(file: string): Model {
  const { model, notes } = openModel(file, readBytes(file));
  for (const note of notes) console.error(printable(`${file}: note: ${note}`));
  return model;
}

export function loadCompilation(file: string, options: ModelOptions): Compilation {
  return prepare(loadModel(file), options.set);
}

export function loadRun(file: string, options: RunOptions): { design: Design; scenario: BoundScenario } {
  const model = loadModel(file);
  const { design, problems, scenario } = prepare(
    options.scenario ? model : { ...model, scenario: undefined },
    options.set,
  );
  if (!design) throw new ModelFault(file, problems.filter(isError));
  return { design, scenario: { ...scenario, seed: options.seed ?? scenario.seed } };
}
