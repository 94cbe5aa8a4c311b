// The names that the texts of nodes, channels, assertions and probes read: constants, parameters and fields.
// An item's own indices are none of these. They hide any other name, and are neither listed nor replaced.
import { parseEnd, writeEnd, type Reference } from '../elaborate/ends';
import { isProbe, mapPathSubscripts, mapWrittenPaths, maskPaths, propertiesIn } from '../elaborate/writtenPaths';
import type { Property } from '../elaborate/writtenPaths';
import { ExprError, namesIn, type NameExpr } from '../expr/ast';
import { parseExpressions, parseRewrite } from '../expr/parse';
import { tokenize } from '../expr/tokens';
import { drawnMachine, isMachine, type MachineRule } from '../model/machine';
import {
  isInstance,
  type Assertion,
  type Channel,
  type Count,
  type Model,
  type ModelNode,
  type Module,
  type Repeatable,
} from '../model/model';
import type { PropertyType } from '../primitives/properties';
import { propertiesOf } from '../primitives/registry';
import { EditError, nonEmpty, patch, revise } from './change';
import { reviseValues } from './declarations/records';
import { pathExists } from './pathSteps';
import { kindOf, mapProperties } from './properties/following';
import { indicesOf, type Range } from './ranges';

/** Gives the text that takes a name's place, or undefined if the name stays. */
export type Substitute = (name: string) => string | undefined;

const COUNTS: readonly PropertyType[] = ['count', 'ports', 'init'];
const EXPRESSIONS: readonly PropertyType[] = [...COUNTS, 'emit', 'integer', 'condition', 'conditions'];
const REWRITES: readonly PropertyType[] = ['rewrite', 'rewrites'];

/** Rules and probes name their inputs in their own ways. Which input is meant does not matter here. */
export const anyInput = (): number => 0;

function bareNames(text: string, isRewrite = false): NameExpr[] {
  try {
    const roots = isRewrite
      ? parseRewrite(text, anyInput).assignments.map(({ value }) => value)
      : parseExpressions(text, anyInput);
    return roots.flatMap(namesIn).filter(({ input }) => input === undefined);
  } catch (error) {
    if (error instanceof ExprError) return [];
    throw error;
  }
}

export function namesInText(text: string): string[] {
  return bareNames(text).map(({ name }) => name);
}

/** A text that does not parse stays as it is. */
export function substituteInText(text: string, replace: Substitute, isRewrite = false): string {
  return substituteAt(bareNames(text, isRewrite), text, replace);
}

function substituteAt(names: readonly NameExpr[], text: string, replace: Substitute): string {
  return names.reduceRight((result, { name, start, end }) => {
    const value = replace(name);
    if (value === undefined) return result;
    // A name's span takes in any parentheses around it, and those stay: they may be all that separates it from a keyword.
    const own = text.slice(start, end);
    const atomic =
      own === name &&
      (/^[\p{L}\d_]+\.[\p{L}\d_]+$/u.test(value) || tokenize(value).length === 2 || own === text.trim());
    return result.slice(0, start) + (atomic ? value : `(${value})`) + result.slice(end);
  }, text);
}

function convert(value: unknown, type: PropertyType, replace: Substitute): unknown {
  if (Array.isArray(value))
    return type === 'conditions' || type === 'rewrites' ? value.map((text) => convert(text, type, replace)) : value;
  if (typeof value !== 'string' || ![...EXPRESSIONS, ...REWRITES].includes(type)) return value;
  const text = substituteInText(value, replace, REWRITES.includes(type));
  const becameNumber = text !== value && /^-?\d{1,15}$/.test(text);
  return COUNTS.includes(type) && becameNumber ? Number(text) : text;
}

export function substituteInCount(count: Count | undefined, replace: Substitute): Count | undefined {
  return convert(count, 'count', replace) as Count | undefined;
}

/** Leaves the item's indices alone, and refuses a replacement that one of them would capture. */
function outsideIndices(item: Repeatable, replace: Substitute): Substitute {
  const indices = indicesOf(item);
  if (indices.length === 0) return replace;
  return (name) => {
    const value = indices.includes(name) ? undefined : replace(name);
    const captured = value && namesInText(value).find((read) => indices.includes(read));
    if (captured) throw new EditError(`"${captured}" is already an index, in "${item.for}". Rename that first.`);
    return value;
  };
}

function inRanges(item: Repeatable, replace: Substitute): Repeatable {
  return { for: item.for && substituteInText(item.for, replace), if: item.if && substituteInText(item.if, replace) };
}

/** Replaces names in `for` and `if` alone, as a bundle's member has them. */
export function substituteInRanges<T extends Repeatable>(item: T, replace: Substitute): T {
  return substituteInMemberWithIndices(item, outsideIndices(item, replace));
}

/** A rule has no `i0`: it says that a name is a field by its input's name. A variable cannot be told apart at all. */
function inRule(machine: ModelNode, rule: MachineRule, outer: Substitute): MachineRule {
  const [input] = [...(rule.take ?? []), ...(rule.peek ?? [])];
  const replace: Substitute = (name) => {
    const value = outer(name);
    const isOwn = name === 'state' || Object.hasOwn(drawnMachine(machine).vars, name);
    if (value !== `i0.${name}`) return isOwn ? undefined : value;
    if (isOwn)
      throw new EditError(
        `The machine "${machine.name}" reads its own "${name}", and here that name is taken. Rename one of them first.`,
      );
    return input && `${input}.${name}`;
  };
  return patch(rule, {
    when: rule.when && substituteInText(rule.when, replace),
    send: rule.send && reviseValues(rule.send, (text) => substituteInText(text, replace, true)),
    set: rule.set && substituteInText(rule.set, replace, true),
  });
}

function inMachine(node: ModelNode, replace: Substitute): ModelNode {
  const { vars, rules } = drawnMachine(node);
  const counted = reviseValues(vars, (variable) =>
    patch(variable, {
      max: substituteInCount(variable.max, replace),
      bits: substituteInCount(variable.bits, replace),
      init: variable.labels ? variable.init : substituteInCount(variable.init, replace),
    }),
  );
  return patch(node, {
    vars: node.vars && counted,
    rules: node.rules && revise(rules, (rule) => inRule(node, rule, replace)),
  });
}

function inNode(node: ModelNode, replace: Substitute): ModelNode {
  const ranged = patch(isMachine(node) ? inMachine(node, replace) : node, { ...inRanges(node, replace) });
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

/** Replaces a property's own indices too. The module is needed to tell a subscript from a part of a name. */
export function substituteInPropertyWithIndices<T extends Property>(
  model: Model,
  module: Module,
  item: T,
  replace: Substitute,
): T {
  const inText = (text: string | undefined): string | undefined => text && substituteInText(text, replace);
  const property: Property = mapWrittenPaths(patch<Property>(item, inRanges(item, replace)), (written) => {
    if (!written.path.includes('[') || pathExists(model, written.path, kindOf(written), module)) return written;
    return { ...written, path: mapPathSubscripts(written.path, (text) => substituteInText(text, replace)) };
  });
  if (!isProbe(property)) {
    const { always } = property;
    const names = bareNames(maskPaths(always)).filter(({ start, end }) => !always.slice(start, end).includes('.'));
    return patch(property, { always: substituteAt(names, always, replace) }) as T;
  }
  return patch(property, {
    startWhen: inText(property.startWhen),
    endWhen: inText(property.endWhen),
    key: inText(property.key),
    check: inText(property.check),
    max: substituteInCount(property.max, replace),
    within: substituteInCount(property.within, replace),
  }) as T;
}

function substituteInProperty<T extends Property>(model: Model, module: Module, item: T, replace: Substitute): T {
  return substituteInPropertyWithIndices(model, module, item, outsideIndices(item, replace));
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
