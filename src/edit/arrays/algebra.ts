// Formulas put together as text, in the way that a person would write them.
import { countFormula } from '../../elaborate/formulas';
import { defaultConstants, defaultParams, scopeOf } from '../../elaborate/scope';
import { ExprError, type Expr } from '../../expr/ast';
import type { Params } from '../../expr/bind';
import { fold } from '../../expr/fold';
import { parseExpression } from '../../expr/parse';
import type { Count, Model, Module } from '../../model/model';
import type { Range } from '../ranges';

const FACTORS = ['constant', 'name', '^'];
const TERMS = [...FACTORS, '*', '/', '%'];
const SUMS = [...TERMS, '+', '-'];

export function unlessFaulty<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExprError) return undefined;
    throw error;
  }
}

const parsed = (text: string): Expr | undefined => unlessFaulty(() => parseExpression(text));

/** What the module's formulas read when nothing is set from outside. */
export function defaultScope(model: Model, module: Module): Params {
  return scopeOf(defaultConstants(model), defaultParams(module));
}

/** Undefined if it is faulty, or reads a name that the scope lacks. */
export function valueOf(text: string, scope: Params = new Map()): number | undefined {
  return unlessFaulty(() => Number(countFormula(parseExpression(text))(scope)));
}

/** A formula that reads no name becomes its value. */
export function simplified(text: string): string {
  return String(valueOf(text) ?? text);
}

export function asCount(text: string): Count {
  return valueOf(text) ?? text;
}

export function isSame(a = '', b = ''): boolean {
  return a.replace(/\s/g, '') === b.replace(/\s/g, '');
}

/** In parentheses, unless its outermost operator is one of those. */
function operand(text: string, tight: readonly string[]): string {
  return tight.includes(parsed(text)?.op ?? '') ? text : `(${text})`;
}

/** As in `N` for `N-1` and 1. */
export function shifted(text: string, by: number): string {
  const value = valueOf(text);
  if (value !== undefined) return String(value + by);
  if (by === 0) return text;
  const tail = /^(.*\S)\s*([+-])\s*(\d+)\s*$/s.exec(text);
  const expr = parsed(text);
  const endsInNumber = (expr?.op === '+' || expr?.op === '-') && expr.right.op === 'constant';
  if (tail && endsInNumber && parsed(tail[1])) return shifted(tail[1], by + Number(tail[2] + tail[3]));
  return `${operand(text, SUMS)}${by < 0 ? '-' : '+'}${Math.abs(by)}`;
}

export function sum(a: string, b: string): string {
  const [left, right] = [a, b].map((text) => valueOf(text));
  if (right !== undefined) return shifted(a, right);
  if (left !== undefined) return shifted(b, left);
  return `${operand(a, SUMS)}+${operand(b, SUMS)}`;
}

export function difference(a: string, b: string): string {
  const right = valueOf(b);
  return right === undefined ? `${operand(a, SUMS)}-${operand(b, TERMS)}` : shifted(a, -right);
}

export function product(a: string, b: string): string {
  if (a === '0' || b === '1') return a;
  if (b === '0' || a === '1') return b;
  return simplified(`${operand(a, TERMS)}*${operand(b, FACTORS)}`);
}

export function remainder(a: string, b: string): string {
  return `${operand(a, FACTORS)} % ${operand(b, FACTORS)}`;
}

export function comparison(a: string, operator: '==' | '<' | '>', b: string): string {
  return `${operand(a, SUMS)} ${operator} ${operand(b, SUMS)}`;
}

export function membership(value: string, { first, last }: Range): string {
  return `${operand(value, SUMS)} in [${first}..${last}]`;
}

export function lengthOf({ first, last }: Range): string {
  return difference(shifted(last, 1), first);
}

export function sameBounds(a: Range, b: Range): boolean {
  return isSame(a.first, b.first) && isSame(a.last, b.last);
}

/** Numbers the combinations of some indices from 0, with the last one changing fastest. */
export function numbering(ranges: readonly Range[]): { number: string; count: string } {
  let number = '0';
  let count = '1';
  for (const range of ranges) {
    number = sum(product(number, lengthOf(range)), difference(range.index, range.first));
    count = product(count, lengthOf(range));
  }
  return { number, count };
}

/** The parts that `&&` joins. */
export function conjuncts(condition = ''): string[] {
  const text = condition.trim();
  const expr = parsed(text);
  if (expr?.op !== '&&') return text === '' ? [] : [text];
  return [expr.left, expr.right].flatMap(({ start, end }) => conjuncts(text.slice(start, end)));
}

/** Undefined if it reads a name. */
export function truthOf(condition: string): boolean | undefined {
  const folded = unlessFaulty(() => fold(parseExpression(condition), () => undefined));
  return folded?.op === 'constant' && typeof folded.value === 'boolean' ? folded.value : undefined;
}

/** Undefined if nothing is left to ask. */
export function allOf(conditions: readonly (string | undefined)[]): string | undefined {
  const asked = conditions.flatMap((text) => conjuncts(text)).filter((text) => truthOf(text) !== true);
  const distinct = asked.filter((text, k) => asked.findIndex((other) => isSame(other, text)) === k);
  if (distinct.length <= 1) return distinct[0];
  const isLoose = (text: string): boolean => {
    const expr = parsed(text);
    return (
      (expr?.op === '||' || expr?.op === '?') && !(text.startsWith('(') && expr.op === '||' && expr.left.start > 0)
    );
  };
  return distinct.map((text) => (isLoose(text) ? `(${text})` : text)).join(' && ');
}

export function negation(condition: string): string {
  return `!(${condition})`;
}

export function anyOf(conditions: readonly (string | undefined)[]): string | undefined {
  if (conditions.length === 1) return conditions[0];
  const isComplete = conditions.some((a) => !a || conditions.some((b) => isSame(b, negation(a))));
  return isComplete ? undefined : conditions.map((text) => `(${text})`).join(' || ');
}
