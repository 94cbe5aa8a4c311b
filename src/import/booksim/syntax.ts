// The text of a BookSim configuration: `key = value;` with `//` comments, and lists in braces.
import { InputError } from '../../model/errors';
import { ALL_KEYS } from './keys';

export interface Assignment {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

interface Token {
  readonly text: string;
  readonly line: number;
}

const CHARACTERS_EXAMINED = 100_000;
const LONGEST_QUOTE = 40;
const COMMENTS = /\/\/.*/g;
/** Two slashes inside a word are part of a path. */
const TOKENS = /\/\/.*|[=;]|[^\s=;]+/g;
const TELLING_KEY = /(^|;)[ \t]*(topology|routing_function|num_vcs|vc_buf_size|injection_rate)[ \t]*=/m;

export const quoted = (text: string): string => `"${text.slice(0, LONGEST_QUOTE)}"`;

export function startsAsConfiguration(text: string): boolean {
  const start = text.slice(0, CHARACTERS_EXAMINED).replace(COMMENTS, '');
  const first = /^\s*(\w+)\s*=[^;]*;/.exec(start);
  return first !== null && ALL_KEYS.has(first[1]);
}

/** For a configuration that starts with a fork's key or a mistake. Other formats must be ruled out first. */
export function hasConfigurationKeys(text: string): boolean {
  return TELLING_KEY.test(text.slice(0, CHARACTERS_EXAMINED).replace(COMMENTS, ''));
}

function tokensOf(text: string): Token[] {
  return text.split(/\r\n?|\n/).flatMap((line, k) => {
    const words = line.match(TOKENS) ?? [];
    return words.filter((word) => !word.startsWith('//')).map((word) => ({ text: word, line: k + 1 }));
  });
}

function isBalanced(value: string): boolean {
  const open: string[] = [];
  for (const character of value) {
    if ('({'.includes(character)) open.push(character === '(' ? ')' : '}');
    else if (')}'.includes(character) && open.pop() !== character) return false;
  }
  return open.length === 0;
}

function assignmentOf([name, equals, ...rest]: readonly Token[], isEnded: boolean): Assignment {
  const { text: key, line } = name;
  const refusal = (cause: string): InputError => new InputError(`line ${line}: ${cause}`);
  if (/^(#|%|\/\*)/.test(key)) throw refusal('A comment in a BookSim configuration starts with //.');
  if (!/^[a-z_][\w.-]*$/i.test(key) || equals?.text !== '=')
    throw refusal(`A BookSim configuration has settings such as "k = 8;", but here is ${quoted(key)}.`);
  if (rest.length === 0) throw refusal(`${key} has no value.`);
  if (!isEnded || rest.some(({ text }) => text === '=')) throw refusal(`The setting of ${key} must end with ";".`);
  // BookSim allows no spaces in a list, but they can mean nothing else.
  const spaced = rest.map(({ text }) => text).join(' ');
  const value = spaced.replace(/ ?([,{}()]) ?/g, '$1');
  if (value.includes(' ')) throw refusal(`${key} must have one value, but it has ${quoted(spaced)}.`);
  if (!isBalanced(value)) throw refusal(`The brackets in the value of ${key} do not match.`);
  return { key, value, line };
}

export function parseConfiguration(text: string): Assignment[] {
  const statements: Token[][] = [[]];
  for (const token of tokensOf(text)) {
    if (token.text === ';') statements.push([]);
    else statements[statements.length - 1].push(token);
  }
  return statements.flatMap((tokens, k) =>
    tokens.length > 0 ? [assignmentOf(tokens, k < statements.length - 1)] : [],
  );
}

/** The items of `{a,{b,c}}` are `a` and `{b,c}`. Anything else is a list of one. */
export function itemsOf(value: string): string[] {
  if (!value.startsWith('{')) return [value];
  const items = [''];
  let depth = 0;
  for (const character of value.slice(1, -1)) {
    if (character === '{') depth++;
    if (character === '}') depth--;
    if (character === ',' && depth === 0) items.push('');
    else items[items.length - 1] += character;
  }
  return items;
}

/** As in `hotspot({{3,5},{1,2}})`, whose arguments are `{3,5}` and `{1,2}`. */
export function callOf(value: string): { name: string; args: string[] } {
  const call = /^([^(]*)\((.*)\)$/.exec(value);
  if (!call) return { name: value, args: [] };
  return { name: call[1], args: call[2] === '' ? [] : itemsOf(call[2]) };
}
