// Twins are drawn items that share a name, as an array and a single item may, or two with opposite `if`s.
// The editor knows items by name, so in its memory each later twin has an invisible mark after its name, and so has each
// end that means it. Opening adds the marks, and writing and compiling drop them. Paths never have them.
import { appendTo, getOrCreate } from '../model/maps';
import { findModule, type Channel, type Model, type ModelNode, type Module, type Repeatable } from '../model/model';
import { isPortNode, portsOf } from '../primitives/registry';
import { parseEnd, writeEnd, type Reference } from './ends';
import { isArray } from './repeat';

const MARK = '\u2063';

type Item = Repeatable & { readonly name: string };

/** A name or an end as users read it, and as the file has it. */
export function unmarked(text: string): string {
  return text.replaceAll(MARK, '');
}

/** The name under which one more item called `name` can stand beside those that are `taken`. */
export function twinName(name: string, taken: { has(name: string): boolean }): string {
  let marked = unmarked(name);
  while (taken.has(marked)) marked += MARK;
  return marked;
}

const groups = new WeakMap<readonly Item[], Map<string, Item[]>>();

/** The items that the file calls by this name. */
export function twinsNamed<T extends Item>(items: readonly T[], name: string): readonly T[] {
  const byName = getOrCreate(groups, items, () => {
    const all = new Map<string, Item[]>();
    for (const item of items) appendTo(all, unmarked(item.name), item);
    return all;
  });
  return (byName.get(name) ?? []) as T[];
}

/** The model itself, if no two items in a module have the same name, marks included. */
export function withTwinsMarked(model: Model): Model {
  if (model.version === 1) return model;
  const named = model.modules.map((module) => withItems(module, markNames(module.nodes), markNames(module.channels)));
  if (named.every((module, k) => module === model.modules[k])) return model;

  const marked = { ...model, modules: named };
  const modules = named.map((module, k) => {
    const markEnd = (channel: Channel, text: string): string => {
      const end = parseEnd(model, model.modules[k], text);
      const node = end && likeliest(twinsNamed(module.nodes, end.node.name), end.node, channel, end.port);
      if (!end || !node) return text;
      const inner = findModule(marked, node.module)?.nodes ?? [];
      const port = likeliest(twinsNamed(inner, end.port.name).filter(isPortNode), end.port, channel);
      const portName = port?.name ?? end.port.name;
      return writeEnd({ ...end, node: { ...end.node, name: node.name }, port: { ...end.port, name: portName } });
    };
    const channels = module.channels.map((channel) => ({
      ...channel,
      from: markEnd(channel, channel.from),
      to: markEnd(channel, channel.to),
    }));
    return { ...module, channels };
  });
  return { ...model, modules };

  /** A wire that serves several twins is drawn to the first. */
  function likeliest(
    twins: readonly ModelNode[],
    { subscripts }: Reference,
    channel: Channel,
    port?: Reference,
  ): ModelNode | undefined {
    const hasPort = (node: ModelNode): boolean => {
      const { inputs, outputs } = portsOf(node, model);
      return [...inputs, ...outputs].some((name) => name === port?.name || name === `${port?.name}0`);
    };
    const tests = [
      (node: ModelNode) => isArray(node) === subscripts.length > 0,
      hasPort,
      (node: ModelNode) => withoutSpaces(node.if) === withoutSpaces(channel.if),
    ];
    let left = twins;
    for (const test of tests) if (left.some(test)) left = left.filter(test);
    return left[0];
  }
}

function withoutSpaces(text = ''): string {
  return text.replace(/\s/g, '');
}

function markNames<T extends Item>(items: readonly T[]): readonly T[] {
  const taken = new Set(items.map(({ name }) => name));
  if (taken.size === items.length) return items;
  const seen = new Set<string>();
  return mapKeeping(items, (item) => {
    const name = seen.has(item.name) ? twinName(item.name, taken) : item.name;
    seen.add(name);
    taken.add(name);
    return name === item.name ? item : { ...item, name };
  });
}

const plainModules = new WeakMap<Module, Module>();

/** The model as its file has it. That is the model itself, if it has no marks. */
export function withoutMarks(model: Model): Model {
  if (model.version === 1) return model;
  const modules = mapKeeping(model.modules, (module) => getOrCreate(plainModules, module, () => unmarkModule(module)));
  return modules === model.modules ? model : { ...model, modules };
}

function unmarkModule(module: Module): Module {
  const nodes = mapKeeping(module.nodes, (node) =>
    node.name.includes(MARK) ? { ...node, name: unmarked(node.name) } : node,
  );
  const channels = mapKeeping(module.channels, (channel) => {
    const { name, from, to } = channel;
    if (![name, from, to].some((text) => text.includes(MARK))) return channel;
    return { ...channel, name: unmarked(name), from: unmarked(from), to: unmarked(to) };
  });
  return withItems(module, nodes, channels);
}

function withItems(module: Module, nodes: Module['nodes'], channels: Module['channels']): Module {
  return nodes === module.nodes && channels === module.channels ? module : { ...module, nodes, channels };
}

/** Like `map`, but gives the same array if nothing changes. */
function mapKeeping<T>(items: readonly T[], change: (item: T) => T): readonly T[] {
  const changed = items.map(change);
  return changed.every((item, k) => item === items[k]) ? items : changed;
}
