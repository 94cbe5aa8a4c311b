// A document stays at version 1 until it first uses something of version 2, and never goes back.
import { tokenize } from '../expr/tokens';
import { getOrCreate } from '../model/maps';
import type { Box, Model, ModelNode, Packet, Repeatable } from '../model/model';
import { isWideInteger } from '../model/values';
import type { PropertyType } from '../primitives/properties';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';

type JsonPath = readonly (string | number)[];

const DECLARATIONS = ['constants', 'types', 'bundles', 'generator', 'sweeps'] as const;
const MODULE_KEYS = ['origin', 'assert', 'probes'] as const;
const EXPECTATION_KEYS = ['assertions', 'probes'] as const;
const REPEATING = ['for', 'if'] as const;

/** Where the model first uses something that version 1 lacks. */
export function firstUseOfVersion2(model: Model): JsonPath | undefined {
  const declared = DECLARATIONS.find((key) => model[key] !== undefined);
  if (declared) return [declared];
  for (const [m, module] of model.modules.entries()) {
    const { nodes, channels } = module;
    const added = MODULE_KEYS.find((key) => module[key] !== undefined);
    if (added) return ['modules', m, added];
    for (const [k, node] of nodes.entries()) {
      const key = newKind(node) ?? repeatingKey(node) ?? drawingKey(node) ?? newProperty(node);
      if (key) return ['modules', m, 'nodes', k, key];
      const value = newValueIn(node);
      if (value) return ['modules', m, 'nodes', k, ...value];
    }
    for (const [k, channel] of channels.entries()) {
      const key = repeatingKey(channel) ?? drawingKey(channel);
      if (key) return ['modules', m, 'channels', k, key];
      for (const [item, assertion] of (channel.assert ?? []).entries()) {
        const inner = repeatingKey(assertion);
        if (inner) return ['modules', m, 'channels', k, 'assert', item, inner];
        if (asksHas(assertion.carries)) return ['modules', m, 'channels', k, 'assert', item, 'carries'];
      }
    }
  }
  for (const [k, expectation] of (model.expect ?? []).entries()) {
    const key = EXPECTATION_KEYS.find((own) => expectation[own] !== undefined);
    if (key) return ['expect', k, key];
  }
  return wideIntegerInRuns(model);
}

/** The model itself, unless it has come to need version 2. */
export function withVersionNeeded(model: Model): Model {
  return model.version === 1 && firstUseOfVersion2(model) ? { ...model, version: 2 } : model;
}

function newKind({ kind }: ModelNode): string | undefined {
  return PRIMITIVES.get(kind)?.since === 2 ? 'kind' : undefined;
}

function repeatingKey(item: Repeatable): string | undefined {
  return REPEATING.find((key) => item[key] !== undefined);
}

function drawingKey({ unfolded }: { readonly unfolded?: boolean }): string | undefined {
  return unfolded === undefined ? undefined : 'unfolded';
}

const newProperties = new Map<string, { added: string[]; portCounts: string[] }>();

/** In version 1 a number of ports is a plain number. */
function newProperty(node: ModelNode): string | undefined {
  const { added, portCounts } = getOrCreate(newProperties, node.kind, () => {
    const properties = propertiesOf(node.kind);
    return {
      added: properties.filter(([, { since }]) => since === 2).map(([name]) => name),
      portCounts: properties.filter(([, { type }]) => type === 'ports').map(([name]) => name),
    };
  });
  return added.find((name) => node[name] !== undefined) ?? portCounts.find((name) => typeof node[name] === 'string');
}

const WITH_EXPRESSIONS: readonly PropertyType[] = ['emit', 'rewrite', 'rewrites', 'condition', 'conditions'];
const WITH_PACKETS: readonly PropertyType[] = ['emit', 'init'];
/** Nodes never change, and a list of packets can be long. */
const nodesWithoutNewValues = new WeakSet<ModelNode>();

/** Where a node has a wide integer, or asks `has`. */
function newValueIn(node: ModelNode): JsonPath | undefined {
  if (nodesWithoutNewValues.has(node)) return undefined;
  for (const [name, { type }] of propertiesOf(node.kind)) {
    const value = node[name];
    if (value === undefined) continue;
    if (WITH_EXPRESSIONS.includes(type) && asksHas(value)) return [name];
    const inner = WITH_PACKETS.includes(type) && Array.isArray(value) && wideIntegerIn(value as Packet[]);
    if (inner) return [name, ...inner];
  }
  nodesWithoutNewValues.add(node);
  return undefined;
}

function asksHas(texts: unknown): boolean {
  if (Array.isArray(texts)) return texts.some(asksHas);
  if (typeof texts !== 'string' || !texts.includes('has')) return false;
  const tokens = tokenize(texts);
  return tokens.some(({ type, text }, k) => type === 'name' && text === 'has' && tokens[k + 1].text === '(');
}

/** The position and the field of the first wide integer. */
function wideIntegerIn(list: readonly (Packet | Box)[]): JsonPath | undefined {
  for (const [k, fields] of list.entries()) {
    const name = Object.keys(fields).find((field) => [fields[field]].flat().some(isWideInteger));
    if (name !== undefined) return [k, name, 'int'];
  }
  return undefined;
}

function wideIntegerInRuns({ scenario, expect = [] }: Model): JsonPath | undefined {
  const forced = wideIntegerIn(scenario?.forced?.map(({ packet }) => packet ?? {}) ?? []);
  if (forced) return ['scenario', 'forced', forced[0], 'packet', ...forced.slice(1)];
  for (const [k, expectation] of expect.entries()) {
    for (const key of ['packets', 'types'] as const) {
      for (const [channel, list] of Object.entries<readonly (Packet | Box)[]>(expectation[key] ?? {})) {
        const inner = wideIntegerIn(list);
        if (inner) return ['expect', k, key, channel, ...inner];
      }
    }
  }
  return undefined;
}
