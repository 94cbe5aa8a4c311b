import type { InputError } from '../../model/errors';
import { grouped } from '../../model/names';
import { fault, type Position } from './syntax';

interface Token {
  readonly sort: 'number' | 'word' | 'symbol' | 'end';
  readonly text: string;
  readonly line: number;
}

const MAX_TOKENS = 5_000_000;
const MAX_NESTING = 200;
const MAX_DIGITS = 100;
const TOKEN = /(\d+)|([\p{L}_][\p{L}\p{M}\p{N}_]*)|\/\/[^\r\n]*|\/\*|:=|=>|->|\+\+|&&|\|\||[=!<>]=|<{7}|\r\n?|\n|\S/gu;
const OPENING = /^(const|enum|struct|union|param|uses|chan|bus|let|macro|pred|function|process|for|if)$/;

/** Comments nest. `from` lies just inside one. */
function endOfComment(text: string, from: number): number | undefined {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = from;
  let depth = 1;
  while (depth > 0) {
    const mark = marks.exec(text);
    if (!mark) return undefined;
    depth += mark[0] === '/*' ? 1 : -1;
  }
  return marks.lastIndex;
}

function* scan(text: string, file: Position['file']): Generator<Token, void> {
  const pattern = new RegExp(TOKEN);
  let line = 1;
  for (let match; (match = pattern.exec(text));) {
    const [found, digits, word] = match;
    if (found === '/*') {
      const end = endOfComment(text, pattern.lastIndex);
      if (end === undefined)
        throw fault(
          { line, file },
          'This comment has no end. Each /* inside it needs its own */, or the file may have been cut off.',
        );
      line += text.slice(match.index, end).split(/\r\n?|\n/).length - 1;
      pattern.lastIndex = end;
    } else if (found[0] === '\r' || found[0] === '\n') line++;
    else if (!found.startsWith('//')) yield { sort: sortOf(digits, word), text: found, line };
  }
}

function sortOf(digits?: string, word?: string): Token['sort'] {
  if (digits) return 'number';
  return word ? 'word' : 'symbol';
}

export function looksLikeMadl(text: string, path: string): boolean {
  const named = /\.madl$/i.test(path);
  try {
    const [first, second] = scan(text, {});
    if (!first || first.text === '{') return named && !first && text.trim() !== '';
    return named || OPENING.test(first.text) || (first.sort === 'word' && second?.text === '(');
  } catch {
    return named;
  }
}

/** A cursor over the tokens of a file. */
export class Tokens {
  readonly file: Position['file'] = {};
  readonly words = new Set<string>();
  private readonly tokens: Token[] = [];
  private index = 0;
  private nesting = 0;

  constructor(text: string) {
    for (const token of scan(text, this.file)) {
      const refuse = (cause: string): InputError => fault({ line: token.line, file: this.file }, cause);
      if (token.text === '<<<<<<<') throw refuse('The file has an unresolved merge conflict.');
      if (token.text === '\ufffd') throw refuse('The text is not valid UTF-8. Save the file as UTF-8.');
      if (token.sort === 'number' && token.text.length > MAX_DIGITS)
        throw refuse(`A number has more digits than the limit of ${MAX_DIGITS}.`);
      if (token.sort === 'word') this.words.add(token.text);
      if (this.tokens.push(token) > MAX_TOKENS)
        throw refuse(`The file has more words and symbols than the limit of ${grouped(MAX_TOKENS)}.`);
    }
    this.tokens.push({ sort: 'end', text: '', line: this.tokens.at(-1)?.line ?? 1 });
  }

  get at(): Position {
    return { line: this.peek().line, file: this.file };
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    return this.tokens[Math.min(this.index++, this.tokens.length - 1)];
  }

  accept<Text extends string>(...texts: Text[]): Text | undefined {
    const found = texts.find((text) => text === this.peek().text);
    if (found !== undefined) this.index++;
    return found;
  }

  expect(...texts: string[]): void {
    for (const text of texts) if (!this.accept(text)) throw this.expected(`"${text}"`);
  }

  word(what = 'a name'): string {
    if (this.peek().sort !== 'word') throw this.expected(what);
    return this.next().text;
  }

  between<T>(open: string, close: string, read: () => T): T {
    this.expect(open);
    const result = this.nested(read);
    this.expect(close);
    return result;
  }

  /** Items in brackets. The last may be followed by a separator too. */
  list<T>(open: string, separator: string, close: string, read: () => T): T[] {
    return this.between(open, close, () => {
      const items: T[] = [];
      while (this.peek().text !== close) {
        items.push(read());
        if (!this.accept(separator)) break;
      }
      return items;
    });
  }

  separated<T>(separator: string, read: () => T): T[] {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  nested<T>(read: () => T): T {
    if (++this.nesting > MAX_NESTING) throw fault(this.at, `This is nested deeper than the limit of ${MAX_NESTING}.`);
    const result = read();
    this.nesting--;
    return result;
  }

  /** Skips a block in braces, and gives a way to read it later. */
  deferred<T>(read: () => T): () => T {
    const start = this.index;
    if (this.peek().text !== '{') throw this.expected('"{"');
    for (let depth = 0; depth > 0 || this.index === start;) {
      if (this.peek().sort === 'end') throw this.expected('"}"');
      const { text } = this.next();
      if (text === '{') depth++;
      if (text === '}') depth--;
    }
    return () => {
      this.index = start;
      this.nesting = 0;
      return read();
    };
  }

  expected(what: string): InputError {
    const { sort, text } = this.peek();
    const found = sort === 'end' ? 'the file ends. It may have been cut off' : `found "${text.slice(0, 40)}"`;
    return fault(this.at, `Expected ${what}, but ${found}.`);
  }
}
