// The names that the expressions of nodes and assertions read.
import { ExprError, namesIn, type NameExpr } from '../expr/ast';
import { parseExpression, parseRewrite } from '../expr/parse';
import { tokenize } from '../expr/tokens';
import { isInstance, type Channel, type Count, type ModelNode, type Module } from '../model/model';
import type { PropertyType } from '../primitives/properties';
import { propertiesOf } from '../primitives/registry';
import { patch, revise } from './change';

type Substitute = (name: string) => string | undefined;

const EXPRESSIONS: readonly PropertyType[] = ['count', 'emit', 'init', 'condition', 'conditions'];
const REWRITES: readonly PropertyType[] = ['rewrite', 'rewrites'];

function bareNames(text: string, isRewrite: boolean): NameExpr[] {
  try {
    const roots = isRewrite ? parseRewrite(text).assignments.map(({ value }) => value) : [parseExpression(text)];
    return roots.flatMap(namesIn).filter(({ input }) => input === undefined);
  } catch (error) {
    if (error instanceof ExprError) return [];
    throw error;
  }
}

function substitute(text: string, isRewrite: boolean, replace: Substitute): string {
  return bareNames(text, isRewrite).reduceRight((result, { name, start, end }) => {
    const value = replace(name);
    if (value === undefined) return result;
    // A name's span takes in any parentheses around it, and those stay: they may be all that separates it from a keyword.
    const own = text.slice(start, end);
    const atomic = own === name && (/^i0\./.test(value) || tokenize(value).length === 2 || own === text.trim());
    return result.slice(0, start) + (atomic ? value : `(${value})`) + result.slice(end);
  }, text);
}

function converter(replace: Substitute): (value: unknown, type: PropertyType) => unknown {
  return function convert(value, type): unknown {
    if (Array.isArray(value))
      return type === 'conditions' || type === 'rewrites' ? value.map((text) => convert(text, type)) : value;
    if (typeof value !== 'string' || ![...EXPRESSIONS, ...REWRITES].includes(type)) return value;
    const text = substitute(value, REWRITES.includes(type), replace);
    const takesNumbers = type === 'count' || type === 'init';
    const becameNumber = text !== value && /^-?\d{1,15}$/.test(text);
    return takesNumbers && becameNumber ? Number(text) : text;
  };
}

/** Replaces the parameters that a count reads. */
export function substituteInCount(count: Count | undefined, replace: Substitute): Count | undefined {
  return converter(replace)(count, 'count') as Count | undefined;
}

/** Replaces the parameters or fields that a channel's assertions read by name. */
export function substituteInAssertions(channel: Channel, replace: Substitute): Channel {
  if (!channel.assert) return channel;
  const convert = converter(replace);
  const assert = revise(channel.assert, (assertion) =>
    patch(assertion, {
      maxWait: substituteInCount(assertion.maxWait, replace),
      carries: convert(assertion.carries, 'conditions') as string | undefined,
    }),
  );
  return patch(channel, { assert });
}

/** Replaces the parameters or fields that a node reads by name. An expression that does not parse stays as it is. */
export function substituteNames(node: ModelNode, replace: Substitute): ModelNode {
  const convert = converter(replace);
  if (!isInstance(node)) {
    const properties = propertiesOf(node.kind).map(([name, { type }]) => [name, convert(node[name], type)]);
    return patch(node, Object.fromEntries(properties));
  }
  const args = Object.entries(node.args ?? {});
  const converted = args.map(([name, value]) => [name, convert(value, 'count')]);
  return converted.every(([, value], k) => value === args[k][1])
    ? node
    : { ...node, args: Object.fromEntries(converted) };
}

/** How a node that moves into a module must write a field's name, so that it is not taken for a parameter there. */
export function asField(name: string, { params = {} }: Module): string | undefined {
  return Object.hasOwn(params, name) ? `i0.${name}` : undefined;
}

/** The parameters and fields that nodes and channels read by their bare names. */
export function namesReadBy(items: readonly (ModelNode | Channel)[]): Set<string> {
  const read = new Set<string>();
  const note: Substitute = (name) => {
    read.add(name);
    return undefined;
  };
  for (const item of items) {
    if ('kind' in item) substituteNames(item, note);
    else substituteInAssertions(item, note);
  }
  return read;
}

/** Those of `params` that nodes and channels read. */
export function paramsReadBy(
  items: readonly (ModelNode | Channel)[],
  params: Readonly<Record<string, number>> = {},
): Record<string, number> {
  const read = namesReadBy(items);
  return Object.fromEntries(Object.entries(params).filter(([name]) => read.has(name)));
}
