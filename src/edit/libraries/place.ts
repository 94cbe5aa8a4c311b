// Copies a library's module into a document, with all that it needs.
import { withVersionNeeded } from '../../elaborate/version';
import type { Model, ModelNode } from '../../model/model';
import { moduleNamed, patch } from '../change';
import { importModule } from '../modules';
import { blankInstance } from '../nodes';
import { adoptClocks } from '../pastedClocks';
import { constantRemarks, localised, localNames } from './declarations';
import { editsOf, isCopyFrom, outdatedWithin, withAllItUses, withOrigins, type Library } from './origins';

export interface Copied {
  readonly model: Model;
  /** An instance of the copy, to be placed in `host`. */
  readonly instance: ModelNode;
  readonly remarks: readonly string[];
}

/** Brings along the clocks that a module's nodes name. */
export function withClocksOf(model: Model, host: string, library: Library, name: string): Copied {
  const instance = blankInstance(name);
  const nodes = withAllItUses(library.model, name).flatMap((module) => module.nodes);
  if (nodes.every(({ clock }) => clock === undefined)) return { model, instance, remarks: [] };
  const adopted = adoptClocks(model, host, library.model, [instance]);
  return { model: adopted.model, instance: adopted.nodes[0], remarks: adopted.remarks };
}

/** A copy that is just what the library has serves again, whatever it is called by now. */
function faithfulCopy(model: Model, library: Library, name: string): string | undefined {
  const isFaithful = (copy: string): boolean =>
    outdatedWithin(model, copy, library).length === 0 &&
    withAllItUses(model, copy).every((used) => !isCopyFrom(used, library) || editsOf(model, used) !== 'circuit');
  const copies = model.modules.filter((module) => isCopyFrom(module, library) && module.origin.module === name);
  return copies.find((copy) => isFaithful(copy.name))?.name;
}

/** Imports some of a library's modules, and gives their names in the library by those that they have got. */
export function importAll(
  model: Model,
  source: Model,
  modules: readonly string[],
): { model: Model; names: Map<string, string>; remarks: string[] } {
  let result = model;
  const remarks = new Set<string>();
  const names = new Map<string, string>();
  for (const name of modules) {
    const imported = importModule(result, source, name);
    result = imported.model;
    names.set(imported.name, name);
    for (const remark of imported.remarks) remarks.add(remark);
  }
  return { model: result, names, remarks: [...remarks] };
}

export function copyFromLibrary(model: Model, host: string, library: Library, name: string): Copied {
  const { model: clocked, instance, remarks } = withClocksOf(model, host, library, name);
  const instanceOf = (copy: string): ModelNode => patch(blankInstance(copy), { clock: instance.clock });
  const faithful = faithfulCopy(clocked, library, name);
  if (faithful !== undefined) return { model: clocked, instance: instanceOf(faithful), remarks };

  const needed = withAllItUses(library.model, name).map((module) => module.name);
  // It shares its constants with earlier copies. A type or a bundle that differs from theirs comes as another one.
  const names = localNames(clocked, library);
  const imported = importAll(clocked, localised(clocked, library, names), needed);
  const [copy] = imported.names.keys();
  // A module that was here already, and is shared, keeps any origin that it has.
  const fresh = [...imported.names].filter(([here]) => !moduleNamed(imported.model, here).origin);
  const renamed = copy === name ? [] : [`The document has another "${name}", so this one is called "${copy}".`];
  return {
    model: withVersionNeeded(withOrigins(imported.model, library, new Map(fresh))),
    instance: instanceOf(copy),
    remarks: [...renamed, ...imported.remarks, ...constantRemarks(imported.model, library, needed, names), ...remarks],
  };
}
