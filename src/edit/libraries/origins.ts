// Libraries, and how the copies in a document stand to them.
import { canonical, without } from '../../diff/plain';
import { stemOf } from '../../file/limits';
import { findModule, type Model, type Module, type ModuleOrigin } from '../../model/model';
import { moduleNamed, nonEmpty, patch, withModule } from '../change';
import { modulesUsedBy } from '../nodes';
import { declarationsUsedBy } from '../pastedDeclarations';
import { differenceOf, fingerprintOf } from './fingerprint';

export interface Library {
  /** What copies know it by. */
  readonly name: string;
  readonly model: Model;
}

export type Copy = Module & { readonly origin: ModuleOrigin };

/** A library goes by its title, or else by its file's name. Where its own modules came from is of no account. */
export function libraryOf(model: Model, fileName: string, name = model.title?.trim() || stemOf(fileName)): Library {
  return { name, model: { ...model, modules: model.modules.map((module) => without(module, ['origin'])) } };
}

export function isCopyFrom(module: Module, library: Library): module is Copy {
  return module.origin?.library === library.name;
}

/** A module, and all that it uses at any depth. */
export function withAllItUses(model: Model, name: string): Module[] {
  const module = moduleNamed(model, name);
  return [...new Set([module, ...modulesUsedBy(model, module.nodes)])];
}

export function constantsOf({ model }: Library, name: string): ModuleOrigin['constants'] {
  return nonEmpty(declarationsUsedBy(model, [moduleNamed(model, name)]).constants);
}

/** What the user has changed in a copy since it was made. */
export function editsOf(model: Model, { name, origin }: Copy): 'circuit' | 'drawing' | undefined {
  return differenceOf(origin.copy ?? origin.original, fingerprintOf(model, name));
}

/** Whether the library has the module in another form than when it was copied. Those that it uses do not count. */
export function hasChangedIn(library: Library, { origin }: Copy): boolean {
  if (!findModule(library.model, origin.module)) return false;
  return fingerprintOf(library.model, origin.module) !== origin.original;
}

/** The copies that an update of this one would touch: itself or those that it uses. */
export function outdatedWithin(model: Model, copy: string, library: Library): Copy[] {
  const copies = withAllItUses(model, copy).filter((module) => isCopyFrom(module, library));
  return copies.filter((module) => {
    if (!findModule(library.model, module.origin.module)) return false;
    const constants = constantsOf(library, module.origin.module);
    return hasChangedIn(library, module) || canonical(constants) !== canonical(module.origin.constants);
  });
}

/** Notes the origins of modules, which are given by their names here and there, as of the library that is given. */
export function withOrigins(model: Model, library: Library, names: ReadonlyMap<string, string>): Model {
  let marked = model;
  for (const [copy, module] of names) {
    const original = fingerprintOf(library.model, module);
    const origin = patch<ModuleOrigin>(
      { library: library.name, module, original },
      { constants: constantsOf(library, module) },
    );
    marked = withModule(marked, copy, () => ({ origin }));
  }
  return takenAsUnedited(marked, [...names.keys()]);
}

/** From now on, edits of these copies count from their present form. */
export function takenAsUnedited(model: Model, copies: readonly string[]): Model {
  let result = model;
  for (const name of copies) {
    const present = fingerprintOf(model, name);
    result = withModule(result, name, ({ origin }) => ({
      origin: origin && patch(origin, { copy: present === origin.original ? undefined : present }),
    }));
  }
  return result;
}
