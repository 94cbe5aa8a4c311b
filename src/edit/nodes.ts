import { nodesAtEnds } from '../drawing/sheet';
import { tokenize } from '../expr/tokens';
import { findModule, findNode, type Model, type ModelNode, type Module, type Point } from '../model/model';
import { freshName, nameFault } from '../model/names';
import { isPortNode, itemPorts, overlookedProperties, portsOf, propertiesOf } from '../primitives/registry';
import {
  checkStorable,
  EditError,
  mapEnds,
  moduleNamed,
  namesOf,
  nonEmpty,
  patch,
  revise,
  selectionOf,
  withModule,
} from './change';
import type { Edited, Selection } from './change';
import { followPaths, prunePaths, startsWithNode } from './paths';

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
    for (const node of findModule(model, name)?.nodes ?? []) if (node.kind === 'instance') reached.add(node.module);
  }
  return reached.has(inner);
}

export function checkContainment(model: Model, host: string, node: ModelNode): void {
  if (node.kind !== 'instance' || !containsModule(model, node.module, host)) return;
  throw new EditError(
    `A module cannot contain itself${node.module === host ? '' : `, and "${node.module}" contains "${host}"`}.`,
  );
}

export function addNode(model: Model, module: string, template: ModelNode, at: Point): Edited {
  checkContainment(model, module, template);
  const name = freshName(template.name, namesOf(moduleNamed(model, module).nodes));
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

/** Renames or removes ports, at every instance of a module. */
function mapInstancePorts(model: Model, module: string, change: (port: string) => string | undefined): Model {
  const modules = revise(model.modules, (host) => {
    const instances = namesOf(host.nodes.filter((node) => node.kind === 'instance' && node.module === module));
    if (instances.size === 0) return host;
    const channels = mapEnds(host.channels, (node, port) => {
      const now = instances.has(node) ? change(port) : port;
      return now === undefined ? undefined : `${node}.${now}`;
    });
    return patch(host, { channels });
  });
  return patch(model, { modules });
}

/** A node takes its channels with it, and a module's port also takes those at its instances. */
export function removeItems(model: Model, module: string, { nodes, channels, notes, frames }: Selection): Model {
  const ports = namesOf(moduleNamed(model, module).nodes.filter((node) => isPortNode(node) && nodes.has(node.name)));
  const without = withModule(model, module, (old) => ({
    nodes: old.nodes.filter(({ name }) => !nodes.has(name)),
    channels: old.channels.filter(
      (channel) => !channels.has(channel.name) && !nodesAtEnds(channel).some((node) => nodes.has(node)),
    ),
    notes: nonEmpty(old.notes?.filter((_, k) => !notes.has(k))),
    frames: nonEmpty(old.frames?.filter((_, k) => !frames.has(k))),
  }));
  return prunePaths(mapInstancePorts(without, module, (port) => (ports.has(port) ? undefined : port)));
}

export function checkNewName(name: string, what: string, others: readonly { name: string }[]): void {
  const fault =
    nameFault(name) ?? (namesOf(others).has(name) ? `Another ${what} is already named "${name}".` : undefined);
  if (fault) throw new EditError(fault);
}

export function renameNode(model: Model, module: string, old: string, name: string): Model {
  if (name === old) return model;
  const host = moduleNamed(model, module);
  checkNewName(name, 'node', host.nodes);
  const renamed = (part: string): string => (part === old ? name : part);
  let result = withNode(model, module, old, () => ({ name }));
  result = withModule(result, module, ({ channels }) => ({
    channels: mapEnds(channels, (node, port) => `${renamed(node)}.${port}`),
  }));
  if (isPortNode(findNode(host, old)!)) result = mapInstancePorts(result, module, renamed);
  return followPaths(model, result, module, (parts, kind) =>
    startsWithNode(parts, kind) ? [renamed(parts[0]), ...parts.slice(1)] : parts,
  );
}

/** Removes the channels at ports that a node has lost. `moved` says where the others went. */
function rewire(
  model: Model,
  module: string,
  name: string,
  moved: (port: string) => string | undefined = (port) => port,
): Model {
  const result = withModule(model, module, (host: Module) => {
    const ports = portsOf(findNode(host, name)!, model);
    const channels = mapEnds(host.channels, (node, port, side) => {
      if (node !== name) return `${node}.${port}`;
      const now = moved(port);
      return now !== undefined && ports[side].includes(now) ? `${node}.${now}` : undefined;
    });
    return { channels };
  });
  return prunePaths(result);
}

/** Sets a property, or with undefined removes it. A default value is not written down. */
export function setProperty(model: Model, module: string, name: string, property: string, value: unknown): Model {
  const old = findNode(moduleNamed(model, module), name)!;
  checkStorable(value);
  const properties = new Map(propertiesOf(old.kind));
  const isDefault = JSON.stringify(value) === JSON.stringify(properties.get(property)?.fallback);
  let node = patch(old, { [property]: isDefault ? undefined : value });
  // A rate is kept for when the mode changes back. The mode is then written down, to show that this is meant.
  if (overlookedProperties(node).some(({ choice }) => choice === property)) node = patch(old, { [property]: value });
  if (node === old) return model;
  if (property === 'module') {
    checkContainment(model, module, node);
    const params = findModule(model, value)?.params ?? {};
    node = patch(node, {
      args: nonEmpty(Object.fromEntries(Object.entries(node.args ?? {}).filter(([arg]) => Object.hasOwn(params, arg)))),
    });
  }

  const ports = portsOf(node, model);
  for (const [other, described] of properties) {
    const { type, initial, applies } = described;
    // One rewrite for each port, or none at all.
    if (type === 'rewrites' && node[other]) {
      const texts = itemPorts(described, ports).map((_, k) => (node[other] as string[])[k] ?? '');
      node = patch(node, { [other]: texts.some(Boolean) ? texts : undefined });
    }
    if (other !== property && initial !== undefined && node[other] === undefined && applies?.(node))
      node = patch(node, { [other]: initial });
  }

  const result = withModule(model, module, ({ nodes }) => ({
    nodes: revise(nodes, (each) => (each === old ? node : each)),
  }));
  if (JSON.stringify(ports) === JSON.stringify(portsOf(old, model))) return prunePaths(result);
  // A switch's last output is the one for all other packets, and its wire stays with that job.
  const [was, is] = [portsOf(old, model), ports].map(({ outputs }) => outputs[outputs.length - 1]);
  if (properties.get(property)?.type !== 'conditions') return rewire(result, module, name);
  return rewire(result, module, name, (port) => (port === was ? is : port === is ? undefined : port));
}

/** The expression with the fields of one input read from another. */
function renumbered(text: string, from: number, to: number): string {
  return tokenize(text)
    .filter((token, k, tokens) => token.type === 'name' && token.text === `i${from}` && tokens[k + 1].text === '.')
    .reduceRight((result, { start, end }) => `${result.slice(0, start)}i${to}${result.slice(end)}`, text);
}

/** Removes a condition with its port and its rewrite. The other ports keep their wires. */
export function removeCondition(model: Model, module: string, name: string, property: string, index: number): Model {
  const properties = propertiesOf(findNode(moduleNamed(model, module), name)!.kind);
  const lists = properties.filter(([other, { type }]) => other === property || type === 'rewrites');
  const without = (list: string, texts?: string[]): string[] | undefined =>
    texts
      ?.toSpliced(index, 1)
      .map((text, k) => (list === property || k < index ? text : renumbered(text, k + 2, k + 1)));
  const result = withNode(model, module, name, (node) =>
    Object.fromEntries(lists.map(([list]) => [list, without(list, node[list] as string[] | undefined)])),
  );
  const [side, gone] = lists[0][1].byInput ? ['i', index + 1] : ['o', index];
  return rewire(result, module, name, (port) => {
    const place = port.startsWith(side) ? Number(port.slice(1)) : -1;
    return place < gone ? port : place === gone ? undefined : `${side}${place - 1}`;
  });
}
