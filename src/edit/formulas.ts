// The names that the texts of nodes, channels, assertions and probes read: constants, parameters and fields.
// An item's own indices are none of these. They hide any other name, and are neither listed nor replaced.
import { parseEnd, writeEnd, type Reference } from '../elaborate/ends';
import { propertiesIn, type Property } from '../elaborate/writtenPaths';
import { isMachine } from '../model/machine';
import {
  isInstance,
  type Assertion,
  type Channel,
  type Model,
  type ModelNode,
  type Module,
  type Repeatable,
} from '../model/model';
import { propertiesOf } from '../primitives/registry';
import { nonEmpty, patch, revise } from './change';
import { mapProperties } from './properties/following';
import { substituteInProperty } from './properties/formulas';
import { indicesOf, type Range } from './ranges';
import { substituteInMachine } from './ruleFormulas';
import {
  convert,
  inRanges,
  outsideIndices,
  substituteInCount,
  substituteInText,
  type Substitute,
} from './substitution';

export { substituteInPropertyWithIndices } from './properties/formulas';
export { anyInput, namesInText, substituteInCount, substituteInText, type Substitute } from './substitution';

/** Replaces names in `for` and `if` alone, as a bundle's member has them. */
export function substituteInRanges<T extends Repeatable>(item: T, replace: Substitute): T {
  return substituteInMemberWithIndices(item, outsideIndices(item, replace));
}

function inNode(node: ModelNode, replace: Substitute): ModelNode {
  const ranged = patch(isMachine(node) ? substituteInMachine(node, replace) : node, { ...inRanges(node, replace) });
  if (!isInstance(node)) {
    const properties = propertiesOf(node.kind).map(([name, { type }]) => [name, convert(ranged[name], type, replace)]);
    return patch(ranged, Object.fromEntries(properties));
  }
  const args = Object.entries(node.args ?? {});
  const converted = args.map(([name, value]) => [name, convert(value, 'count', replace)]);
  const isSame = converted.every(([, value], k) => value === args[k][1]);
  return isSame ? ranged : { ...ranged, args: Object.fromEntries(converted) };
}

export function substituteNames(node: ModelNode, replace: Substitute): ModelNode {
  return inNode(node, outsideIndices(node, replace));
}

/** Replaces a node's own indices too. */
export function substituteWithIndices(node: ModelNode, replace: Substitute): ModelNode {
  return inNode(node, replace);
}

export function substituteInAssertion(assertion: Assertion, outer: Substitute): Assertion {
  return substituteInAssertionWithIndices(assertion, outsideIndices(assertion, outer));
}

function inEnd(model: Model, module: Module, text: string, replace: Substitute): string {
  const end = text.includes('[') && parseEnd(model, module, text);
  if (!end) return text;
  const inReference = ({ name, subscripts }: Reference): Reference => ({
    name,
    subscripts: subscripts.map((subscript) => substituteInText(subscript, replace)),
  });
  return writeEnd({
    node: inReference(end.node),
    port: inReference(end.port),
    member: end.member && inReference(end.member),
  });
}

/** Replaces a channel's own indices too. */
export function substituteInChannelWithIndices(
  model: Model,
  module: Module,
  channel: Channel,
  replace: Substitute,
): Channel {
  return patch(channel, {
    ...inRanges(channel, replace),
    from: inEnd(model, module, channel.from, replace),
    to: inEnd(model, module, channel.to, replace),
    assert: channel.assert && revise(channel.assert, (assertion) => substituteInAssertion(assertion, replace)),
  });
}

/** The module is needed to tell a subscript from a part of a name such as `bus[7:0]`. */
export function substituteInChannel(model: Model, module: Module, channel: Channel, replace: Substitute): Channel {
  return substituteInChannelWithIndices(model, module, channel, outsideIndices(channel, replace));
}

/** Replaces names in all of a module's items, those of its parameters too. */
export function substituteInModule(model: Model, module: Module, replace: Substitute): Module {
  const stated = mapProperties(module, (property) => substituteInProperty(model, module, property, replace));
  return patch(stated, {
    nodes: revise(module.nodes, (node) => substituteNames(node, replace)),
    channels: revise(module.channels, (channel) => substituteInChannel(model, module, channel, replace)),
  });
}

/** How a node that moves into a module must write a field's name, so that it is not taken for a parameter there. */
export function asField(name: string, { params = {} }: Module): string | undefined {
  return Object.hasOwn(params, name) ? `i0.${name}` : undefined;
}

/** The names that a substitution is asked about. */
export function namesAskedBy(substitution: (replace: Substitute) => unknown): Set<string> {
  const read = new Set<string>();
  substitution((name) => {
    read.add(name);
    return undefined;
  });
  return read;
}

/** Whatever in a module can read a name. */
export type Reader = ModelNode | Channel | Property;

export function readersIn(module: Module): Reader[] {
  return [...module.nodes, ...module.channels, ...propertiesIn(module)];
}

/** The constants, parameters and fields that a module reads by their bare names, or only those items of it. */
export function namesReadIn(model: Model, module: Module, items: readonly Reader[] = readersIn(module)): Set<string> {
  return namesAskedBy((note) => {
    for (const item of items) {
      if ('kind' in item) substituteNames(item, note);
      else if ('from' in item) substituteInChannel(model, module, item, note);
      else substituteInProperty(model, module, item, note);
    }
  });
}

/** The module's parameters that those items of it read. */
export function paramsReadIn(model: Model, module: Module, items: readonly Reader[]): Module['params'] {
  const read = namesReadIn(model, module, items);
  return nonEmpty(Object.fromEntries(Object.entries(module.params ?? {}).filter(([name]) => read.has(name))));
}

/** The indices of all of a module's items. No constant or parameter may have one of these names. */
export function indicesIn(module: Module): Set<string> {
  const assertions = module.channels.flatMap((channel) => channel.assert ?? []);
  return new Set([...readersIn(module), ...assertions].flatMap(indicesOf));
}

export function substituteInRange({ index, first, last }: Range, replace: Substitute): Range {
  return { index, first: substituteInText(first, replace), last: substituteInText(last, replace) };
}

/** Replaces names in `for` and `if` alone, the item's own indices too. */
export function substituteInMemberWithIndices<T extends Repeatable>(item: T, replace: Substitute): T {
  return patch(item, inRanges(item, replace) as Partial<T>);
}

/** Replaces an assertion's own indices too. */
export function substituteInAssertionWithIndices(assertion: Assertion, replace: Substitute): Assertion {
  return patch(assertion, {
    ...inRanges(assertion, replace),
    maxWait: substituteInCount(assertion.maxWait, replace),
    carries: assertion.carries && substituteInText(assertion.carries, replace),
  });
}
