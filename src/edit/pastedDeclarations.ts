// Which constants, types and bundles a paste or an import brings along. Both sides keep their meaning: where a name
// already means something else, what comes gets another name.
import { withVersionNeeded } from '../elaborate/version';
import type { Model, Module } from '../model/model';
import { renameIndices, renameIndicesIn } from './arrays/indices';
import { moduleNamed, nonEmpty, patch, revise } from './change';
import { settledClocks } from './clocks';
import { namesInUse, reviseValues, substituteConstants } from './constantUses';
import { readEnd, subscriptsOf } from './ends';
import { namesAskedBy, substituteInMemberWithIndices } from './formulas';
import { modulesUsedBy } from './nodes';

export type Declarations = Pick<Model, 'constants' | 'types' | 'bundles'>;

const KINDS = ['constants', 'types', 'bundles'] as const;
type Kind = (typeof KINDS)[number];

function only<T>(record: Readonly<Record<string, T>> = {}, names: ReadonlySet<unknown>): Record<string, T> | undefined {
  return nonEmpty(Object.fromEntries(Object.entries(record).filter(([name]) => names.has(name))));
}

/** The constants, types and bundles that those modules need, themselves or through one another. */
export function declarationsUsedBy(model: Model, modules: readonly Module[]): Declarations {
  if (modules.length === 0 || KINDS.every((kind) => !model[kind])) return {};
  const nodes = modules.flatMap((module) => module.nodes);
  const bundles = only(model.bundles, new Set(nodes.map(({ bundle }) => bundle)));
  const members = Object.values(bundles ?? {}).flat();
  const types = only(model.types, new Set([...nodes, ...members].map(({ type }) => type)));
  const readers = { ...model, types, bundles, modules, top: modules[0].name, clocks: undefined };
  const read = namesAskedBy((note) => substituteConstants(readers, note));
  return patch<Declarations>({}, { constants: only(model.constants, read), types, bundles });
}

/** The model, cut down to one module and what that needs. */
function neededFor(source: Model, name: string): Model {
  const root = moduleNamed(source, name);
  const modules = [root, ...modulesUsedBy(source, root.nodes).filter((module) => module !== root)];
  const { constants, types, bundles } = declarationsUsedBy(source, modules);
  return { ...source, constants, types, bundles, modules, top: name };
}

/** Whether `model` has a declaration by each name that a module of `source` needs. */
export function declaresAllOf(model: Model, source: Model, name: string): boolean {
  const needed = neededFor(source, name);
  return KINDS.every((kind) => Object.keys(needed[kind] ?? {}).every((key) => Object.hasOwn(model[kind] ?? {}, key)));
}

interface Adoption {
  /** With the declarations added. */
  readonly model: Model;
  /** The module and what it needs, rewritten to fit `model`. */
  readonly source: Model;
  readonly remarks: readonly string[];
}

/** Prepares `model` for the module `name` of `foreign`. With `host`, that module's contents are to go into it. */
export function adoptDeclarations(model: Model, foreign: Model, name: string, host?: Module): Adoption {
  if (model.version === 1 && foreign.version === 1) return { model, source: foreign, remarks: [] };
  const source = { ...neededFor(foreign, name), clocks: nonEmpty(settledClocks(foreign)) };
  const hostParams = Object.keys(host?.params ?? {});
  const withConstants = adoptConstants({ model, source, remarks: [] }, hostParams);
  const adopted = adoptShapes(adoptShapes(avoidConstants(withConstants, hostParams), 'types'), 'bundles');
  const needed = withVersionNeeded({ ...adopted.source, version: 1 }).version === 2 || picksInEnds(source);
  return needed ? { ...adopted, model: patch(adopted.model, { version: 2 }) } : adopted;
}

function picksInEnds(model: Model): boolean {
  return model.modules.some((module) =>
    module.channels.some(({ from, to }) =>
      [from, to].some((end) => subscriptsOf(readEnd(model, module, end)).length > 0),
    ),
  );
}

/** Adds the source's declarations of one kind. `isUsable` says whether one may go by a name, if that holds no other. */
function settle(
  { model, source, remarks }: Adoption,
  kind: Kind,
  isUsable: (name: string, original: string) => boolean,
): Adoption & { names: Map<string, string> } {
  const own = new Map<string, unknown>(Object.entries(model[kind] ?? {}));
  const foreign = new Map<string, unknown>(Object.entries(source[kind] ?? {}));
  const names = new Map<string, string>();
  const told = [...remarks];
  for (const [original, value] of foreign) {
    const fits = (name: string): boolean =>
      (name === original || !foreign.has(name)) &&
      isUsable(name, original) &&
      (!own.has(name) || JSON.stringify(own.get(name)) === JSON.stringify(value));
    let name = original;
    for (let number = 2; !fits(name); number++) name = `${original}_${number}`;
    const what =
      kind === 'constants' ? `constant ${original} = ${String(value)}` : `${kind.slice(0, -1)} "${original}"`;
    if (name !== original) told.push(`The ${what} is ${name} here, because ${original} already means something else.`);
    else if (!own.has(name)) told.push(`The ${what} came along.`);
    own.set(name, value);
    if (name !== original) names.set(original, name);
  }
  const isSame = own.size === Object.keys(model[kind] ?? {}).length;
  return { model: isSame ? model : { ...model, [kind]: Object.fromEntries(own) }, source, remarks: told, names };
}

function adoptConstants(adoption: Adoption, hostParams: readonly string[]): Adoption {
  const { model, source } = adoption;
  const usedHere = namesInUse(model);
  const paramsThere = source.modules.flatMap(({ params = {} }) => Object.keys(params));
  const usedThere = new Set([...namesInUse(source), ...paramsThere]);
  const isDeclared = (name: string): boolean => Object.hasOwn(model.constants ?? {}, name);
  const { names, ...settled } = settle(
    adoption,
    'constants',
    (name, original) =>
      !hostParams.includes(name) &&
      (isDeclared(name) || !usedHere.has(name)) &&
      (name === original || !usedThere.has(name)),
  );
  // A field that is named like a constant here must say that it is a field.
  const meaning = (name: string): string | undefined => {
    if (Object.hasOwn(source.constants ?? {}, name)) return names.get(name);
    return isDeclared(name) ? `i0.${name}` : undefined;
  };
  return { ...settled, source: substituteConstants(source, meaning) };
}

/** An index may not have the name of a constant or a parameter. */
function avoidConstants({ model, source, remarks }: Adoption, hostParams: readonly string[]): Adoption {
  const constants = Object.keys(model.constants ?? {});
  const modules = revise(source.modules, (module) =>
    renameIndicesIn(source, module, new Set(module.name === source.top ? [...constants, ...hostParams] : constants)),
  );
  const bundles =
    source.bundles &&
    reviseValues(source.bundles, (members) =>
      revise(members, (member) => renameIndices(member, new Set(constants), substituteInMemberWithIndices)),
    );
  const renamed = patch(source, { modules, bundles });
  const remark =
    renamed === source ? [] : ['Indices that were named like a constant or a parameter here have new names.'];
  return { model, source: renamed, remarks: [...remarks, ...remark] };
}

function adoptShapes(adoption: Adoption, kind: 'types' | 'bundles'): Adoption {
  const { names, source, ...settled } = settle(adoption, kind, () => true);
  const property = kind === 'types' ? 'type' : 'bundle';
  const follow = <T extends object>(item: T): T => {
    const name = names.get(String((item as Record<string, unknown>)[property]));
    return name === undefined ? item : { ...item, [property]: name };
  };
  const modules = revise(source.modules, (module) => patch(module, { nodes: revise(module.nodes, follow) }));
  const bundles = source.bundles && reviseValues(source.bundles, (members) => revise(members, follow));
  return { ...settled, source: patch(source, { modules, bundles }) };
}
