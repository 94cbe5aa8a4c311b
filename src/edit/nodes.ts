// Edits of nodes: adding, renaming, removing, and setting their properties.
import { pinsOf } from '../drawing/pins';
import { namesakesOf } from '../drawing/wireCopies';
import type { End } from '../elaborate/ends';
import { isConditional } from '../elaborate/repeat';
import { twinName, twinsNamed, unmarked } from '../elaborate/twins';
import { tokenize } from '../expr/tokens';
import {
  findModule,
  isInstance,
  isInstanceOf,
  type Model,
  type ModelNode,
  type Module,
  type Point,
} from '../model/model';
import { freshName, nameFault } from '../model/names';
import type { Ports } from '../primitives/definition';
import { isPortNode, itemPorts, overlookedProperties, portsOf, propertiesOf } from '../primitives/registry';
import { comparison } from './arrays/algebra';
import { stemOf } from './arrays/terminals';
import {
  checkStorable,
  EditError,
  moduleNamed,
  namesOf,
  nodeNamed,
  nonEmpty,
  patch,
  revise,
  selectionOf,
  takenNames,
  withModule,
} from './change';
import type { Edited, Selection } from './change';
import { alternativesOf, mapEnds, nodeAt, SIDES, type Side } from './ends';
import { withOwnPortWires, withOwnWires } from './ownWires';
import { followPaths, prunePaths } from './paths';

/** How the names of new nodes begin, where the kind's own name would be long. */
const STEMS: Record<string, string> = {
  source: 'src',
  sink: 'snk',
  queue: 'q',
  function: 'f',
  switch: 'sw',
  synchroniser: 'sync',
  input: 'in',
  output: 'out',
};

/** A node of a kind, with a value for each property that must have one. */
export function blankNode(kind: string): ModelNode {
  const required = propertiesOf(kind).filter(([, { fallback }]) => fallback === undefined);
  return {
    name: STEMS[kind] ?? kind,
    kind,
    ...Object.fromEntries(required.map(([name, { initial }]) => [name, initial])),
  };
}

export function blankInstance(module: string): ModelNode {
  return { name: module, kind: 'instance', module };
}

/** Whether `outer` is `inner`, or has an instance of it at any depth. */
export function containsModule(model: Model, outer: unknown, inner: string): boolean {
  const reached = new Set([outer]);
  for (const name of reached) {
    for (const node of findModule(model, name)?.nodes ?? []) if (isInstance(node)) reached.add(node.module);
  }
  return reached.has(inner);
}

/** The modules that the nodes use, at any depth. */
export function modulesUsedBy(model: Model, nodes: readonly ModelNode[]): Module[] {
  const direct = new Set(nodes.filter(isInstance).map(({ module }) => module));
  return model.modules.filter(({ name }) => [...direct].some((used) => containsModule(model, used, name)));
}

export function checkContainment(model: Model, host: string, node: ModelNode): void {
  if (!isInstance(node) || !containsModule(model, node.module, host)) return;
  throw new EditError(
    `A module cannot contain itself${node.module === host ? '' : `, and "${node.module}" contains "${host}"`}.`,
  );
}

export function addNode(model: Model, module: string, template: ModelNode, at: Point): Edited {
  checkContainment(model, module, template);
  const name = freshName(template.name, takenNames(moduleNamed(model, module).nodes));
  return {
    model: withModule(model, module, ({ nodes }) => ({ nodes: [...nodes, { ...template, name, at }] })),
    selection: selectionOf({ nodes: [name] }),
  };
}

export function withNode(
  model: Model,
  module: string,
  name: string,
  change: (node: ModelNode) => Partial<ModelNode>,
): Model {
  return withModule(model, module, ({ nodes }) => ({
    nodes: revise(nodes, (node) => (node.name === name ? patch(node, change(node)) : node)),
  }));
}

/** Changes or removes the ends at every instance of a module. `model` is from before the module's ports changed. */
export function mapInstanceEnds(model: Model, module: string, change: (end: End) => End | undefined): Model {
  const modules = revise(model.modules, (host) => {
    const instances = namesOf(host.nodes.filter((node) => isInstanceOf(node, module)));
    if (instances.size === 0) return host;
    return patch(host, { channels: mapEnds(model, host, (end) => (instances.has(end.node.name) ? change(end) : end)) });
  });
  return patch(model, { modules });
}

/** A node takes its channels with it, and a module's port also takes those at its instances. */
export function removeItems(model: Model, module: string, { nodes, channels, notes, frames }: Selection): Model {
  const ports = namesOf(moduleNamed(model, module).nodes.filter((node) => isPortNode(node) && nodes.has(node.name)));
  let apart = withOwnPortWires(model, module, ports);
  const host = moduleNamed(model, module);
  for (const node of host.nodes.filter(({ name }) => nodes.has(name))) {
    const leavesNamesake = namesakesOf(host, node).some(({ name }) => !nodes.has(name));
    if (leavesNamesake) apart = withOwnWires(apart, module, node);
  }
  const unwired = mapInstanceEnds(apart, module, (end) => (ports.has(end.port.name) ? undefined : end));
  const without = withModule(unwired, module, (old) => ({
    nodes: old.nodes.filter(({ name }) => !nodes.has(name)),
    channels: old.channels.filter(
      (channel) => !channels.has(channel.name) && !SIDES.some((side) => nodes.has(nodeAt(model, old, channel[side]))),
    ),
    notes: nonEmpty(old.notes?.filter((_, k) => !notes.has(k))),
    frames: nonEmpty(old.frames?.filter((_, k) => !frames.has(k))),
  }));
  return prunePaths(without);
}

export function checkNewName(name: string, what: string, others: readonly { name: string }[]): void {
  const fault = nameFault(name);
  if (fault) throw new EditError(fault);
  if (namesOf(others).has(name)) throw new EditError(`Another ${what} is already named "${name}".`);
}

/** What a node is called in memory when the user names it `wanted`. Nodes that all have a condition may share a name. */
export function nameBeside({ nodes }: Module, node: ModelNode, wanted: string): string {
  if (wanted === unmarked(node.name)) return node.name;
  const twins = twinsNamed(nodes, wanted);
  if (twins.length > 0 && ![node, ...twins].every(isConditional))
    throw new EditError(`Another node is already named "${wanted}".`);
  return twinName(wanted, namesOf(nodes));
}

/** A port's alternatives get the new name too, since they are one port of each instance. */
export function renameNode(model: Model, module: string, old: string, name: string): Model {
  if (name === old) return model;
  const node = nodeNamed(moduleNamed(model, module), old);
  const apart = isPortNode(node) ? model : withOwnWires(model, module, node);
  const host = moduleNamed(apart, module);
  checkNewName(name, 'node', host.nodes);
  const taken = namesOf(host.nodes);
  const names = new Map<string, string>();
  for (const twin of new Set([node, ...(isPortNode(node) ? alternativesOf(host, node) : [])])) {
    const fresh = twin === node ? name : twinName(name, taken);
    names.set(twin.name, fresh);
    taken.add(fresh);
  }
  const renamed = <T extends { readonly name: string }>(item: T): T =>
    names.has(item.name) ? { ...item, name: names.get(item.name) } : item;
  const inEnds =
    (part: 'node' | 'port') =>
    (end: End): End =>
      patch(end, { [part]: renamed(end[part]) });

  const outside = isPortNode(node)
    ? mapInstanceEnds(withOwnPortWires(model, module, new Set(names.keys())), module, inEnds('port'))
    : apart;
  const result = withModule(outside, module, () => ({
    nodes: revise(host.nodes, renamed),
    channels: mapEnds(model, host, inEnds('node')),
  }));
  return followPaths(model, result, module, ([first, ...rest]) => [
    first.kind === 'node' ? renamed(first) : first,
    ...rest,
  ]);
}

/** Whether a node has the port of that end. Which numbers a subscript gives, the check of the model will see. */
function hasPort(model: Model, node: ModelNode, { port }: End, side: Side): boolean {
  const pins = pinsOf(model, undefined, node);
  const fitting = pins.filter(({ isInput, bundle }) => bundle !== undefined || isInput === (side === 'to'));
  return fitting.some(({ name, count }) => {
    if (name === port.name) return true;
    if (count !== undefined) return name === stemOf(port.name);
    return port.subscripts.length > 0 && name === `${port.name}0`;
  });
}

/** Removes the channels at ports that a node has lost. `moved` says where the others went. */
function rewire(
  model: Model,
  module: string,
  name: string,
  moved: (port: string) => string | undefined = (port) => port,
): Model {
  const result = withModule(model, module, (host: Module) => {
    const node = nodeNamed(host, name);
    const channels = mapEnds(model, host, (end, side) => {
      if (end.node.name !== name) return end;
      const port = end.port.subscripts.length > 0 ? end.port.name : moved(end.port.name);
      if (port === undefined) return undefined;
      const now = patch(end, { port: patch(end.port, { name: port }) });
      return hasPort(model, node, now, side) ? now : undefined;
    });
    return { channels };
  });
  return prunePaths(result);
}

/** Drops the arguments that an instance's module has no parameter for. */
function withKnownArguments(model: Model, instance: ModelNode): ModelNode {
  const params = findModule(model, instance.module)?.params ?? {};
  const known = Object.entries(instance.args ?? {}).filter(([name]) => Object.hasOwn(params, name));
  return patch(instance, { args: nonEmpty(Object.fromEntries(known)) });
}

/** Brings a node's other properties in line with the one that has `changed`, and with the ports that it now has. */
function withDependentProperties(edited: ModelNode, changed: string, ports: Ports): ModelNode {
  let node = edited;
  for (const [name, property] of propertiesOf(node.kind)) {
    const { type, initial, applies } = property;
    // One rewrite for each port, or none at all.
    if (type === 'rewrites' && node[name] && typeof node.outputs !== 'string') {
      const old = node[name] as string[];
      const texts = itemPorts(property, ports).map((_, k) => old[k] ?? '');
      node = patch(node, { [name]: texts.some(Boolean) ? texts : undefined });
    }
    const isMissing = name !== changed && initial !== undefined && node[name] === undefined;
    if (isMissing && applies?.(node)) node = patch(node, { [name]: initial });
  }
  return node;
}

function isEqualPorts(a: Ports, b: Ports): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Sets a property, or with undefined removes it. A default value is not written down. */
export function setProperty(model: Model, module: string, name: string, property: string, value: unknown): Model {
  const old = nodeNamed(moduleNamed(model, module), name);
  checkStorable(value);
  const properties = new Map(propertiesOf(old.kind));
  const isDefault = JSON.stringify(value) === JSON.stringify(properties.get(property)?.fallback);
  let node = patch(old, { [property]: isDefault ? undefined : value });
  // A rate is kept for when the mode changes back. The mode is then written down, to show that this is meant.
  if (overlookedProperties(node).some(({ choice }) => choice === property)) node = patch(old, { [property]: value });
  if (node === old) return model;
  if (property === 'module') {
    checkContainment(model, module, node);
    node = withKnownArguments(model, node);
  }
  const ports = portsOf(node, model);
  node = withDependentProperties(node, property, ports);

  const movesPorts = properties.get(property)?.type === 'conditions' && !isEqualPorts(ports, portsOf(old, model));
  const apart = withOwnWires(model, module, old, (end, side) => movesPorts || !hasPort(model, node, end, side));
  const result = withModule(apart, module, ({ nodes }) => ({
    nodes: revise(nodes, (each) => (each === old ? node : each)),
  }));
  const oldPorts = portsOf(old, model);
  const wasFormula = properties.get(property)?.type === 'ports' && typeof old[property] === 'string';
  if (!wasFormula && isEqualPorts(ports, oldPorts)) return prunePaths(result);
  if (properties.get(property)?.type !== 'conditions') return rewire(result, module, name);
  // A switch's last output is the one for all other packets, and its wire stays with that job.
  const oldLast = oldPorts.outputs.at(-1);
  const newLast = ports.outputs.at(-1);
  return rewire(result, module, name, (port) => {
    if (port === oldLast) return newLast;
    return port === newLast ? undefined : port;
  });
}

/** Lets a switch route by a number, or with undefined by conditions. Its outputs keep their wires. */
export function setRouting(model: Model, module: string, name: string, by: string | undefined): Model {
  const host = moduleNamed(model, module);
  const node = nodeNamed(host, name);
  const count = portsOf(node, model).outputs.length;
  if (by !== undefined)
    return withNode(model, module, name, () => ({ by, when: undefined, outputs: node.by ? node.outputs : count }));
  if (!node.by) return model;
  if (typeof node.outputs === 'string' || count < 2)
    throw new EditError('Conditions give a fixed number of outputs, two or more. Set such a number first.');
  const when = Array.from({ length: count - 1 }, (_, output) => comparison(String(node.by), '==', String(output)));
  return withNode(model, module, name, () => ({ when, by: undefined, outputs: undefined }));
}

/** The expression with the fields of one input read from another. */
function renumbered(text: string, from: number, to: number): string {
  return tokenize(text)
    .filter((token, k, tokens) => token.type === 'name' && token.text === `i${from}` && tokens[k + 1].text === '.')
    .reduceRight((result, { start, end }) => `${result.slice(0, start)}i${to}${result.slice(end)}`, text);
}

/** Removes a condition with its port and its rewrite. The other ports keep their wires. */
export function removeCondition(model: Model, module: string, name: string, property: string, index: number): Model {
  const old = nodeNamed(moduleNamed(model, module), name);
  const properties = propertiesOf(old.kind);
  const lists = properties.filter(([other, { type }]) => other === property || type === 'rewrites');
  const without = (list: string, texts?: string[]): string[] | undefined =>
    texts
      ?.toSpliced(index, 1)
      .map((text, k) => (list === property || k < index ? text : renumbered(text, k + 2, k + 1)));
  const result = withNode(withOwnWires(model, module, old), module, name, (node) =>
    Object.fromEntries(lists.map(([list]) => [list, without(list, node[list] as string[] | undefined)])),
  );
  // Conditions go with the outputs o0, o1, …, or with the inputs from i1 on.
  const [, { byInput }] = lists[0];
  const side = byInput ? 'i' : 'o';
  const gone = byInput ? index + 1 : index;
  return rewire(result, module, name, (port) => {
    const place = port.startsWith(side) ? Number(port.slice(1)) : -1;
    if (place < gone) return port;
    return place === gone ? undefined : `${side}${place - 1}`;
  });
}
