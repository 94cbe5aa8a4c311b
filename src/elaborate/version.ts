// A document stays at version 1 until it first uses something of version 2, and never goes back.
import { getOrCreate } from '../model/maps';
import type { Model, ModelNode, Repeatable } from '../model/model';
import { propertiesOf } from '../primitives/registry';

type JsonPath = readonly (string | number)[];

const DECLARATIONS = ['constants', 'types', 'bundles'] as const;
const REPEATING = ['for', 'if'] as const;

/** Where the model first uses something that version 1 lacks. */
export function firstUseOfVersion2(model: Model): JsonPath | undefined {
  const declared = DECLARATIONS.find((key) => model[key] !== undefined);
  if (declared) return [declared];
  for (const [m, { nodes, channels, origin }] of model.modules.entries()) {
    if (origin) return ['modules', m, 'origin'];
    for (const [k, node] of nodes.entries()) {
      const key = repeatingKey(node) ?? drawingKey(node) ?? newProperty(node);
      if (key) return ['modules', m, 'nodes', k, key];
    }
    for (const [k, channel] of channels.entries()) {
      const key = repeatingKey(channel) ?? drawingKey(channel);
      if (key) return ['modules', m, 'channels', k, key];
      for (const [item, assertion] of (channel.assert ?? []).entries()) {
        const inner = repeatingKey(assertion);
        if (inner) return ['modules', m, 'channels', k, 'assert', item, inner];
      }
    }
  }
  return undefined;
}

/** The model itself, unless it has come to need version 2. */
export function withVersionNeeded(model: Model): Model {
  return model.version === 1 && firstUseOfVersion2(model) ? { ...model, version: 2 } : model;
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
