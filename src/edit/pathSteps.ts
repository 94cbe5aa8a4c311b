// A path such as `r[2][0].link[1]:credit[0]`, read as steps through the drawn items.
import { isArray } from '../elaborate/repeat';
import { defaultConstants, scopeOf } from '../elaborate/scope';
import { twinsNamed, unmarked } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import { argumentsOf, findModule, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import { defaultScope, truthOf, valueOf } from './arrays/algebra';
import { substituteInText } from './formulas';
import { indicesOf } from './ranges';

export type PathKind = 'node' | 'channel';

export interface PathStep {
  readonly kind: PathKind;
  /** The drawn item's name. If there is no such item, the whole part of the path. */
  readonly name: string;
  readonly indices: readonly number[];
  /** As in `credit[0]`. */
  readonly member?: string;
  /** The module that the item is in. Missing if there is no such item. */
  readonly module?: Module;
}

interface Found<Item> {
  readonly item: Item;
  readonly indices: readonly number[];
  readonly member?: string;
}

/** The items that a part of a path can name. A copy counts even beyond its range, which settings may widen. */
function candidates<Item extends ModelNode | Channel>(
  model: Model,
  items: readonly Item[],
  part: string,
): Found<Item>[] {
  const found: Found<Item>[] = twinsNamed(items, part)
    .filter((item) => !isArray(item))
    .map((item) => ({ item, indices: [] }));
  if (model.version === 1) return found;
  for (const { index: end } of part.matchAll(/[[:]/g)) {
    const match = /^((?:\[-?\d+\])*)(?::(.+))?$/.exec(part.slice(end));
    if (!match) continue;
    const indices = (match[1].match(/-?\d+/g) ?? []).map(Number);
    const named = twinsNamed(items, part.slice(0, end)).filter((item) => indicesOf(item).length === indices.length);
    found.push(...named.map((item) => ({ item, indices, member: match.at(2) })));
  }
  return found;
}

function scopeOfCopy({ item, indices }: Found<ModelNode | Channel>, scope: Params): Params {
  return new Map([...scope, ...indicesOf(item).map((index, k) => [index, BigInt(indices[k])] as const)]);
}

function isKept(found: Found<ModelNode | Channel>, scope: Params): boolean {
  const own = scopeOfCopy(found, scope);
  return truthOf(substituteInText(found.item.if || 'true', (name) => own.get(name)?.toString())) === true;
}

function scopeInside(model: Model, inner: Module, instance: ModelNode, outer: Params): Params {
  const args = argumentsOf(instance) ?? {};
  const params = Object.entries(inner.params ?? {}).map(([name, fallback]) => {
    const given = Object.hasOwn(args, name) ? valueOf(String(args[name]), outer) : undefined;
    return [name, BigInt(given ?? fallback)] as const;
  });
  return scopeOf(defaultConstants(model), new Map(params));
}

export function readPath(model: Model, path: string, lastKind: PathKind): PathStep[] {
  const parts = path.split('.');
  let module = findModule(model, model.top);
  let scope: Params = module ? defaultScope(model, module) : new Map();
  return parts.map((part, k) => {
    const kind = k === parts.length - 1 ? lastKind : 'node';
    const here = module;
    const items: readonly (ModelNode | Channel)[] = here?.[kind === 'node' ? 'nodes' : 'channels'] ?? [];
    const all = candidates(model, items, part);
    const found = all.length > 1 ? (all.find((each) => isKept(each, scope)) ?? all[0]) : all.at(0);
    module = undefined;
    if (!found) return { kind, name: part, indices: [] };
    const { item, indices, member } = found;
    if ('kind' in item) {
      module = findModule(model, item.module);
      if (module && model.version > 1) scope = scopeInside(model, module, item, scopeOfCopy(found, scope));
    }
    return { kind, name: item.name, indices, member, module: here };
  });
}

export function writePath(steps: readonly PathStep[]): string {
  const written = steps.map(({ name, indices, member }) => {
    const copy = unmarked(name) + indices.map((index) => `[${index}]`).join('');
    return member === undefined ? copy : `${copy}:${member}`;
  });
  return written.join('.');
}
