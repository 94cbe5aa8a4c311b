// Replaces copies of a library's modules by what the library has now.
import type { Change } from '../../diff/changes';
import { diffModels } from '../../diff/diff';
import { own } from '../../diff/plain';
import { withoutMarks } from '../../elaborate/twins';
import { findModule, isInstance, type Model, type ModelNode, type Module } from '../../model/model';
import { EditError, moduleNamed, patch, revise, withModule } from '../change';
import { checkContainment } from '../nodes';
import { effectsOnProperties } from '../properties/effects';
import { constantRemarks, localised, localNames, withShapesOf, type LocalNames } from './declarations';
import { constantsOf, editsOf, hasChangedIn, isCopyFrom, outdatedWithin } from './origins';
import { takenAsUnedited, withAllItUses, withOrigins, type Copy, type Library } from './origins';
import { importAll, withClocksOf } from './place';
import { portRemarks, reconnect, withPathsKept } from './reconnect';

export interface Update {
  /** Without the editor's marks on twins. */
  readonly model: Model;
  /** The copies that it brings up to date. */
  readonly updated: readonly string[];
  /** Those of them in which edits of the user's are lost. */
  readonly edited: readonly { readonly module: string; readonly edits: 'circuit' | 'drawing' }[];
  /** A sentence for each wire and argument that is removed, and each assertion or probe that loses what it names. */
  readonly losses: readonly string[];
  readonly remarks: readonly string[];
  /** All that it does to the document, apart from noting origins. */
  readonly changes: readonly Change[];
}

/** Works out the update of some copies, and of those that they use. One that the library has not changed stays as it is. */
export function planUpdate(document: Model, copies: readonly string[], given: Library): Update {
  const before = withoutMarks(document);
  const library = { ...given, model: withoutMarks(given.model) };
  const outdated = [...new Set(copies.flatMap((copy) => outdatedWithin(before, copy, library)))];
  const stale = outdated.filter((copy) => hasChangedIn(library, copy));
  const replaced = new Set(stale.map(({ name }) => name));
  const remarks: string[] = [];

  const names = localNames(before, library, outdated);
  let model = withNewConstants(before, outdated, library, names);
  const source = localised(model, library, names);
  for (const copy of stale) model = withShapesOf(model, source, copy.origin.module, names);
  for (const copy of stale) {
    const clocked = withClocksOf(model, model.top, library, copy.origin.module);
    remarks.push(...clocked.remarks);
    model = replaceCopy(clocked.model, copy, library, source);
  }
  for (const name of replaced) for (const node of moduleNamed(model, name).nodes) checkContainment(model, name, node);

  const replacement = { before, after: model, replaced, changes: diffModels(before, model) };
  const reconnected = reconnect(replacement);
  // A copy that only follows a changed type or a renamed port has not been edited for that.
  const unedited = before.modules.filter((module) => module.origin && !editsOf(before, module as Copy));
  const untouched = unedited.map(({ name }) => name);
  const after = takenAsUnedited(withPathsKept(replacement, reconnected.model), [...replaced, ...untouched]);
  const originals = outdated.map(({ origin }) => origin.module);
  return {
    model: after,
    updated: outdated.map(({ name }) => name),
    edited: stale.flatMap((copy) => {
      const edits = editsOf(before, copy);
      return edits ? { module: copy.name, edits } : [];
    }),
    losses: [...reconnected.losses, ...effectsOnProperties(before, after)],
    remarks: [
      ...new Set([...portRemarks(replacement), ...constantRemarks(after, library, originals, names), ...remarks]),
    ],
    changes: diffModels(withoutOrigins(before), withoutOrigins(after)),
  };
}

export function describeEdits({ module, edits }: Update['edited'][number]): string {
  const what = edits === 'circuit' ? 'edited' : 'changed the drawing of';
  return `You have ${what} your copy of ${module}. The update replaces that too.`;
}

function withoutOrigins(model: Model): Model {
  return { ...model, modules: model.modules.map((module) => patch(module, { origin: undefined })) };
}

/** A constant follows the library unless the document has given it a value of its own. */
function withNewConstants(before: Model, outdated: readonly Copy[], library: Library, names: LocalNames): Model {
  let model = before;
  for (const { name, origin } of outdated) {
    const constants = constantsOf(library, origin.module);
    const following = Object.entries(constants ?? {}).flatMap(([there, value]) => {
      const here = names.constants.get(there);
      return here !== undefined && own(before.constants, here) === own(origin.constants, there) ? [[here, value]] : [];
    });
    if (following.length > 0) model = { ...model, constants: { ...model.constants, ...Object.fromEntries(following) } };
    model = withModule(model, name, () => ({ origin: patch(origin, { constants }) }));
  }
  return model;
}

/** No name of a user's has this, so an import neither shares such a module nor renames it. */
const PROVISIONAL = '\0';

/**
 * Imports the new version like any module, and then puts it in the copy's place. For each module that it uses and the
 * document has a copy of, an empty one stands in during the import.
 */
function replaceCopy(model: Model, copy: Copy, library: Library, local: Model): Model {
  const candidates = [...withAllItUses(model, copy.name), ...model.modules].filter((m) => isCopyFrom(m, library));
  const provisional = new Map<string, string>();
  const final = new Map<string, string>();
  for (const { name, origin } of candidates) {
    if (provisional.has(origin.module)) continue;
    provisional.set(origin.module, name + PROVISIONAL);
    final.set(name + PROVISIONAL, name);
  }
  const modules = local.modules.map((module): Module => {
    const name = provisional.get(module.name) ?? module.name;
    const standsIn = name !== module.name && module.name !== copy.origin.module;
    return standsIn ? { name, nodes: [], channels: [] } : { ...retargeted(module, provisional), name };
  });
  const source = { ...local, top: provisional.get(local.top) ?? local.top, modules };
  const needed = withAllItUses(source, copy.name + PROVISIONAL).map(({ name }) => name);
  const imported = importAll(model, source, needed);

  const version = findModule(imported.model, copy.name + PROVISIONAL);
  if (!version) throw new EditError(`"${copy.name}" cannot be updated.`);
  const kept = imported.model.modules.filter(({ name }) => !final.has(name));
  const placed = kept.map((module) => (module.name === copy.name ? { ...version, name: copy.name } : module));
  const result = { ...imported.model, modules: placed.map((module) => retargeted(module, final)) };
  const fresh = [...imported.names].filter(([here]) => !final.has(here) && !moduleNamed(result, here).origin);
  return withOrigins(result, library, new Map([[copy.name, copy.origin.module], ...fresh]));
}

function retargeted(module: Module, names: ReadonlyMap<unknown, string>): Module {
  const retarget = (node: ModelNode): ModelNode =>
    isInstance(node) ? patch(node, { module: names.get(node.module) ?? node.module }) : node;
  return patch(module, { nodes: revise(module.nodes, retarget) });
}
