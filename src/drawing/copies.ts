// From a drawn item to its copies and back, without expanding its module. A drawing must show a faulty model too, so
// nothing here throws: checking reports the fault.
import { countFormula } from '../elaborate/formulas';
import { TooLarge } from '../elaborate/limits';
import { copiesOf, isArray, isConditional, parseRanges, suffixOf, withIndices, type Copy } from '../elaborate/repeat';
import { defaultConstants, defaultParams, scopeOf } from '../elaborate/scope';
import { twinsNamed, unmarked } from '../elaborate/twins';
import { ExprError } from '../expr/ast';
import type { Params } from '../expr/bind';
import { getOrCreate } from '../model/maps';
import { argumentsOf, findModule, type Model, type ModelNode, type Module, type Repeatable } from '../model/model';
import { PropertyError, readCount } from '../primitives/properties';

export type Item = Repeatable & { readonly name: string };

/** The values that one index takes. Both ends count. */
export interface Extent {
  readonly index: string;
  readonly lo: bigint;
  readonly hi: bigint;
}

export const NO_INDICES: Params = new Map();
/** The copies of a larger array are never listed. */
const MAX_LISTED = 20_000n;

/** Undefined if the work meets a fault of the model. */
export function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExprError || error instanceof PropertyError || error instanceof TooLarge) return undefined;
    throw error;
  }
}

const parsedRanges = new WeakMap<Item, ReturnType<typeof parseRanges>>();

function rangesOf(item: Item): ReturnType<typeof parseRanges> {
  if (!isArray(item)) return [];
  return getOrCreate(parsedRanges, item, () => unlessFaulty(() => parseRanges(item.for ?? '')) ?? []);
}

export function indexNamesOf(item: Item): string[] {
  return rangesOf(item).map(({ index }) => index);
}

function clamp(value: bigint, { lo, hi }: Extent): bigint {
  if (value > hi) return hi < lo ? lo : hi;
  return value < lo ? lo : value;
}

/** A later range may read an earlier index, which then has the value nearest to that in `chosen`. */
export function extentsOf(item: Item, scope: Params, chosen: Params): Extent[] {
  const ranges = rangesOf(item);
  if (ranges.length === 0) return [];
  const values = new Map(scope);
  const measure = (): Extent[] =>
    ranges.map(({ index, lo, hi }) => {
      const extent = { index, lo: countFormula(lo)(values), hi: countFormula(hi)(values) };
      values.set(index, clamp(chosen.get(index) ?? extent.lo, extent));
      return extent;
    });
  return unlessFaulty(measure) ?? [];
}

function isKept(item: Item, scope: Params, indices: Params): boolean {
  if (!isConditional(item)) return true;
  return unlessFaulty(() => copiesOf({ if: item.if }, withIndices(scope, indices)))?.length !== 0;
}

function combinationsOf(extents: readonly Extent[]): bigint {
  return extents.reduce((product, { lo, hi }) => (hi < lo ? 0n : product * (hi - lo + 1n)), 1n);
}

export function scopeKey(scope: Params): string {
  return [...scope].join(' ');
}

const listed = new WeakMap<Item, { key: string; copies?: readonly Copy[] }>();

/** Undefined if the item is faulty, or has too many copies to list. */
export function listCopies(item: Item, scope: Params): readonly Copy[] | undefined {
  const key = scopeKey(scope);
  const known = listed.get(item);
  if (known?.key === key) return known.copies;
  const isSmall = combinationsOf(extentsOf(item, scope, NO_INDICES)) <= MAX_LISTED;
  const copies = isSmall ? unlessFaulty(() => copiesOf(item, scope)) : undefined;
  listed.set(item, { key, copies });
  return copies;
}

/** Undefined if the item is faulty, or if counting would take too long. */
export function countCopies(item: Item, scope: Params): number | undefined {
  const extents = extentsOf(item, scope, NO_INDICES);
  const readsOnlyScope = rangesOf(item).every(
    ({ lo, hi }) => unlessFaulty(() => [lo, hi].map((end) => countFormula(end)(scope))) !== undefined,
  );
  const isBox = extents.length > 0 && readsOnlyScope && !isConditional(item);
  return isBox ? Number(combinationsOf(extents)) : listCopies(item, scope)?.length;
}

export interface ChosenCopy extends Copy {
  /** False if the item has no copy with the chosen indices. This one is then the nearest that it has, if any. */
  readonly isExact: boolean;
}

/** An index that `chosen` lacks has its first value. */
export function chosenCopy(item: Item, scope: Params, chosen: Params): ChosenCopy {
  const extents = extentsOf(item, scope, chosen);
  const indices = new Map(extents.map((own) => [own.index, clamp(chosen.get(own.index) ?? own.lo, own)]));
  const matches = ({ indices: own }: Pick<Copy, 'indices'>): boolean =>
    [...own].every(([index, value]) => value === (chosen.get(index) ?? value));
  if (combinationsOf(extents) > 0n && isKept(item, scope, indices))
    return { indices, suffix: suffixOf(indices.values()), isExact: matches({ indices }) };

  const distanceTo = (copy: Copy): number =>
    [...copy.indices].reduce((sum, [index, value]) => sum + Math.abs(Number(value - (chosen.get(index) ?? value))), 0);
  let nearest: Copy | undefined;
  for (const copy of listCopies(item, scope) ?? [])
    if (!nearest || distanceTo(copy) < distanceTo(nearest)) nearest = copy;
  if (nearest) return { ...nearest, isExact: matches(nearest) };
  return { indices, suffix: suffixOf(indices.values()), isExact: false };
}

/** The indices of the next copy, or of the one before. After the last comes the first. */
export function neighbourCopy(item: Item, scope: Params, chosen: Params, by: 1 | -1): Params {
  const { indices, suffix } = chosenCopy(item, scope, chosen);
  const copies = listCopies(item, scope);
  if (copies)
    return copies.at((copies.findIndex((copy) => copy.suffix === suffix) + by) % copies.length)?.indices ?? indices;
  const last = extentsOf(item, scope, chosen).at(-1);
  return last
    ? new Map(indices).set(last.index, clamp((indices.get(last.index) ?? last.lo) + BigInt(by), last))
    : indices;
}

/** The copy's name in paths, traces and snapshots. */
export function nameOfCopy(item: Item, { suffix }: Pick<Copy, 'suffix'>): string {
  return unmarked(item.name) + suffix;
}

export interface FoundCopy<T> extends Copy {
  readonly item: T;
  /** As in `credit[0]`, if the name is that of a bundle's member. */
  readonly member?: string;
  /** False if the item has no such copy, as when the name is that of a whole array. */
  readonly exists: boolean;
  /** Whether the name has a value for each of the item's indices. Other settings may then make the copy. */
  readonly isComplete: boolean;
}

const LAST_SUBSCRIPT = /\[(-?\d+)\]$/;

/** The drawn item behind one part of a path, such as `q[2]` or `east[0][1]:credit[0]`. Without a scope, it goes by the text alone. */
export function findCopy<T extends Item>(
  items: readonly T[],
  name: string,
  scope = NO_INDICES,
): FoundCopy<T> | undefined {
  const found: FoundCopy<T>[] = [];
  // Names may hold brackets and colons of their own, so each reading is tried, the most literal first.
  for (let end = name.length; end > 0; end = name.lastIndexOf(':', end - 1)) {
    const member = end < name.length ? name.slice(end + 1) : undefined;
    const values: bigint[] = [];
    let stem = name.slice(0, end);
    for (;;) {
      for (const item of twinsNamed(items, stem)) found.push({ ...copyWith(item, values, scope), item, member });
      const subscript = LAST_SUBSCRIPT.exec(stem);
      if (!subscript) break;
      values.unshift(BigInt(subscript[1]));
      stem = stem.slice(0, subscript.index);
    }
  }
  const complete = found.filter(({ isComplete }) => isComplete);
  const kept = complete.filter(({ item, indices }) => isKept(item, scope, indices));
  return (
    kept.find(({ exists }) => exists) ??
    kept.at(0) ??
    complete.at(0) ??
    found.find(({ item }) => isArray(item)) ??
    found[0]
  );
}

function copyWith(item: Item, values: readonly bigint[], scope: Params): Omit<FoundCopy<Item>, 'item'> {
  const names = indexNamesOf(item);
  if (names.length !== values.length) return { indices: NO_INDICES, suffix: '', exists: false, isComplete: false };
  const indices = new Map(names.map((index, k) => [index, values[k]]));
  const extents = extentsOf(item, scope, indices);
  const isInRange = extents.every(({ lo, hi }, k) => lo <= values[k] && values[k] <= hi);
  return { indices, suffix: suffixOf(values), exists: isInRange && isKept(item, scope, indices), isComplete: true };
}

/** A module, with what its formulas read in one of its instances. */
export interface Site {
  readonly module: Module;
  readonly scope: Params;
}

/** One step on the way down to an instance: its node, and where that node stands. */
export interface PathStep extends FoundCopy<ModelNode> {
  readonly host: Site;
  readonly inner: Site;
}

export function defaultScope(model: Model, module: Module): Params {
  return scopeOf(defaultConstants(model), defaultParams(module));
}

/** The site inside one copy of an instance. Undefined if its module is unknown. */
export function siteInside(model: Model, instance: ModelNode, around: Params): Site | undefined {
  const module = findModule(model, instance.module);
  if (!module) return undefined;
  const params = defaultParams(module);
  for (const [name, count] of Object.entries(argumentsOf(instance) ?? {})) {
    const value = unlessFaulty(() => readCount(count, around, { property: 'args' }));
    if (value !== undefined && params.has(name)) params.set(name, value);
  }
  return { module, scope: scopeOf(defaultConstants(model), params) };
}

/** The steps of an instance's path, as far as the model has them. */
export function stepsOfPath(model: Model, path: string): PathStep[] {
  const top = findModule(model, model.top);
  if (!top || path === '') return [];
  const steps: PathStep[] = [];
  let host: Site = { module: top, scope: defaultScope(model, top) };
  for (const name of path.split('.')) {
    const found = findCopy(host.module.nodes, name, host.scope);
    const inner = found?.exists && siteInside(model, found.item, withIndices(host.scope, found.indices));
    if (!found || !inner) break;
    steps.push({ ...found, host, inner });
    host = inner;
  }
  return steps;
}

/** Undefined if the model has no such instance. The top module's path is empty. */
export function instanceAtPath(model: Model, path: string): Site | undefined {
  const top = findModule(model, model.top);
  if (path === '') return top && { module: top, scope: defaultScope(model, top) };
  return stepsOfPath(model, path).at(path.split('.').length - 1)?.inner;
}

/** Each index name of a module, with all the values that any of its items gives it. */
export function indicesOf({ module, scope }: Site, chosen: Params): Extent[] {
  const all = new Map<string, Extent>();
  for (const item of [...module.nodes, ...module.channels]) {
    for (const { index, lo, hi } of extentsOf(item, scope, chosen)) {
      if (hi < lo) continue;
      const known = all.get(index) ?? { lo, hi };
      all.set(index, { index, lo: lo < known.lo ? lo : known.lo, hi: hi > known.hi ? hi : known.hi });
    }
  }
  return [...all.values()];
}

/** With a value for each index name of the module, within its range. */
export function settledIndices(site: Site, chosen: Params): Params {
  const own = indicesOf(site, chosen).map((own) => [own.index, clamp(chosen.get(own.index) ?? own.lo, own)] as const);
  return new Map([...chosen, ...own]);
}
