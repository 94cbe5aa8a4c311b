import { compile, type Compilation, type Design } from '../compile/compile';
import { isError } from '../compile/problems';
import { openModel } from '../formats/open';
import type { Model } from '../model/model';
import { readBytes } from './files';
import type { ModelOptions } from './options';
import { ModelFault, printable } from './report';

export function loadModel(file: string): Model {
  const { model, notes } = openModel(file, readBytes(file));
  for (const note of notes) console.error(printable(`${file}: note: ${note}`));
  return model;
}

export function loadCompilation(file: string, options: ModelOptions): Compilation {
  return compile(loadModel(file), options.set);
}

export function loadDesign(file: string, options: ModelOptions): Design {
  const { design, problems } = loadCompilation(file, options);
  if (!design) throw new ModelFault(file, problems.filter(isError));
  return design;
}
