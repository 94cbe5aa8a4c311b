// What the names in one rule's expressions stand for.
import { ExprError, namesIn, subexpressions, type Expr, type NameExpr, type RewriteSyntax } from '../../expr/ast';
import { bind, paramReads, type BoundCondition, type BoundRewrite, type Params } from '../../expr/bind';
import { parseExpression, parseRewrite } from '../../expr/parse';
import { checkSort, type Sort } from '../../expr/sorts';
import { tokenize, type Token } from '../../expr/tokens';
import { suggestion } from '../../model/names';
import { ownInput, STATE, type Declarations } from './config';

/** Binds a rule's texts. Each method throws an `ExprError`. */
export class RuleScope {
  /** The state and the variables. */
  private readonly own: ReadonlyMap<string, Sort>;
  private readonly ownInput: number;

  constructor(
    private readonly machine: Declarations,
    private readonly reads: readonly number[],
    private readonly params: Params,
  ) {
    this.own = new Map([[STATE, 'label'], ...machine.vars.map(({ name, type }) => [name, type.sort] as const)]);
    this.ownInput = ownInput({ reads });
  }

  condition(text: string): BoundCondition {
    const syntax = parseExpression(text, this.inputNamed);
    return { text, expr: this.bind(syntax, 'condition'), paramReads: paramReads(syntax, this.params) };
  }

  rewrite(text: string): BoundRewrite {
    return this.bindRewrite(text, () => 'field');
  }

  /** A rewrite whose fields are the variables. */
  assignments(text: string): BoundRewrite {
    const wordFor = (name: string): Token => {
      const tokens = tokenize(text);
      return tokens.find((token, k) => token.text === name && tokens[k + 1]?.text === ':=') ?? tokens[0];
    };
    const bound = this.bindRewrite(text, (name) => {
      if (name === STATE) throw new ExprError('"goto" changes the state, and "set" only the variables.', wordFor(name));
      const sort = this.own.get(name);
      if (sort) return sort;
      const hint = suggestion(name, [...this.own.keys()].slice(1));
      throw new ExprError(`The machine has no variable "${name}".${hint}`, wordFor(name));
    });
    if (bound.dropAll || bound.drops.length > 0)
      throw new ExprError('A variable cannot be dropped.', { start: 0, end: text.length });
    return bound;
  }

  /** A text that has been bound before, with its names resolved but its parameters left as they are written. */
  parseExpression(text: string): Expr {
    return this.resolved(parseExpression(text, this.inputNamed));
  }

  parseRewrite(text: string): RewriteSyntax {
    const syntax = parseRewrite(text, this.inputNamed);
    for (const { value } of syntax.assignments) this.resolved(value);
    return syntax;
  }

  private bindRewrite(text: string, sortOfField: (field: string) => Sort): BoundRewrite {
    const syntax = parseRewrite(text, this.inputNamed);
    const assignments = syntax.assignments.map(({ field, value }) => ({
      field,
      value: this.bind(value, sortOfField(field)),
    }));
    const reads = syntax.assignments.flatMap(({ value }) => paramReads(value, this.params));
    return { ...syntax, text, assignments, paramReads: reads };
  }

  private readonly inputNamed = (token: Token): number => {
    const { inputs } = this.machine;
    const place = this.reads.findIndex((input) => inputs[input] === token.text);
    if (place >= 0) return place;
    if (inputs.includes(token.text))
      throw new ExprError(`The rule must take "${token.text}", or peek at it, to read its packet.`, token);
    throw new ExprError(`The machine has no input "${token.text}".${suggestion(token.text, inputs)}`, token);
  };

  private bind(syntax: Expr, sort: Sort): Expr {
    for (const part of subexpressions(syntax)) {
      if (part.op === 'has' && this.isOwn(part.arg))
        throw new ExprError(`"${part.arg.name}" is the machine's own, and has() asks about a field.`, part.arg);
    }
    checkSort(syntax, sort, (name) => this.sortOf(name));
    const expr = bind(this.resolved(syntax), sort, this.params, this.ownInput + 1);
    if (this.reads.length === 0) this.refuseFields(expr);
    return expr;
  }

  /** The tree is fresh from the parser, so nothing else sees the change. */
  private resolved(syntax: Expr): Expr {
    for (const name of namesIn(syntax)) if (this.isOwn(name)) Object.assign(name, { input: this.ownInput });
    return syntax;
  }

  private isOwn({ name, input }: NameExpr): boolean {
    return input === undefined && this.own.has(name);
  }

  private sortOf(read: NameExpr): Sort {
    const isParam = read.input === undefined && this.params.has(read.name);
    const own = read.input === undefined ? this.own.get(read.name) : undefined;
    if (own && isParam) {
      const both = `${read.name === STATE ? 'the state' : 'a variable'} and a constant, a parameter or an index`;
      throw new ExprError(`"${read.name}" is both ${both}. Rename one of them.`, read);
    }
    return own ?? (isParam ? 'integer' : 'field');
  }

  /** The packet of a rule without inputs is a token, so such a name is a misspelling. */
  private refuseFields(expr: Expr): void {
    const asked = new Set(subexpressions(expr).flatMap((part) => (part.op === 'has' ? part.arg.name : [])));
    const read = namesIn(expr).find(({ name, input }) => input === undefined && !asked.has(name));
    if (!read) return;
    const isState = this.machine.states.includes(read.name);
    const hint = isState
      ? ` For the state, write '${read.name}'.`
      : suggestion(read.name, [...this.own.keys(), ...this.params.keys()]);
    throw new ExprError(`"${read.name}" is no variable or parameter, and the rule reads no packet.${hint}`, read);
  }
}
