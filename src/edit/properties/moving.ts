// Assertions on state and probes that go along with nodes: into a copy, into another module, or into an array.
import { isProbe, pathsOf, propertiesIn, type Property } from '../../elaborate/writtenPaths';
import { getOrCreate } from '../../model/maps';
import type { Model, Module } from '../../model/model';
import { freshName } from '../../model/names';
import { namesOf, nonEmpty } from '../change';
import type { PathStep } from '../pathSteps';
import { stepsOf } from './following';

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
