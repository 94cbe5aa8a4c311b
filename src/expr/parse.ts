// From text to the syntax tree of an expression or a rewrite.
import { grouped } from '../model/names';
import { ExprError, operands } from './ast';
import type { Arithmetic, Assignment, Comparison, Expr, NameExpr, PathStep, RewriteSyntax, Span } from './ast';
import { tokenize, unexpected, type Token } from './tokens';

const MAX_LENGTH = 100_000;
/** These two keep every recursive pass over an expression well inside the call stack. */
const MAX_NESTING = 200;
const MAX_HEIGHT = 1000;
const COMPARISONS = ['==', '!=', '<', '<=', '>', '>='];
/** From loosest to tightest. */
const BITWISE = [['|'], ['xor'], ['&'], ['<<', '>>']];

/** Gives the number of the packet that a name before a dot stands for, or throws an `ExprError`. */
export type InputNamer = (token: Token) => number;

function numberedInput(token: Token): number {
  if (!/^i\d+$/.test(token.text)) throw new ExprError('Only an input, such as i1, can stand before a dot.', token);
  return Number(token.text.slice(1));
}

export function parseExpression(text: string, inputNamed?: InputNamer): Expr {
  const parser = new Parser(text, inputNamed);
  const expr = parser.expression();
  parser.expectEnd('an operator or the end');
  return expr;
}

/** An expression whose names may be paths, such as `cache[a].ctl.state`. */
export function parseWithPaths(text: string): Expr {
  const parser = new Parser(text, undefined, true);
  const expr = parser.expression();
  parser.expectEnd('an operator or the end');
  return expr;
}

/** One or more, separated by commas. */
export function parseExpressions(text: string, inputNamed?: InputNamer): Expr[] {
  return new Parser(text, inputNamed).expressions();
}

export function parseRewrite(text: string, inputNamed?: InputNamer): RewriteSyntax {
  return new Parser(text, inputNamed).rewrite();
}

function over(first: Span, last: Span): Span {
  return { start: first.start, end: last.end };
}

/** A name or a keyword. */
function isWord({ type, text }: Token): boolean {
  return type === 'name' || (type === 'symbol' && /^[a-z]/.test(text));
}

/** Recursive descent, with one method for each row of the precedence table in docs/model.md. */
class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private nesting = 0;
  private readonly heights = new Map<Expr, number>();

  constructor(
    private readonly text: string,
    private readonly inputNamed: InputNamer = numberedInput,
    private readonly readsPaths = false,
  ) {
    if (text.length > MAX_LENGTH) {
      throw new ExprError(`An expression may have at most ${grouped(MAX_LENGTH)} characters.`, { start: 0, end: 1 });
    }
    this.tokens = tokenize(text);
  }

  rewrite(): RewriteSyntax {
    const drops: string[] = [];
    const assignments: Assignment[] = [];
    let dropAll = false;
    if (this.next.type === 'end') return { dropAll, drops, assignments };
    do {
      const word = this.name('a field to assign, or "drop"');
      if (word.text === 'drop' && !this.sees(':=')) {
        if (this.take('*')) dropAll = true;
        else drops.push(this.name('a field to drop, or *').text);
        continue;
      }
      this.expect(':=');
      if (assignments.some(({ field }) => field === word.text)) {
        throw new ExprError(`"${word.text}" is assigned twice.`, word);
      }
      assignments.push({ field: word.text, value: this.expression() });
    } while (this.take(','));
    this.expectEnd('an operator, a comma or the end');
    return { dropAll, drops, assignments };
  }

  expressions(): Expr[] {
    const list = [this.expression()];
    while (this.take(',')) list.push(this.expression());
    this.expectEnd('an operator, a comma or the end');
    return list;
  }

  expression(): Expr {
    return this.nested(() => {
      const test = this.or();
      if (!this.take('?')) return test;
      const yes = this.expression();
      this.expect(':');
      const no = this.expression();
      return this.make({ op: '?', test, yes, no, ...over(test, no) });
    });
  }

  expectEnd(wanted: string): void {
    if (this.next.type !== 'end') throw unexpected(this.next, wanted);
  }

  private or(): Expr {
    let left = this.and();
    while (this.take('||', 'or')) left = this.binary('||', left, this.and());
    return left;
  }

  private and(): Expr {
    let left = this.not();
    while (this.take('&&', 'and')) left = this.binary('&&', left, this.not());
    return left;
  }

  private not(): Expr {
    const sign = this.take('!', 'not');
    if (!sign) return this.comparison();
    const arg = this.nested(() => this.not());
    return this.make({ op: '!', arg, ...over(sign, arg) });
  }

  private comparison(): Expr {
    const left = this.bitwise();
    const result = this.comparisonWith(left);
    if (!result) return left;
    if (this.sees(...COMPARISONS, 'in')) {
      throw new ExprError('Comparisons do not chain. Join them with &&, or write x in [lo..hi].', this.next);
    }
    return result;
  }

  /** The comparison that `left` begins, if one follows. */
  private comparisonWith(left: Expr): Expr | undefined {
    const sign = this.take(...COMPARISONS);
    if (sign) return this.binary(sign.text as Comparison, left, this.bitwise());
    if (this.take('in')) return this.membership(left);
    if (!this.take('not')) return undefined;
    this.expect('in');
    const arg = this.membership(left);
    return this.make({ op: '!', arg, ...over(arg, arg) });
  }

  private membership(arg: Expr): Expr {
    if (this.take('[')) {
      const lo = this.expression();
      this.expect('..');
      const hi = this.expression();
      return this.make({ op: 'between', arg, lo, hi, ...over(arg, this.expect(']')) });
    }
    if (!this.take('{')) throw unexpected(this.next, '[lo..hi] or {a, b}');
    const items: (bigint | string)[] = [];
    if (!this.sees('}')) {
      do items.push(this.item());
      while (this.take(','));
    }
    return this.make({ op: 'among', arg, items, ...over(arg, this.expect('}')) });
  }

  private item(): bigint | string {
    const negative = this.take('-');
    if (this.next.type === 'number') return BigInt(this.advance().text) * (negative ? -1n : 1n);
    if (negative) throw unexpected(this.next, 'an integer');
    return this.label().text;
  }

  private bitwise(level = 0): Expr {
    if (level === BITWISE.length) return this.sum();
    let left = this.bitwise(level + 1);
    // "xor" is no keyword: only after an operand is it the operator, so a field may have that name.
    while (this.next.type !== 'label' && BITWISE[level].includes(this.next.text)) {
      const op = this.advance().text as Arithmetic;
      left = this.binary(op, left, this.bitwise(level + 1));
    }
    return left;
  }

  private sum(): Expr {
    let left = this.product();
    while (this.sees('+', '-')) {
      const op = this.advance().text as Arithmetic;
      left = this.binary(op, left, this.product());
    }
    return left;
  }

  private product(): Expr {
    let left = this.negation();
    while (this.sees('*', '/', '%')) {
      const op = this.advance().text as Arithmetic;
      left = this.binary(op, left, this.negation());
    }
    return left;
  }

  private negation(): Expr {
    const sign = this.take('-', '~');
    if (!sign) return this.power();
    const arg = this.nested(() => this.negation());
    // -x is 0 - x, and ~x is -1 - x.
    return this.binary('-', { op: 'constant', value: sign.text === '~' ? -1n : 0n, ...over(sign, sign) }, arg);
  }

  private power(): Expr {
    const base = this.renaming();
    if (!this.take('^')) return base;
    const exponent = this.nested(() => this.negation());
    return this.binary('^', base, exponent);
  }

  private renaming(): Expr {
    let arg = this.primary();
    while (this.take('with')) {
      this.expect('{');
      const renames = new Map<string, string>();
      let fallback: string | undefined;
      do {
        const from = this.label();
        const isDefault = from.type === 'name' && from.text === '_';
        if (isDefault ? fallback !== undefined : renames.has(from.text)) {
          throw new ExprError(`"${from.text}" is renamed twice.`, from);
        }
        this.expect(':');
        if (isDefault) fallback = this.label().text;
        else renames.set(from.text, this.label().text);
      } while (this.take(','));
      arg = this.make({ op: 'with', arg, renames, fallback, ...over(arg, this.expect('}')) });
    }
    return arg;
  }

  private primary(): Expr {
    const token = this.next;
    const span = over(token, token);
    if (token.type === 'number') return { op: 'constant', value: BigInt(this.advance().text), ...span };
    if (token.type === 'label') return { op: 'constant', value: this.label().text, ...span };
    if (this.take('true', 'false')) return { op: 'constant', value: token.text === 'true', ...span };
    if (this.take('(')) {
      const inner = this.expression();
      return this.make({ ...inner, ...over(token, this.expect(')')) });
    }
    if (this.seesPath()) return this.path();
    this.name('a value');
    // "has" is no keyword, so a field may have that name.
    if (token.text !== 'has' || !this.take('(')) return this.reference(token);
    const arg = this.reference(this.name('a field'));
    return this.make({ op: 'has', arg, ...over(token, this.expect(')')) });
  }

  private seesPath(): boolean {
    const after = this.tokens.at(this.position + 1);
    return this.readsPaths && isWord(this.next) && after?.type === 'symbol' && ['.', '['].includes(after.text);
  }

  private path(): NameExpr {
    const { start } = this.next;
    const path: PathStep[] = [];
    do {
      if (!isWord(this.next)) throw unexpected(this.next, 'a name');
      const word = this.advance();
      const indices: Expr[] = [];
      while (this.take('[')) {
        indices.push(this.expression());
        this.expect(']');
      }
      path.push({ name: word.text, indices, ...over(word, word) });
    } while (this.take('.'));
    const { end } = this.tokens[this.position - 1];
    return { op: 'name', name: this.text.slice(start, end), path, start, end };
  }

  /** The name that begins with `token`, which has been taken. */
  private reference(token: Token): NameExpr {
    if (!this.take('.')) return { op: 'name', name: token.text, ...over(token, token) };
    const input = this.inputNamed(token);
    const field = this.name('a field');
    return { op: 'name', name: field.text, input, ...over(token, field) };
  }

  /** Inside braces a label needs no quotes, even if it is a keyword elsewhere. */
  private label(): Token {
    const { type, text } = this.next;
    if (type === 'label' && text === '') throw new ExprError('A label cannot be empty.', this.next);
    if (type === 'label' || isWord(this.next)) return this.advance();
    throw unexpected(this.next, 'a label');
  }

  private name(wanted: string): Token {
    if (this.next.type !== 'name') throw unexpected(this.next, wanted);
    return this.advance();
  }

  private binary(op: Arithmetic | Comparison | '&&' | '||', left: Expr, right: Expr): Expr {
    return this.make({ op, left, right, ...over(left, right) });
  }

  private make(expr: Expr): Expr {
    const height = 1 + Math.max(0, ...operands(expr).map((operand) => this.heights.get(operand) ?? 0));
    if (height > MAX_HEIGHT) throw new ExprError(`An expression may chain at most ${MAX_HEIGHT} operators.`, expr);
    this.heights.set(expr, height);
    return expr;
  }

  private nested(parse: () => Expr): Expr {
    this.nesting++;
    if (this.nesting > MAX_NESTING) {
      throw new ExprError(`An expression may be nested at most ${MAX_NESTING} deep.`, this.next);
    }
    const expr = parse();
    this.nesting--;
    return expr;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private advance(): Token {
    return this.tokens[this.position++];
  }

  private sees(...symbols: string[]): boolean {
    return this.next.type === 'symbol' && symbols.includes(this.next.text);
  }

  private take(...symbols: string[]): Token | undefined {
    return this.sees(...symbols) ? this.advance() : undefined;
  }

  private expect(symbol: string): Token {
    const token = this.take(symbol);
    if (!token) throw unexpected(this.next, `"${symbol}"`);
    return token;
  }
}
