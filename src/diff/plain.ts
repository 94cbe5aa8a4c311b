// Items in the form in which they are compared: a default that is written out counts as left out.
import { getOrCreate } from '../model/maps';
import { argumentsOf, findModule, isInstance, type Model, type ModelNode, type Module } from '../model/model';
import { propertiesOf } from '../primitives/registry';
import type { Subject } from './changes';

export type Fields = Readonly<Record<string, unknown>>;

/** What a missing property means. A node has those of its kind too. */
export const DEFAULTS: Readonly<Partial<Record<Subject, Fields>>> = {
  model: { title: '', description: '', watch: 'sources', technology: {} },
  module: { description: '' },
  member: { reverse: false },
  clock: { phase: 0, dualEdge: false },
  node: { rotate: 0, flip: false, unfolded: false },
  channel: { via: [], assert: [], unfolded: false },
  scenario: { seed: 1 },
  expectation: { about: '', set: {}, warmup: 0 },
  'wave row': { compact: false, radix: 'decimal' },
};

/** A value as JSON, whatever the order of its keys. */
export function canonical(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value) ?? 'undefined';
  if (Array.isArray(value)) return `[${value.map(canonical).join()}]`;
  const fields = value as Fields;
  const keys = Object.keys(fields).filter((key) => fields[key] !== undefined);
  const parts = keys.sort().map((key) => `${JSON.stringify(key)}:${canonical(fields[key])}`);
  return `{${parts.join()}}`;
}

/** Users choose some keys, so `constructor` may be one. */
export function own(fields: object | undefined, key: string): unknown {
  return fields && Object.hasOwn(fields, key) ? (fields as Fields)[key] : undefined;
}

export function without<T extends object>(item: T, keys: readonly string[]): T {
  return Object.fromEntries(Object.entries(item).filter(([key]) => !keys.includes(key))) as T;
}

export function withoutDefaults<T extends object>(item: T, defaults: Fields = {}): T {
  const isStated = ([key, value]: [string, unknown]): boolean =>
    value !== undefined && !(Object.hasOwn(defaults, key) && canonical(value) === canonical(defaults[key]));
  return Object.fromEntries(Object.entries(item).filter(isStated)) as T;
}

const defaultsByKind = new Map<string, Fields>();

export function defaultsOfKind(kind: string): Fields {
  return getOrCreate(defaultsByKind, kind, () => {
    const fallbacks = propertiesOf(kind).map(([name, { fallback }]) => [name, fallback]);
    return { ...DEFAULTS.node, ...Object.fromEntries(fallbacks) };
  });
}

export function plainNode(model: Model, host: Module, node: ModelNode): ModelNode {
  const firstClock = host.name === model.top ? model.clocks?.[0]?.name : undefined;
  // Where stating a property is an error, stating its default is one too.
  const forbidden = propertiesOf(node.kind).filter(([, { conflict, applies }]) => conflict && !applies?.(node));
  const defaults = without(
    { ...defaultsOfKind(node.kind), clock: firstClock, args: {} },
    forbidden.map(([name]) => name),
  );
  if (!isInstance(node)) return withoutDefaults(node, defaults);
  const args = withoutDefaults(argumentsOf(node) ?? {}, findModule(model, node.module)?.params);
  return withoutDefaults({ ...node, args }, defaults);
}
