// Assertions on state and probes that go along with nodes: into a copy, into another module, or into an array.
import { isProbe, pathsOf, propertiesIn, type Property } from '../../elaborate/writtenPaths';
import { getOrCreate } from '../../model/maps';
import type { Model, Module } from '../../model/model';
import { freshName } from '../../model/names';
import { isSame } from '../arrays/algebra';
import { namesOf, nonEmpty } from '../change';
import type { PathStep } from '../pathSteps';
import { readRanges, writeRanges, type Range } from '../ranges';
import { stepsOf } from './following';

export const MARKED = Number.MIN_SAFE_INTEGER;

type Lists = Pick<Module, 'assert' | 'probes'>;

export function asLists(properties: readonly Property[]): Lists {
  return {
    assert: nonEmpty(properties.filter((property) => 'always' in property)),
    probes: nonEmpty(properties.filter(isProbe)),
  };
}

/** For each path of a property: the item of its own module at which the path begins. */
export function firstStepsOf(model: Model, module: Module, property: Property): PathStep[] {
  return pathsOf(property).map((written) => stepsOf(model, module, written)[0]);
}

/** Each path's first step, in which just that index of the property has the value `MARKED`. */
export function firstStepsMarking(model: Model, module: Module, property: Property, index: string): PathStep[] {
  const standIn = (formula: string): number => (isSame(formula, index) ? MARKED : MARKED + 1);
  return pathsOf(property).map((written) => stepsOf(model, module, written, standIn)[0]);
}

/**
 * An index that counts the copies of an array keeps reaching its ends, when the array's range moves from `old` to `range`.
 * `moves` has that range's position in each such array.
 */
export function withRangeMoved<T extends Property>(
  model: Model,
  module: Module,
  property: T,
  moves: Readonly<Record<'node' | 'channel', ReadonlyMap<string, number>>>,
  old: Range,
  range: Range,
): T {
  const counts = (index: string): boolean =>
    firstStepsMarking(model, module, property, index).some(
      ({ kind, name, indices }) => indices[moves[kind === 'node' ? 'node' : 'channel'].get(name) ?? -1] === MARKED,
    );
  const ranges = readRanges(property) ?? [];
  if (!ranges.some(({ index }) => counts(index))) return property;
  const moved = ranges.map((own) => {
    const bound = (end: 'first' | 'last'): string =>
      counts(own.index) && isSame(own[end], old[end]) ? range[end] : own[end];
    return { index: own.index, first: bound('first'), last: bound('last') };
  });
  return { ...property, for: writeRanges(moved) };
}

/** The properties of a module that speak only of `part` of it. */
export function propertiesWithin(model: Model, module: Module, part: Module): Property[] {
  const nodes = namesOf(part.nodes);
  const channels = namesOf(part.channels);
  return propertiesIn(module).filter((property) => {
    const steps = firstStepsOf(model, module, property);
    return steps.length > 0 && steps.every(({ kind, name }) => (kind === 'node' ? nodes : channels).has(name));
  });
}

/** By their own names, those that properties get in `host`. Those that share a name go on sharing one. */
export function freshPropertyNames(host: Module, properties: readonly Property[]): Map<string, string> {
  const present = namesOf(propertiesIn(host));
  const taken = new Set([...present, ...namesOf(properties)]);
  const names = new Map<string, string>();
  for (const { name } of properties)
    taken.add(getOrCreate(names, name, () => (present.has(name) ? freshName(name, taken) : name)));
  return names;
}

/** The host's lists with those properties added, under free names. */
export function withProperties(host: Module, properties: readonly Property[]): Lists {
  if (properties.length === 0) return {};
  const names = freshPropertyNames(host, properties);
  const added = properties.map((property) => ({ ...property, name: names.get(property.name) ?? property.name }));
  return asLists([...propertiesIn(host), ...added]);
}
