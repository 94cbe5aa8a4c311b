import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';

export interface Token {
  readonly sort: 'number' | 'word' | 'symbol' | 'end';
  readonly text: string;
  readonly column: number;
}

// Together these bound the depth of a tree, and so of every recursion over it.
const MAX_LENGTH = 20_000;
const MAX_TOKENS = 1_000;
const MAX_NESTING = 64;

const TOKEN = /(\d+)|([\p{L}_][\p{L}\p{M}\p{N}_]*)|:=|->|\.\.|&&|\|\||[=!<>]=|\S/gu;

/** A cursor over the tokens of one expression. Its errors start with `place`. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private position = 0;
  private nesting = 0;

  constructor(
    text: string,
    private readonly place: string,
  ) {
    if (text.length > MAX_LENGTH) {
      throw new InputError(`${place}: the expression is longer than ${grouped(MAX_LENGTH)} characters.`);
    }
    for (const match of text.matchAll(TOKEN)) {
      const token: Token = {
        sort: sortOf(match),
        text: match[0],
        column: match.index + 1,
      };
      this.tokens.push(token);
      if (this.tokens.length > MAX_TOKENS) {
        throw this.error(`the expression has more than ${grouped(MAX_TOKENS)} words and symbols.`, token);
      }
    }
    this.tokens.push({ sort: 'end', text: '', column: text.length + 1 });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Consumes the next token if it is one of `texts`. */
  accept<Text extends string>(...texts: Text[]): Text | undefined {
    const found = texts.find((text) => text === this.peek().text);
    if (found !== undefined) this.position++;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.expected(`"${text}"`);
  }

  word(what: string): string {
    if (this.peek().sort !== 'word') throw this.expected(what);
    return this.next().text;
  }

  expectEnd(): void {
    if (this.peek().sort !== 'end') throw this.expected('the end');
  }

  nested<Result>(read: () => Result): Result {
    if (++this.nesting > MAX_NESTING) throw this.error(`the expression is nested more than ${MAX_NESTING} deep.`);
    const result = read();
    this.nesting--;
    return result;
  }

  expected(what: string): InputError {
    const { sort, text } = this.peek();
    return this.error(`expected ${what} but found ${sort === 'end' ? 'the end' : `"${text}"`}.`);
  }

  error(cause: string, token = this.peek()): InputError {
    return new InputError(`${this.place}, column ${token.column}: ${cause}`);
  }
}

function sortOf([, digits, word]: RegExpMatchArray): Token['sort'] {
  if (digits) return 'number';
  return word ? 'word' : 'symbol';
}
