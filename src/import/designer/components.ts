// Reads the NETWORK list and checks its shape.

import { InputError } from '../../model/errors';
import { suggestion } from '../../model/names';
import { within } from '../format';
import { checkKeys, isAbsent, isObject, type JsonObject } from '../json';

export interface ComponentType {
  readonly kind: 'source' | 'sink' | 'queue' | 'function' | 'fork' | 'join' | 'switch' | 'merge' | 'composite';
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  /** The key of the setting that holds its expression. */
  readonly expression?: string;
}

export interface Component {
  readonly id: string;
  readonly type: ComponentType;
  readonly outs: readonly unknown[];
  readonly settings: JsonObject;
  readonly pos: unknown;
  /** The file of a composite. */
  readonly subnetwork?: string;
  /** Whether the source or sink must be connected where it is a composite's port. */
  readonly required: boolean;
}

const TYPES = new Map<string, ComponentType>([
  ['source', { kind: 'source', inputs: [], outputs: ['o'], expression: 'init_types' }],
  ['sink', { kind: 'sink', inputs: ['i'], outputs: [] }],
  ['queue', { kind: 'queue', inputs: ['i'], outputs: ['o'] }],
  ['function', { kind: 'function', inputs: ['i'], outputs: ['o'], expression: 'function' }],
  ['xfork', { kind: 'fork', inputs: ['i'], outputs: ['o0', 'o1'] }],
  ['join', { kind: 'join', inputs: ['i0', 'i1'], outputs: ['o'] }],
  ['xswitch', { kind: 'switch', inputs: ['i'], outputs: ['o0', 'o1'], expression: 'function' }],
  ['merge', { kind: 'merge', inputs: ['i0', 'i1'], outputs: ['o'] }],
  ['composite', { kind: 'composite', inputs: [], outputs: [] }],
]);
/** Workcraft's export leaves out the x. */
const OTHER_SPELLINGS = new Map([
  ['fork', 'xfork'],
  ['switch', 'xswitch'],
]);

const KEYS = ['id', 'type', 'outs', 'fields', 'pos', 'subnetwork', 'required', 'external'];
const SETTINGS = ['size', 'init', 'init_types', 'function'];

export function placeOf(id: string, property: string): string {
  return `Component "${id}", ${property}`;
}

export function componentError(id: string, property: string, cause: string): InputError {
  return new InputError(`${placeOf(id, property)}: ${cause}`);
}

/** The components by id, in the order of the file. */
export function readComponents(network: unknown, skipped: Set<string>): Map<string, Component> {
  if (!Array.isArray(network)) throw new InputError('NETWORK must be a list of components.');
  const components = new Map<string, Component>();
  for (const [index, entry] of network.entries()) {
    const component = readComponent(entry, index, skipped);
    if (components.has(component.id)) {
      throw new InputError(`NETWORK[${index}]: the id "${component.id}" is already in use.`);
    }
    components.set(component.id, component);
  }
  return components;
}

/** The text of a component's expression, which is empty if it has none. */
export function expressionOf({ id, type, settings }: Component): string {
  if (type.expression === undefined) return '';
  const text = settings[type.expression] ?? '';
  if (typeof text !== 'string') throw componentError(id, type.expression, 'must be text.');
  return text;
}

function readComponent(entry: unknown, index: number, skipped: Set<string>): Component {
  if (!isObject(entry)) throw new InputError(`NETWORK[${index}]: a component must be an object.`);
  within(`NETWORK[${index}]`, () => checkKeys(entry, KEYS, skipped));
  const { id, pos, subnetwork } = entry;
  if (typeof id !== 'string' || id === '') throw new InputError(`NETWORK[${index}]: the id must be non-empty text.`);
  const type = readType(id, entry.type);
  const outs = entry.outs ?? [];
  if (!Array.isArray(outs)) throw componentError(id, 'outs', 'must be a list.');
  const settings = readSettings(id, entry.fields);
  within(placeOf(id, 'fields'), () => checkKeys(settings, SETTINGS, skipped));
  const component = {
    id,
    type,
    outs,
    settings,
    pos,
    required: !['0', 'false'].includes(JSON.stringify(entry.required ?? 1).replaceAll('"', '')),
  };
  if (type.kind !== 'composite') return component;
  if (typeof subnetwork !== 'string' || subnetwork === '') throw componentError(id, 'subnetwork', 'must name a file.');
  return { ...component, subnetwork };
}

function readType(id: string, name: unknown): ComponentType {
  if (typeof name !== 'string') throw componentError(id, 'type', 'must be text, such as "queue".');
  const word = name.trim().toLowerCase();
  const type = TYPES.get(OTHER_SPELLINGS.get(word) ?? word);
  if (!type) {
    const hint = suggestion(name, TYPES.keys()) || ` The types are ${[...TYPES.keys()].join(', ')}.`;
    throw componentError(id, 'type', `"${name}" is unknown.${hint}`);
  }
  return type;
}

function readSettings(id: string, fields: unknown): JsonObject {
  if (isAbsent(fields)) return {};
  const settings: unknown = Array.isArray(fields) ? (fields[0] ?? {}) : undefined;
  if (!isObject(settings)) throw componentError(id, 'fields', 'must be a list that holds an object.');
  return settings;
}
