// Replacing the bare names in one formula.
import { ExprError, namesIn, type NameExpr } from '../expr/ast';
import { parseExpressions, parseRewrite } from '../expr/parse';
import { tokenize } from '../expr/tokens';
import type { Count, Repeatable } from '../model/model';
import type { PropertyType } from '../primitives/properties';
import { EditError } from './change';
import { indicesOf } from './ranges';

/** Gives the text that takes a name's place, or undefined if the name stays. */
export type Substitute = (name: string) => string | undefined;

const COUNTS: readonly PropertyType[] = ['count', 'ports', 'init'];
const EXPRESSIONS: readonly PropertyType[] = [...COUNTS, 'emit', 'integer', 'condition', 'conditions'];
const REWRITES: readonly PropertyType[] = ['rewrite', 'rewrites'];

/** Rules and probes name their inputs in their own ways. Which input is meant does not matter here. */
export const anyInput = (): number => 0;

export function bareNames(text: string, isRewrite = false): NameExpr[] {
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

export function substituteAt(names: readonly NameExpr[], text: string, replace: Substitute): string {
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

export function convert(value: unknown, type: PropertyType, replace: Substitute): unknown {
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
export function outsideIndices(item: Repeatable, replace: Substitute): Substitute {
  const indices = indicesOf(item);
  if (indices.length === 0) return replace;
  return (name) => {
    const value = indices.includes(name) ? undefined : replace(name);
    const captured = value && namesInText(value).find((read) => indices.includes(read));
    if (captured) throw new EditError(`"${captured}" is already an index, in "${item.for}". Rename that first.`);
    return value;
  };
}

export function inRanges(item: Repeatable, replace: Substitute): Repeatable {
  return { for: item.for && substituteInText(item.for, replace), if: item.if && substituteInText(item.if, replace) };
}
