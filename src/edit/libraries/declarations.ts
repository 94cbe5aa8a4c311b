// Which of a document's constants, types and bundles are a library's. A clash of names may have given them other names.
import { own } from '../../diff/plain';
import { renameKeys } from '../../diff/translator';
import { findNode, findModule, type Model } from '../../model/model';
import { moduleNamed, patch, revise } from '../change';
import { reviseValues, substituteConstants } from '../constantUses';
import { declarationsUsedBy, type Declarations } from '../pastedDeclarations';
import { isCopyFrom, type Copy, type Library } from './origins';

type List = keyof Declarations;

/** By its name in the library, the name that the document has for each declaration which its copies use. */
export type LocalNames = Readonly<Record<List, ReadonlyMap<string, string>>>;

/** Where copies disagree, those that are `preferred` count. */
export function localNames(model: Model, library: Library, preferred: readonly Copy[] = []): LocalNames {
  const names = {
    constants: new Map<string, string>(),
    types: new Map<string, string>(),
    bundles: new Map<string, string>(),
  };
  for (const copy of new Set([...preferred, ...model.modules.filter((module) => isCopyFrom(module, library))])) {
    const used = declarationsUsedBy(model, [copy]);
    const note = (list: List, there: string, here: string): void => {
      const isAnother = here !== there && own(library.model[list], here) !== undefined;
      if (!isAnother && !names[list].has(there) && ![...names[list].values()].includes(here))
        names[list].set(there, here);
    };
    for (const list of ['constants', 'types', 'bundles'] as const) {
      // A constant that the user has brought into a copy is the user's, whatever it is called.
      const theirs = list === 'constants' ? copy.origin.constants : library.model[list];
      for (const here of Object.keys(used[list] ?? {})) {
        const there = [here, here.replace(/_\d+$/, '')].find((name) => own(theirs, name) !== undefined);
        if (there !== undefined) note(list, there, here);
      }
    }
    // One that the user has renamed is known by the port that has it.
    for (const node of findModule(library.model, copy.origin.module)?.nodes ?? []) {
      const twin = findNode(copy, node.name);
      if (node.type && twin?.type) note('types', String(node.type), String(twin.type));
      if (node.bundle && twin?.bundle) note('bundles', String(node.bundle), String(twin.bundle));
    }
  }
  return names;
}

/** The library in the document's names, and with the document's values of the constants that they share. */
export function localised(model: Model, { model: source }: Library, names: LocalNames): Model {
  const nameOf = (list: List, name: string): string => names[list].get(name) ?? name;
  const follow = <T extends { readonly type?: unknown; readonly bundle?: unknown }>(item: T): T =>
    patch(item, {
      type: item.type && nameOf('types', String(item.type)),
      bundle: item.bundle && nameOf('bundles', String(item.bundle)),
    } as Partial<T>);
  const { modules, types, bundles } = substituteConstants(source, (name) =>
    nameOf('constants', name) === name ? undefined : nameOf('constants', name),
  );
  const constants = Object.entries(source.constants ?? {}).map(([name, value]) => {
    const here = names.constants.get(name);
    return here === undefined ? [name, value] : [here, own(model.constants, here)];
  });
  const followed = bundles && reviseValues(bundles, (members) => revise(members, follow));
  return patch(source, {
    modules: revise(modules, (module) =>
      patch(module, { nodes: revise(module.nodes, (node) => follow<typeof node & { type?: unknown }>(node)) }),
    ),
    constants: source.constants && Object.fromEntries(constants),
    types: types && (renameKeys(types, (name) => nameOf('types', name)) as Model['types']),
    bundles: followed && (renameKeys(followed, (name) => nameOf('bundles', name)) as Model['bundles']),
  });
}

/** The types and bundles that a copy shares with the library change in place, so that other ports go on matching its own. */
export function withShapesOf(model: Model, source: Model, module: string, names: LocalNames): Model {
  const needed = declarationsUsedBy(source, [moduleNamed(source, module)]);
  let result = model;
  for (const list of ['types', 'bundles'] as const) {
    const shared = new Set(names[list].values());
    const entries = Object.entries(needed[list] ?? {}).filter(([name]) => shared.has(name));
    if (entries.length > 0) result = { ...result, [list]: { ...result[list], ...Object.fromEntries(entries) } };
  }
  return result;
}

/** A sentence for each constant of those modules that has another value here than in the library. */
export function constantRemarks(
  model: Model,
  library: Library,
  modules: readonly string[],
  names: LocalNames,
): string[] {
  const readers = modules.map((name) => moduleNamed(library.model, name));
  return Object.entries(declarationsUsedBy(library.model, readers).constants ?? {}).flatMap(([there, value]) => {
    const name = names.constants.get(there);
    const here = name === undefined ? value : own(model.constants, name);
    return here === value ? [] : `Here ${name} is ${here}, and in the library it is ${value}.`;
  });
}
