import { isIdentifier } from '../expr/tokens';
import { findModule, type Count, type Model, type ModelNode, type Module } from '../model/model';
import { freshName } from '../model/names';
import { checkStorable, EditError, moduleNamed, namesOf, nonEmpty, patch, revise, withModule } from './change';
import { substituteInClocks } from './clocks';
import { paramsReadBy, substituteInAssertions, substituteNames } from './formulas';
import { checkContainment, checkNewName, containsModule, withNode } from './nodes';

function mapInstances(model: Model, module: string, change: (node: ModelNode) => Partial<ModelNode>): Model {
  const modules = revise(model.modules, (host) =>
    patch(host, {
      nodes: revise(host.nodes, (node) =>
        node.kind === 'instance' && node.module === module ? patch(node, change(node)) : node,
      ),
    }),
  );
  return patch(model, { modules });
}

/** An instance of a missing module takes up any module that gets that name, and that can close a ring. */
function checkedForRings(model: Model, module: string): Model {
  const instances = new Map(moduleNamed(model, module).nodes.map((node) => [node.module, node]));
  for (const node of instances.values()) checkContainment(model, module, node);
  return model;
}

/** Adds a module under its own name, or a free one like it. */
export function addModule(model: Model, module: Module): { model: Model; name: string } {
  const name = freshName(module.name, namesOf(model.modules));
  checkNewName(name, 'module', model.modules);
  return { model: checkedForRings({ ...model, modules: [...model.modules, { ...module, name }] }, name), name };
}

export function renameModule(model: Model, old: string, name: string): Model {
  if (name === old) return model;
  checkNewName(name, 'module', model.modules);
  const renamed = withModule(
    mapInstances(model, old, () => ({ module: name })),
    old,
    () => ({ name }),
  );
  return checkedForRings(patch(renamed, { top: model.top === old ? name : model.top }), name);
}

function usersOf(model: Model, module: string): Module[] {
  return model.modules.filter(({ nodes }) => nodes.some((node) => node.kind === 'instance' && node.module === module));
}

export function removeModule(model: Model, name: string): Model {
  if (name === model.top) throw new EditError('The top module cannot be deleted.');
  const [user] = usersOf(model, name);
  if (user) throw new EditError(`"${name}" is still used in "${user.name}".`);
  return { ...model, modules: model.modules.filter((module) => module.name !== name) };
}

/** Swaps a port with the one before or after it, on its side of the module's instances. */
export function reorderPort(model: Model, module: string, name: string, by: 1 | -1): Model {
  return withModule(model, module, ({ nodes }) => {
    const port = nodes.find((node) => node.name === name)!;
    const side = nodes.filter(({ kind }) => kind === port.kind);
    const other = side[side.indexOf(port) + by] ?? port;
    return { nodes: revise(nodes, (node) => (node === port ? other : node === other ? port : node)) };
  });
}

/** The modules that the nodes use, at any depth. */
export function modulesUsedBy(model: Model, nodes: readonly ModelNode[]): Module[] {
  const direct = new Set(nodes.filter(({ kind }) => kind === 'instance').map(({ module }) => module));
  return model.modules.filter(({ name }) => [...direct].some((used) => containsModule(model, used, name)));
}

/** Whether two modules behave alike and have the same names inside, however they are drawn. */
function sameCircuit(a: Module, b: Module): boolean {
  if (a === b) return true;
  const essence = (item: object): string =>
    JSON.stringify(
      Object.entries(item)
        .filter(([key, value]) => value !== undefined && !['at', 'rotate', 'flip', 'via'].includes(key))
        .sort(),
    );
  const same = (first: readonly object[], second: readonly object[]): boolean =>
    first.length === second.length &&
    first.every((item, k) => item === second[k] || essence(item) === essence(second[k]));
  return (
    JSON.stringify(a.params ?? {}) === JSON.stringify(b.params ?? {}) &&
    same(a.nodes, b.nodes) &&
    same(a.channels, b.channels)
  );
}

/** Whether an edit changed nothing but the drawing, so that a run can go on. */
export function sameBehaviour(a: Model, b: Model): boolean {
  const same = (module: Module, k: number): boolean =>
    module.name === b.modules[k].name && sameCircuit(module, b.modules[k]);
  const sameClocks = JSON.stringify(a.clocks) === JSON.stringify(b.clocks);
  return sameClocks && a.top === b.top && a.modules.length === b.modules.length && a.modules.every(same);
}

/**
 * Brings a module of another model into this one, with all that it uses. A module that is already here under
 * its name, or under one given after a clash, is shared; one that only has the same name is kept apart.
 */
export function importModule(
  model: Model,
  source: Model,
  name: string,
  entered: readonly string[] = [],
): { model: Model; name: string } {
  const original = findModule(source, name);
  if (!original) return { model, name };
  if (entered.includes(name)) throw new EditError(`Module "${name}" contains itself.`);
  const imported = importNodes(model, source, original.nodes, [...entered, name]);
  const module = patch(original, { nodes: imported.nodes });
  const stem = (text: string): string => text.replace(/\d+$/, '');
  const twins = imported.model.modules.filter((other) => stem(other.name) === stem(name) && sameCircuit(other, module));
  const twin = twins.find((other) => other.name === name) ?? twins[0];
  return twin ? { model: imported.model, name: twin.name } : addModule(imported.model, module);
}

export function importNodes(
  model: Model,
  source: Model,
  nodes: readonly ModelNode[],
  entered: readonly string[] = [],
): { model: Model; nodes: readonly ModelNode[] } {
  const names = new Map<unknown, string>();
  const renamed = revise(nodes, (node) => {
    if (node.kind !== 'instance' || typeof node.module !== 'string') return node;
    if (!names.has(node.module)) {
      const imported = importModule(model, source, node.module, entered);
      model = imported.model;
      names.set(node.module, imported.name);
    }
    return patch(node, { module: names.get(node.module) });
  });
  return { model, nodes: renamed };
}

function checkParamName(module: Module, name: string): void {
  if (!isIdentifier(name))
    throw new EditError("A parameter's name is a word of letters, digits and _, and no keyword.");
  if (Object.hasOwn(module.params ?? {}, name)) throw new EditError(`Another parameter is already named "${name}".`);
}

export function setParam(model: Model, module: string, name: string, value: number): Model {
  const host = moduleNamed(model, module);
  if (!Object.hasOwn(host.params ?? {}, name)) checkParamName(host, name);
  if (!Number.isSafeInteger(value)) throw new EditError("A parameter's value is an integer of up to 15 digits.");
  return withModule(model, module, ({ params = {} }) =>
    Object.hasOwn(params, name) && params[name] === value ? {} : { params: { ...params, [name]: value } },
  );
}

function renameKey<T>(
  record: Readonly<Record<string, T>> | undefined,
  old: string,
  name?: string,
): Readonly<Record<string, T>> | undefined {
  if (!record || !Object.hasOwn(record, old)) return record;
  return nonEmpty(
    Object.fromEntries(
      Object.entries(record).flatMap(([key, value]) =>
        key !== old ? [[key, value]] : name === undefined ? [] : [[name, value]],
      ),
    ),
  );
}

/** Renames or, without a name, removes a parameter wherever it is given a value. */
function changeParam(model: Model, module: string, old: string, name?: string): Model {
  const declared = withModule(model, module, ({ params }) => ({ params: renameKey(params, old, name) }));
  const given = mapInstances(declared, module, ({ args }) => ({
    args: renameKey(args as Record<string, Count> | undefined, old, name),
  }));
  if (module !== model.top || !model.expect) return given;
  return patch(given, {
    expect: revise(model.expect, (expectation) => patch(expectation, { set: renameKey(expectation.set, old, name) })),
  });
}

export function renameParam(model: Model, module: string, old: string, name: string): Model {
  if (name === old) return model;
  const host = moduleNamed(model, module);
  checkParamName(host, name);
  if (Object.keys(paramsReadBy([...host.nodes, ...host.channels], { [name]: 0 })).length > 0)
    throw new EditError(`An expression in this module already uses "${name}".`);
  const renamed = (read: string): string | undefined => (read === old ? name : undefined);
  const nodes = revise(host.nodes, (node) => substituteNames(node, renamed));
  const channels = revise(host.channels, (channel) => substituteInAssertions(channel, renamed));
  return changeParam(
    withModule(module === model.top ? substituteInClocks(model, renamed) : model, module, () => ({ nodes, channels })),
    module,
    old,
    name,
  );
}

export function removeParam(model: Model, module: string, name: string): Model {
  const { nodes, channels } = moduleNamed(model, module);
  const reader = [...nodes, ...channels].find((item) => Object.keys(paramsReadBy([item], { [name]: 0 })).length > 0);
  if (reader) throw new EditError(`"${reader.name}" still uses "${name}".`);
  if (module === model.top && substituteInClocks(model, (read) => (read === name ? '0' : undefined)) !== model)
    throw new EditError(`A clock still uses "${name}".`);
  return changeParam(model, module, name);
}

/** Gives an instance an argument, or with undefined lets the default apply. */
export function setArgument(model: Model, module: string, node: string, name: string, value: Count | undefined): Model {
  checkStorable(value);
  return withNode(model, module, node, ({ args }) => {
    const old = args as Record<string, Count> | undefined;
    return {
      args: value === undefined ? renameKey(old, name) : old?.[name] === value ? old : { ...old, [name]: value },
    };
  });
}
