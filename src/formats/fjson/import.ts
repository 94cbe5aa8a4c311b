// Imports the flat networks of xmas-designer. See docs/importing.md.

import { InputError } from '../../model/errors';
import { FORMAT_VERSION, type Model, type ModelNode } from '../../model/model';
import { expressionOf, readComponents } from './components';
import { isObject } from './json';
import { describeAssumptions, type Assumptions } from './notes';
import { placementOf } from './placement';
import { propertiesOf } from './properties';
import { readVocabulary } from './vocabulary';
import { channelsOf, nodeNamer } from './wiring';

export function isFjson(json: unknown): boolean {
  return isObject(json) && Object.hasOwn(json, 'NETWORK');
}

/** `name` is the stem of the file. The notes tell users what had to be assumed. */
export function importFjson(json: unknown, name: string): { model: Model; notes: string[] } {
  if (!isObject(json)) throw new InputError('An xmas-designer network must be an object with a NETWORK list.');
  const assumptions: Assumptions = new Set();
  const components = readComponents(json.NETWORK);
  const vocabulary = readVocabulary(json.PACKET_TYPE, Array.from(components.values(), expressionOf));
  const nameOf = nodeNamer(components, assumptions);
  const nodes = Array.from(components.values(), (component): ModelNode => ({
    name: nameOf(component.id),
    kind: component.type.kind,
    ...propertiesOf(component, vocabulary, assumptions),
    ...placementOf(component, assumptions),
  }));
  const top = name.replaceAll('.', '_') || 'main';
  const modules = [{ name: top, nodes, channels: channelsOf(components, nameOf) }];
  return {
    model: { format: 'garland', version: FORMAT_VERSION, title: name, top, modules },
    notes: describeAssumptions(assumptions),
  };
}
