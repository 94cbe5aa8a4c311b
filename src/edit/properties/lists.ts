// Edits of a module's assertions on state and probes. They go by position, since two with opposite `if`s may share a name.
import { writeReference } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import { isProbe, propertiesIn, type Property, type PropertyList } from '../../elaborate/writtenPaths';
import { isIdentifier } from '../../expr/tokens';
import { drawnMachine, isMachine } from '../../model/machine';
import type { Model, ModelNode, Module, StateAssertion } from '../../model/model';
import { freshName } from '../../model/names';
import { checkStorable, EditError, moduleNamed, namesOf, nonEmpty, patch, withModule } from '../change';
import { checkNewName } from '../nodes';
import { followPaths, prunePaths } from '../paths';
import { indicesOf } from '../ranges';

export interface PropertyPlace {
  readonly module: string;
  readonly list: PropertyList;
  readonly item: number;
}

export function listOf(module: Module, list: PropertyList): readonly Property[] {
  return module[list] ?? [];
}

/** Reports and expectations name a property by a path, as they do a channel, so the two must not be confused. */
function namesakes(module: Module): { name: string }[] {
  return [...propertiesIn(module), ...module.channels];
}

/** Adds it under its own name, or a free one like it. */
export function addProperty(model: Model, module: string, property: Property): { model: Model; place: PropertyPlace } {
  const host = moduleNamed(model, module);
  const list = isProbe(property) ? 'probes' : 'assert';
  const named = { ...property, name: freshName(property.name, namesOf(namesakes(host))) };
  const old = listOf(host, list);
  return {
    model: withModule({ ...model, version: 2 }, module, () => ({ [list]: [...old, named] })),
    place: { module, list, item: old.length },
  };
}

function propertyAt(model: Model, { module, list, item }: PropertyPlace): Property {
  const property = listOf(moduleNamed(model, module), list).at(item);
  if (!property) throw new EditError('That assertion or probe is gone.');
  return property;
}

/** Sets parts of a property, and removes those set to undefined. */
export function changeProperty(model: Model, place: PropertyPlace, changes: Partial<Property>): Model {
  const { module, list, item } = place;
  const old = propertyAt(model, place);
  Object.values(changes).forEach(checkStorable);
  const property = patch(old, changes);
  const changed = withModule(model, module, (host) => ({ [list]: listOf(host, list).with(item, property) }));
  return indicesOf(property).length === indicesOf(old).length ? changed : prunePaths(changed);
}

export function renameProperty(model: Model, place: PropertyPlace, name: string): Model {
  const old = propertyAt(model, place).name;
  if (name === old) return model;
  checkNewName(name, 'assertion, probe or channel', namesakes(moduleNamed(model, place.module)));
  return followPaths(model, changeProperty(model, place, { name }), place.module, ([first, ...rest]) => [
    first.kind === 'property' && first.name === old ? { ...first, name } : first,
    ...rest,
  ]);
}

export function removeProperty(model: Model, { module, list, item }: PropertyPlace): Model {
  return prunePaths(withModule(model, module, (host) => ({ [list]: nonEmpty(listOf(host, list).toSpliced(item, 1)) })));
}

/** Something to start from, about each copy of a machine or a queue. */
export function assertionOn(node: ModelNode): StateAssertion {
  const name = unmarked(node.name);
  if (!isIdentifier(name))
    throw new EditError(`A condition cannot name "${name}". Rename it to a word of letters, digits and _ first.`);
  const always = `${writeReference({ name, subscripts: indicesOf(node) })}.${firstCondition(node)}`;
  return patch<StateAssertion>({ name: `${name}_ok`, always }, { for: node.for, if: node.if });
}

function firstCondition(node: ModelNode): string {
  if (!isMachine(node)) return 'count <= 1';
  const { states, vars } = drawnMachine(node);
  const [first] = Object.entries(vars);
  if (states.length > 1 || !first) return `state != '${states.at(-1)}'`;
  const [variable, { labels }] = first;
  return labels ? `${variable} != '${labels.at(-1)}'` : `${variable} <= 1`;
}
