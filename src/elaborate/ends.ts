// The text at a channel's end, such as `r[x+1][y].in[2]:credit[v]`: a node, a port, and perhaps a member of a bundle.
import { appendTo, getOrCreate } from '../model/maps';
import { findModule, parsePort, type Model, type ModelNode, type Module, type Repeatable } from '../model/model';
import { isPortNode } from '../primitives/registry';
import { isArray } from './repeat';

/** A drawn name, and the text inside each `[…]` after it. */
export interface Reference {
  readonly name: string;
  readonly subscripts: readonly string[];
}

export interface End {
  readonly node: Reference;
  readonly port: Reference;
  readonly member?: Reference;
}

type Item = Repeatable & { readonly name: string };

/** The drawn names that one part of an end may begin with. */
interface Names {
  readonly single: ReadonlySet<string>;
  /** The longest first. */
  readonly arrays: readonly string[];
}

const NO_NAMES: Names = { single: new Set(), arrays: [] };
const knownNames = new WeakMap<readonly Item[], Names>();
const knownPorts = new WeakMap<Module, readonly ModelNode[]>();
const knownNodes = new WeakMap<Module, ReadonlyMap<string, readonly ModelNode[]>>();

function namesOf(items: readonly Item[]): Names {
  return getOrCreate(knownNames, items, () => {
    const single = new Set(items.filter((item) => !isArray(item)).map(({ name }) => name));
    const arrays = items.filter(isArray).map(({ name }) => name);
    return { single, arrays: arrays.sort((a, b) => b.length - a.length) };
  });
}

function portNodesOf(module: Module): readonly ModelNode[] {
  return getOrCreate(knownPorts, module, () => module.nodes.filter(isPortNode));
}

/** Several nodes may share a name, if their `if`s keep them apart. */
export function nodesNamed(module: Module, name: string): readonly ModelNode[] {
  const byName = getOrCreate(knownNodes, module, () => {
    const groups = new Map<string, ModelNode[]>();
    for (const node of module.nodes) appendTo(groups, node.name, node);
    return groups;
  });
  return byName.get(name) ?? [];
}

/**
 * Reads an end of a channel of that module. A name such as `bus[7:0]` is taken literally if a single item has it.
 * Undefined if the text is malformed, and never because a name is unknown.
 */
export function parseEnd(model: Model, module: Module, text: string): End | undefined {
  if (model.version === 1) return literalEnd(text);
  const node = readReference(text, namesOf(module.nodes), '.');
  if (!node?.rest) return undefined;

  const owners = nodesNamed(module, node.name);
  const inner = owners.flatMap((owner) => (owner.kind === 'instance' && findModule(model, owner.module)) || []);
  const innerPorts = inner.length === 1 ? portNodesOf(inner[0]) : inner.flatMap(portNodesOf);
  const port = readReference(node.rest, inner.length > 0 ? namesOf(innerPorts) : NO_NAMES, ':');
  if (!port) return undefined;
  if (port.rest === undefined) return { node: referenceIn(node), port: referenceIn(port) };

  const portNode = inner.length > 0 ? innerPorts.find(({ name }) => name === port.name) : owners[0];
  const members = bundleOf(model, portNode);
  const member = readReference(port.rest, members ? namesOf(members) : NO_NAMES);
  return member && { node: referenceIn(node), port: referenceIn(port), member: referenceIn(member) };
}

export function writeEnd({ node, port, member }: End): string {
  const whole = `${writeReference(node)}.${writeReference(port)}`;
  return member ? `${whole}:${writeReference(member)}` : whole;
}

export function writeReference({ name, subscripts }: Reference): string {
  return name + subscripts.map((subscript) => `[${subscript}]`).join('');
}

/** The members of a port node's bundle, as they are declared. */
export function bundleOf({ bundles = {} }: Model, node: ModelNode | undefined): readonly Item[] | undefined {
  const name = node?.bundle;
  return typeof name === 'string' && Object.hasOwn(bundles, name) ? bundles[name] : undefined;
}

function literalEnd(text: string): End {
  const { node, port } = parsePort(text);
  return { node: { name: node, subscripts: [] }, port: { name: port, subscripts: [] } };
}

interface Read extends Reference {
  /** What follows the separator, if there is one. */
  readonly rest?: string;
}

function referenceIn({ name, subscripts }: Read): Reference {
  return { name, subscripts };
}

/** Reads one reference, which ends at the separator or with the text. */
function readReference(text: string, names: Names, separator?: string): Read | undefined {
  for (let end = text.length; end > 0; end--) {
    if (end < text.length && text[end] !== separator) continue;
    const name = text.slice(0, end);
    if (names.single.has(name)) return { name, subscripts: [], rest: after(text, end) };
  }

  const name = names.arrays.find((array) => text.startsWith(`${array}[`)) ?? leadingName(text, separator);
  const subscripts: string[] = [];
  let position = name.length;
  while (text[position] === '[') {
    const close = closingBracket(text, position);
    if (close === undefined) return undefined;
    subscripts.push(text.slice(position + 1, close));
    position = close + 1;
  }
  if (name === '' || (position < text.length && text[position] !== separator)) return undefined;
  return { name, subscripts, rest: after(text, position) };
}

function after(text: string, separatorAt: number): string | undefined {
  return separatorAt < text.length ? text.slice(separatorAt + 1) : undefined;
}

function leadingName(text: string, separator?: string): string {
  let end = 0;
  while (end < text.length && text[end] !== '[' && text[end] !== separator) end++;
  return text.slice(0, end);
}

/** A subscript may hold brackets of its own, as in `[k in [0..3] ? 1 : 0]`. */
function closingBracket(text: string, open: number): number | undefined {
  let depth = 0;
  for (let position = open; position < text.length; position++) {
    if (text[position] === '[') depth++;
    if (text[position] === ']') depth--;
    if (depth === 0) return position;
  }
  return undefined;
}
