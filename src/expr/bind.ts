// From text to a checked expression in which the parameters have become constants.
import { mustGet } from '../model/maps';
import { suggestion } from '../model/names';
import { ExprError, namesIn, subexpressions } from './ast';
import type { Expr, NameExpr, RewriteSyntax } from './ast';
import { fold } from './fold';
import { parseExpression, parseRewrite } from './parse';
import { checkSort, type Sort } from './sorts';

export type Params = ReadonlyMap<string, bigint>;

interface Bound {
  readonly text: string;
  /** Where parameters were read. It is an error if a packet has a field of the same name. */
  readonly paramReads: readonly NameExpr[];
}

export interface BoundCondition extends Bound {
  readonly expr: Expr;
}

export interface BoundSet extends BoundCondition {
  readonly fields: ReadonlyMap<string, 'integer' | 'label'>;
}

export interface BoundRewrite extends Bound, RewriteSyntax {}

export function bindCount(text: string, params: Params): bigint {
  const expr = bind(parseExpression(text), 'integer', params, 1);
  if (expr.op === 'constant') return expr.value as bigint;
  const [name] = namesIn(expr);
  if (!name) throw new ExprError('This divides by 0.', expr);
  throw new ExprError(`"${name.name}" is not a parameter of this module.${suggestion(name.name, params.keys())}`, name);
}

export function bindCondition(text: string, params: Params): BoundCondition {
  const syntax = parseExpression(text);
  return { text, expr: bind(syntax, 'condition', params, 1), paramReads: paramReads(syntax, params) };
}

/** An integer that a packet's fields give. */
export function bindInteger(text: string, params: Params): BoundCondition {
  const syntax = parseExpression(text);
  return { text, expr: bind(syntax, 'integer', params, 1), paramReads: paramReads(syntax, params) };
}

export function bindSet(text: string, params: Params): BoundSet {
  const condition = bindCondition(text.trim() === '' ? 'true' : text, params);
  const fields = new Map<string, Sort>(namesIn(condition.expr).map(({ name }) => [name, 'field']));
  // A field's use settles its sort, and `a == b` passes that on, so repeat until nothing is learnt.
  let learnt = true;
  while (learnt) {
    learnt = false;
    checkSort(condition.expr, 'condition', ({ name }, wanted) => {
      if (fields.get(name) === 'field' && (wanted === 'integer' || wanted === 'label')) {
        fields.set(name, wanted);
        learnt = true;
      }
      return mustGet(fields, name);
    });
  }
  const settled = [...fields].map(([name, sort]) => [name, sort === 'label' ? 'label' : 'integer'] as const);
  return { ...condition, fields: new Map(settled) };
}

/** `inputs` is the number of packets that the rewrite may read, as `i0.field` and so on. */
export function bindRewrite(text: string, params: Params, inputs: number): BoundRewrite {
  const syntax = parseRewrite(text);
  return {
    ...syntax,
    text,
    assignments: syntax.assignments.map(({ field, value }) => ({ field, value: bind(value, 'field', params, inputs) })),
    paramReads: syntax.assignments.flatMap(({ value }) => paramReads(value, params)),
  };
}

export function changesNothing({ dropAll, drops, assignments }: RewriteSyntax): boolean {
  return !dropAll && drops.length === 0 && assignments.length === 0;
}

function isParam(name: NameExpr, params: Params): boolean {
  return name.input === undefined && params.has(name.name);
}

export function paramReads(expr: Expr, params: Params): NameExpr[] {
  return namesIn(expr).filter((name) => isParam(name, params));
}

/** `inputs` is the number of packets that it may read. */
export function bind(expr: Expr, sort: Sort, params: Params, inputs: number): Expr {
  checkSort(expr, sort, (name) => {
    if ((name.input ?? 0) >= inputs) throw new ExprError(`There is no input i${name.input} to read here.`, name);
    return isParam(name, params) ? 'integer' : 'field';
  });
  for (const part of subexpressions(expr)) {
    if (part.op === 'has' && isParam(part.arg, params))
      throw new ExprError(`"${part.arg.name}" is a parameter, and has() asks about a field.`, part.arg);
  }
  const folded = fold(expr, (name) => (isParam(name, params) ? params.get(name.name) : undefined));
  const power = subexpressions(folded).find((part) => part.op === '^');
  if (power) {
    const [name] = namesIn(power);
    if (!name) throw new ExprError('This divides by 0.', power);
    throw new ExprError(`A power needs constant operands, and "${name.name}" is not a parameter.`, name);
  }
  return folded;
}
