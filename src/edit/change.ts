// What all edits share. An edit is a pure function that keeps the identity of whatever it does not change.
import { unmarked } from '../elaborate/twins';
import { findModule, findNode, type Channel, type Model, type ModelNode, type Module } from '../model/model';

/** An edit that cannot be made. Its message is for users. */
export class EditError extends Error {}

/** Things in one module. Notes and frames go by their index. */
export interface Selection {
  readonly nodes: ReadonlySet<string>;
  readonly channels: ReadonlySet<string>;
  readonly notes: ReadonlySet<number>;
  readonly frames: ReadonlySet<number>;
}

export type SelectionLists = {
  readonly [Kind in keyof Selection]?: Selection[Kind] extends Iterable<infer T> ? Iterable<T> : never;
};

export function selectionOf({ nodes, channels, notes, frames }: SelectionLists = {}): Selection {
  return { nodes: new Set(nodes), channels: new Set(channels), notes: new Set(notes), frames: new Set(frames) };
}

export function sizeOf({ nodes, channels, notes, frames }: Selection): number {
  return nodes.size + channels.size + notes.size + frames.size;
}

export function everythingIn({ nodes, channels, notes = [], frames = [] }: Module): Selection {
  return selectionOf({
    nodes: namesOf(nodes),
    channels: namesOf(channels),
    notes: notes.keys(),
    frames: frames.keys(),
  });
}

/** An edit's result, with what should be selected after it. */
export interface Edited {
  readonly model: Model;
  readonly selection: Selection;
  /** What the user should be told, and a comparison of the two models would not show. */
  readonly remarks?: readonly string[];
}

/** JSON has no NaN or Infinity, so a file that held one would not open again. */
export function checkStorable(value: unknown): void {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new EditError('This is not a number.');
}

export function namesOf(items: readonly { readonly name: string }[]): Set<string> {
  return new Set(items.map(({ name }) => name));
}

/** The names that a new item must avoid, so as not to become the twin of one of these. */
export function takenNames(items: readonly { readonly name: string }[]): Set<string> {
  return new Set(items.flatMap(({ name }) => [name, unmarked(name)]));
}

/** Like `map`, but drops what becomes undefined, and gives the same array if nothing changes. */
export function revise<T>(items: readonly T[], change: (item: T, index: number) => T | undefined): readonly T[] {
  const revised = items.map(change).filter((item) => item !== undefined);
  return revised.length === items.length && revised.every((item, k) => item === items[k]) ? items : revised;
}

/** Sets properties, and removes those set to undefined. Gives the same object if nothing changes. */
export function patch<T extends object>(object: T, changes: Partial<T>): T {
  const same = (a: unknown, b: unknown): boolean =>
    a === b ||
    (Array.isArray(a) && Array.isArray(b) && a.length === b.length && a.every((item, k) => same(item, b[k])));
  if (Object.entries(changes).every(([key, value]) => same(object[key as keyof T], value))) return object;
  const entries = Object.entries({ ...object, ...changes });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined)) as T;
}

export function nonEmpty<T extends object>(collection: T | undefined): T | undefined {
  return collection && Object.keys(collection).length > 0 ? collection : undefined;
}

export function moduleNamed(model: Model, name: string): Module {
  const module = findModule(model, name);
  if (!module) throw new EditError(`There is no module "${name}".`);
  return module;
}

export function nodeNamed(module: Module, name: string): ModelNode {
  const node = findNode(module, name);
  if (!node) throw new EditError(`There is no node "${name}".`);
  return node;
}

export function channelNamed(module: Module, name: string): Channel {
  const channel = module.channels.find((candidate) => candidate.name === name);
  if (!channel) throw new EditError(`There is no channel "${name}".`);
  return channel;
}

export function withModule(model: Model, name: string, change: (module: Module) => Partial<Module>): Model {
  return patch(model, {
    modules: revise(model.modules, (module) => (module.name === name ? patch(module, change(module)) : module)),
  });
}

export function channelAt(module: Module, end: string): Channel | undefined {
  return module.channels.find(({ from, to }) => from === end || to === end);
}
