// A model as a tree in which every item and property has a path, so that one merge serves them all.
import { canonical, type Fields } from '../../diff/plain';
import type { Model } from '../../model/model';

export type Path = readonly string[];

/** Anything else in a tree is a value that changes only as a whole. */
export class Branch {
  constructor(
    readonly children: Map<string, unknown>,
    readonly isList: boolean,
    /** Whether the model leaves it out for as long as it is empty. */
    readonly isImplied = false,
  ) {}
}

type Reader = (value: unknown) => unknown;
const whole: Reader = (value) => value;

/** `parts` has the properties that are branches themselves, and `rest` reads the others. */
function record(parts: Readonly<Record<string, Reader>> = {}, rest = whole): Reader {
  return (value) => {
    const stated = Object.entries((value ?? {}) as Fields).filter(([, part]) => part !== undefined);
    const children = new Map(stated.map(([key, part]) => [key, Object.hasOwn(parts, key) ? part : rest(part)]));
    for (const [key, read] of Object.entries(parts)) children.set(key, read(children.get(key)));
    return new Branch(children, false, value === undefined);
  };
}

function list(read = whole): Reader {
  return (value) => {
    const children = new Map<string, unknown>();
    for (const item of (value ?? []) as Fields[]) {
      let key = String(item.name ?? item.label ?? item.text ?? canonical(item));
      while (children.has(key)) key += ' ';
      children.set(key, read(item));
    }
    return new Branch(children, true, value === undefined);
  };
}

export const treeOf = record({
  constants: record(),
  types: record({}, record()),
  bundles: record({}, list()),
  modules: list(
    record({
      params: record(),
      nodes: list(record({ args: record() })),
      channels: list(record({ assert: list() })),
      assert: list(record()),
      probes: list(record()),
      notes: list(),
      frames: list(),
    }),
  ),
}) as (model: Model) => Branch;

export function valueOf(tree: unknown): unknown {
  if (!(tree instanceof Branch)) return tree;
  const isLeftOut = (part: unknown): boolean => part instanceof Branch && part.isImplied && part.children.size === 0;
  const entries = [...tree.children].filter(([, part]) => !isLeftOut(part));
  if (tree.isList) return entries.map(([, part]) => valueOf(part));
  return Object.fromEntries(entries.map(([key, part]) => [key, valueOf(part)]));
}

export function partAt(tree: unknown, path: Path): unknown {
  return path.reduce((part, key) => (part instanceof Branch ? part.children.get(key) : undefined), tree);
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || canonical(valueOf(a)) === canonical(valueOf(b));
}

/** A side is undefined if it has nothing there. */
export interface Difference {
  readonly path: Path;
  readonly before?: unknown;
  readonly after?: unknown;
  /** If only the order of a branch's children differs: their keys, in the new order. */
  readonly order?: readonly string[];
}

export function* differencesOf(before: unknown, after: unknown, path: Path = []): Generator<Difference> {
  // A node of another kind is another node.
  const areAlike = before instanceof Branch && after instanceof Branch;
  if (!areAlike || (path.at(-2) === 'nodes' && before.children.get('kind') !== after.children.get('kind'))) {
    if (!isSame(before, after)) yield { path, before, after };
    return;
  }
  const keys = [...new Set([...before.children.keys(), ...after.children.keys()])];
  for (const key of keys) yield* differencesOf(before.children.get(key), after.children.get(key), [...path, key]);
  // The order of nodes gives that of the ports, and the order of a type's fields is their layout.
  const isOrdered = path.length === 2 ? path[0] !== 'modules' : path.length === 3 && path[2] === 'nodes';
  const order = [...after.children.keys()];
  if (isOrdered && keys.filter((key) => after.children.has(key)).some((key, k) => key !== order[k]))
    yield { path, order };
}

/** Puts those that `order` lists in that order, in the places that they have between them. */
function reordered(children: Map<string, unknown>, order: readonly string[]): [string, unknown][] {
  const listed = new Set(order);
  const waiting = order.filter((key) => children.has(key)).reverse();
  const keys = [...children.keys()].map((key) => (listed.has(key) ? (waiting.pop() ?? key) : key));
  return keys.map((key) => [key, children.get(key)]);
}

/** A difference within something that the model lacks is passed over. */
export function withDifferences(model: Model, differences: readonly Difference[]): Model {
  const tree = treeOf(model);
  for (const { path, after } of differences.filter(({ order }) => !order)) {
    const parent = partAt(tree, path.slice(0, -1));
    if (!(parent instanceof Branch)) continue;
    if (after === undefined) parent.children.delete(path[path.length - 1]);
    else parent.children.set(path[path.length - 1], valueOf(after));
  }
  for (const { path, order } of differences) {
    const branch = order && partAt(tree, path);
    if (!order || !(branch instanceof Branch)) continue;
    const entries = reordered(branch.children, order);
    branch.children.clear();
    for (const [key, part] of entries) branch.children.set(key, part);
  }
  return valueOf(tree) as Model;
}
