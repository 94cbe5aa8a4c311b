// The syntax trees of expressions and rewrites.
import type { Operator, Range } from './integers';

/** Offsets into an expression's text; `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Arithmetic = Operator | '^';
export type Comparison = '==' | '!=' | '<' | '<=' | '>' | '>=';
/** A bigint is an integer and a string is a label. */
export type Constant = bigint | string | boolean;

/** A parameter or a field. `input` is set when the text says `i1.name`. */
interface Name {
  readonly op: 'name';
  readonly name: string;
  readonly input?: number;
  /** Only from `parseWithPaths`, for a name with dots or indices. `name` is then all of its text. */
  readonly path?: readonly PathStep[];
}

/** The part of a path between two dots, as in `cache[a]`. Its span is that of the name alone. */
export interface PathStep extends Span {
  readonly name: string;
  readonly indices: readonly Expr[];
}

export type Expr = Span &
  (
    | { readonly op: 'constant'; readonly value: Constant }
    | Name
    | { readonly op: Arithmetic; readonly left: Expr; readonly right: Expr }
    | { readonly op: Comparison; readonly left: Expr; readonly right: Expr }
    | { readonly op: '&&' | '||'; readonly left: Expr; readonly right: Expr }
    | { readonly op: '!'; readonly arg: Expr }
    /** Whether the packet has the field. */
    | { readonly op: 'has'; readonly arg: NameExpr }
    /** The word at an address of a memory. No text stands for it: a memory makes it of its reads. */
    | { readonly op: 'word'; readonly arg: Expr; readonly range: Range }
    | { readonly op: '?'; readonly test: Expr; readonly yes: Expr; readonly no: Expr }
    | { readonly op: 'between'; readonly arg: Expr; readonly lo: Expr; readonly hi: Expr }
    | { readonly op: 'among'; readonly arg: Expr; readonly items: readonly (bigint | string)[] }
    | {
        readonly op: 'with';
        readonly arg: Expr;
        readonly renames: ReadonlyMap<string, string>;
        readonly fallback?: string;
      }
  );

export type NameExpr = Span & Name;

export interface Assignment {
  readonly field: string;
  readonly value: Expr;
}

export interface RewriteSyntax {
  readonly dropAll: boolean;
  readonly drops: readonly string[];
  readonly assignments: readonly Assignment[];
}

export class ExprError extends Error {
  readonly span: Span;

  constructor(message: string, { start, end }: Span) {
    super(message);
    this.span = { start, end };
  }
}

export function operands(expr: Expr): Expr[] {
  if (expr.op === '?') return [expr.test, expr.yes, expr.no];
  if (expr.op === 'between') return [expr.arg, expr.lo, expr.hi];
  if ('left' in expr) return [expr.left, expr.right];
  return 'arg' in expr ? [expr.arg] : [];
}

/** The expression and everything in it, in reading order. */
export function subexpressions(expr: Expr, found: Expr[] = []): Expr[] {
  found.push(expr);
  for (const operand of operands(expr)) subexpressions(operand, found);
  return found;
}

export function namesIn(expr: Expr): NameExpr[] {
  return subexpressions(expr).filter((part) => part.op === 'name');
}

/** The expression with a name replaced. Nothing is folded, and constants stay the same objects. */
export function withName(expr: Expr, name: string, replace: (read: NameExpr) => Expr): Expr {
  const inner = (part: Expr): Expr => withName(part, name, replace);
  if (expr.op === 'name') return expr.name === name ? replace(expr) : expr;
  if (expr.op === 'constant' || expr.op === 'has') return expr;
  if (expr.op === '?') return { ...expr, test: inner(expr.test), yes: inner(expr.yes), no: inner(expr.no) };
  if (expr.op === 'between') return { ...expr, arg: inner(expr.arg), lo: inner(expr.lo), hi: inner(expr.hi) };
  return 'arg' in expr
    ? { ...expr, arg: inner(expr.arg) }
    : { ...expr, left: inner(expr.left), right: inner(expr.right) };
}

/** The fields that a condition reads without asking whether they are there. */
export function fieldsNeededBy(expr: Expr): Set<string> {
  const asked = new Set(subexpressions(expr).flatMap((part) => (part.op === 'has' ? part.arg.name : [])));
  return new Set(namesIn(expr).flatMap(({ name }) => (asked.has(name) ? [] : name)));
}
