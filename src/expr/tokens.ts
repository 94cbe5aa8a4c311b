// Splits an expression's text into tokens.
import { ExprError, type Span } from './ast';

export interface Token extends Span {
  readonly type: 'number' | 'label' | 'name' | 'symbol' | 'invalid' | 'end';
  /** As typed, except that a label loses its quotes. */
  readonly text: string;
}

const KEYWORDS = new Set(['and', 'or', 'not', 'in', 'with', 'true', 'false']);
const PATTERN =
  /\s*(?:(?<number>0x[\da-fA-F]+|\d+)|(?<label>'[^']*')|(?<name>[\p{L}_][\p{L}\p{M}\p{N}_]*)|(?<symbol>:=|\.\.|<<|>>|[=!<>]=|&&|\|\||[-+*/%^&|~<>!?:,.()[\]{}])|(?<invalid>\S))/uy;

/** Never fails: what is not part of the language becomes an `invalid` token. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  PATTERN.lastIndex = 0;
  for (let match = PATTERN.exec(text); match?.groups; match = PATTERN.exec(text)) {
    const { number, label, name, symbol, invalid } = match.groups;
    const raw = number ?? label ?? name ?? symbol ?? invalid;
    const span = { start: PATTERN.lastIndex - raw.length, end: PATTERN.lastIndex };
    if (number) tokens.push({ type: 'number', text: raw, ...span });
    else if (label) tokens.push({ type: 'label', text: raw.slice(1, -1), ...span });
    else if (name && !KEYWORDS.has(name)) tokens.push({ type: 'name', text: raw, ...span });
    else tokens.push({ type: invalid ? 'invalid' : 'symbol', text: raw, ...span });
  }
  tokens.push({ type: 'end', text: '', start: text.length, end: text.length });
  return tokens;
}

/** Whether an expression can refer to something by this name. */
export function isIdentifier(text: string): boolean {
  const [first] = tokenize(text);
  return first.type === 'name' && first.text === text;
}

const HINTS = new Map([
  ['=', 'Write == to compare. Only a rewrite assigns, with :=.'],
  ["'", 'The label has no closing quote.'],
  ['"', "Labels take single quotes, as in 'req'."],
  [';', 'Separate the parts of a rewrite with commas.'],
  ['.', 'Numbers are integers, and an interval is written [lo..hi].'],
]);

export function unexpected(token: Token, wanted: string): ExprError {
  const found = token.type === 'end' ? 'the text ends' : `found "${token.text}"`;
  const hint = token.type === 'label' ? undefined : HINTS.get(token.text);
  return new ExprError(`Expected ${wanted}, but ${found}.${hint ? ` ${hint}` : ''}`, token);
}
