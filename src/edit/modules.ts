// Edits of whole modules: adding, renaming, removing, and importing from another model.
import { propertiesIn } from '../elaborate/writtenPaths';
import { findModule, isInstance, isInstanceOf, type Model, type ModelNode, type Module } from '../model/model';
import { freshName } from '../model/names';
import { EditError, moduleNamed, namesOf, nodeNamed, patch, revise, withModule } from './change';
import { checkContainment, checkNewName } from './nodes';
import { adoptDeclarations, declaresAllOf } from './pastedDeclarations';

/** Changes every instance of a module. */
export function mapInstances(model: Model, module: string, change: (node: ModelNode) => Partial<ModelNode>): Model {
  const modules = revise(model.modules, (host) =>
    patch(host, {
      nodes: revise(host.nodes, (node) => (isInstanceOf(node, module) ? patch(node, change(node)) : node)),
    }),
  );
  return patch(model, { modules });
}

/** Instances of a missing module come to mean any module that gets that name, which may then contain itself. */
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

/** Adds a copy of a module under a free name. The copy is the document's own, wherever the original came from. */
export function duplicateModule(model: Model, module: Module): { model: Model; name: string } {
  return addModule(model, patch(module, { origin: undefined }));
}

export function renameModule(model: Model, old: string, name: string): Model {
  if (name === old) return model;
  checkNewName(name, 'module', model.modules);
  const retargeted = mapInstances(model, old, () => ({ module: name }));
  const renamed = withModule(retargeted, old, () => ({ name }));
  const generator = model.generator?.endpoint === old ? { ...model.generator, endpoint: name } : model.generator;
  return checkedForRings(patch(renamed, { top: model.top === old ? name : model.top, generator }), name);
}

function usersOf(model: Model, module: string): Module[] {
  return model.modules.filter(({ nodes }) => nodes.some((node) => isInstanceOf(node, module)));
}

export function removeModule(model: Model, name: string): Model {
  if (name === model.top) throw new EditError('The top module cannot be deleted.');
  const [user] = usersOf(model, name);
  if (user) throw new EditError(`"${name}" is still used in "${user.name}".`);
  return { ...model, modules: model.modules.filter((module) => module.name !== name) };
}

/** Swaps a port with the one before or after it, on its side of the module's instances. */
export function reorderPort(model: Model, module: string, name: string, by: 1 | -1): Model {
  return withModule(model, module, (host) => {
    const port = nodeNamed(host, name);
    const side = host.nodes.filter(({ kind }) => kind === port.kind);
    const other = side[side.indexOf(port) + by] ?? port;
    const swapped = (node: ModelNode): ModelNode => {
      if (node === port) return other;
      return node === other ? port : node;
    };
    return { nodes: revise(host.nodes, swapped) };
  });
}

const DRAWING_KEYS = ['at', 'rotate', 'flip', 'via', 'unfolded'];

/** Whether two modules behave alike and have the same names inside, however they are drawn. */
function sameCircuit(a: Module, b: Module): boolean {
  if (a === b) return true;
  const withoutDrawing = (item: object): string => {
    const entries = Object.entries(item).filter(([key, value]) => value !== undefined && !DRAWING_KEYS.includes(key));
    return JSON.stringify(entries.sort());
  };
  const same = (first: readonly object[], second: readonly object[]): boolean =>
    first.length === second.length &&
    first.every((item, k) => item === second[k] || withoutDrawing(item) === withoutDrawing(second[k]));
  return (
    JSON.stringify(a.params ?? {}) === JSON.stringify(b.params ?? {}) &&
    same(a.nodes, b.nodes) &&
    same(a.channels, b.channels) &&
    same(propertiesIn(a), propertiesIn(b))
  );
}

const DECLARED = ['clocks', 'constants', 'types', 'bundles'] as const;

/** Whether an edit changed nothing but the drawing, so that a run can go on. */
export function sameBehaviour(a: Model, b: Model): boolean {
  const same = (module: Module, k: number): boolean =>
    module.name === b.modules[k].name && sameCircuit(module, b.modules[k]);
  const sameDeclarations = DECLARED.every((key) => JSON.stringify(a[key]) === JSON.stringify(b[key]));
  return sameDeclarations && a.top === b.top && a.modules.length === b.modules.length && a.modules.every(same);
}

/**
 * Brings a module of another model into this one, with all that it uses. A module that is already here under
 * its name, or under one given after a clash, is shared; one that only has the same name is kept apart.
 */
export function importModule(model: Model, source: Model, name: string): Imported & { remarks: readonly string[] } {
  if (!findModule(source, name)) return { model, name, remarks: [] };
  // A module that came earlier stays the same one, even if the user has since changed a constant that it reads.
  const present = importCircuit(model, source, name, []);
  if (present.model === model && declaresAllOf(model, source, name)) return { ...present, remarks: [] };
  const adopted = adoptDeclarations(model, source, name);
  return { ...importCircuit(adopted.model, adopted.source, name, []), remarks: adopted.remarks };
}

interface Imported {
  readonly model: Model;
  readonly name: string;
}

function importCircuit(model: Model, source: Model, name: string, entered: readonly string[]): Imported {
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
    if (!isInstance(node) || typeof node.module !== 'string') return node;
    if (!names.has(node.module)) {
      const imported = importCircuit(model, source, node.module, entered);
      model = imported.model;
      names.set(node.module, imported.name);
    }
    return patch(node, { module: names.get(node.module) });
  });
  return { model, nodes: renamed };
}
