// Parses JSON leniently and within limits, with errors that give the line and the cause.
import { findNodeAtLocation, parseTree, printParseErrorCode, visit } from 'jsonc-parser';
import { InputError } from '../model/errors';
import { grouped } from '../model/names';
import { describeOffset } from './decode';

const LENIENT = { allowTrailingComma: true };
const MAX_DEPTH = 100;
const MAX_VALUES = 10_000_000;

const CAUSES: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: 'This is not JSON. Names and texts take double quotes.',
  InvalidNumberFormat: 'This number is malformed.',
  PropertyNameExpected: 'Expected a property name in double quotes.',
  ValueExpected: 'Expected a value.',
  ColonExpected: 'Expected a colon.',
  CommaExpected: 'Expected a comma.',
  CloseBraceExpected: 'Expected a closing }.',
  CloseBracketExpected: 'Expected a closing ].',
  EndOfFileExpected: 'There is more text after the end of the model.',
  UnexpectedEndOfString: 'This text has no closing quote.',
  InvalidEscapeCharacter: 'This text has a backslash that starts no escape.',
  InvalidCharacter: 'This text has a control character, such as a tab.',
};

/** What other programs leave in JSON, and the parser knows only as an invalid symbol. */
const STRAYS: readonly [RegExp, string][] = [
  [/^```/, 'This is a Markdown code fence. Remove the lines that start with ```.'],
  [/^-?(NaN|Infinity)\b/, 'JSON has no NaN or Infinity. Write a number.'],
];

/** Parses JSON as people write it: comments and trailing commas are fine. A repeated key is not, unless `mayRepeat`. */
export function parseJson(text: string, mayRepeat: (key: string) => boolean = () => false): unknown {
  if (text.trim() === '') throw new InputError('The file is empty.');
  const keysInText = scan(text);
  try {
    const json: unknown = JSON.parse(text);
    // JSON.parse drops a repeated key in silence, which shows in the count.
    if (countKeys(json) === keysInText) return json;
  } catch {
    // The slower parser is more forgiving, and can say where a fault is.
  }
  const conflict = /^(<{7}|>{7}) /m.exec(text);
  if (conflict)
    throw new InputError(`${describeOffset(text, conflict.index)}: The file has an unresolved merge conflict.`);
  return parseSlowly(text, mayRepeat);
}

/** Counts the keys in the text, and checks the limits before anything is built. */
function scan(text: string): number {
  let keys = 0;
  let values = 0;
  let depth = 0;
  const skipTo = (end: RegExp, from: number): number => {
    end.lastIndex = from;
    return end.test(text) ? end.lastIndex - 1 : text.length;
  };
  for (let at = 0; at < text.length; at++) {
    const sign = text[at];
    if (sign === '"') at = endOfString(text, at);
    else if (sign === '/' && text[at + 1] === '/') at = skipTo(/[\r\n]/g, at);
    else if (sign === '/' && text[at + 1] === '*') at = skipTo(/\*\//g, at + 2);
    else if (sign === ':') keys++;
    else if (sign === ',') values++;
    else if (sign === '}' || sign === ']') depth--;
    else if (sign === '{' || sign === '[') {
      values++;
      depth++;
      if (depth > MAX_DEPTH) throw new InputError(`The JSON is nested too deeply: the limit is ${MAX_DEPTH} levels.`);
    }
    if (values > MAX_VALUES) throw new InputError(`The JSON has more values than the limit of ${grouped(MAX_VALUES)}.`);
  }
  return keys;
}

/** The offset of the quote that closes the string at `start`, or of the end of its line. */
function endOfString(text: string, start: number): number {
  let at = start + 1;
  while (at < text.length && text[at] !== '"' && text[at] !== '\n') at += text[at] === '\\' ? 2 : 1;
  return at;
}

function countKeys(json: unknown): number {
  if (typeof json !== 'object' || json === null) return 0;
  const parts: unknown[] = Array.isArray(json) ? json : Object.values(json);
  const ownKeys = Array.isArray(json) ? 0 : parts.length;
  return parts.reduce((sum: number, part) => sum + countKeys(part), ownKeys);
}

function parseSlowly(text: string, mayRepeat: (key: string) => boolean): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const owner = open[open.length - 1];
    if (Array.isArray(owner)) owner.push(value);
    // Unlike assignment, this treats "__proto__" as a name like any other.
    else Object.defineProperty(owner, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (value: object): void => {
    add(value);
    open.push(value);
  };
  const end = (): void => {
    open.pop();
  };
  const refusal = (offset: number, cause: string): InputError =>
    new InputError(`${describeOffset(text, offset)}: ${cause}`);
  visit(
    text,
    {
      onObjectBegin: () => begin({}),
      onArrayBegin: () => begin([]),
      onObjectEnd: end,
      onArrayEnd: end,
      onLiteralValue: add,
      onObjectProperty(name, offset) {
        if (Object.hasOwn(open[open.length - 1], name) && !mayRepeat(name))
          throw refusal(offset, `"${name}" is given twice. Remove one.`);
        key = name;
      },
      onError(error, offset, length) {
        const code = printParseErrorCode(error);
        const cutOff = root.length > 0 && offset + length >= text.trimEnd().length && code !== 'EndOfFileExpected';
        const stray = STRAYS.find(([pattern]) => pattern.test(text.slice(offset, offset + 20)))?.[1];
        if (stray) throw refusal(offset, stray);
        if (cutOff) throw refusal(offset, 'The file ends too early. It may have been cut off.');
        throw refusal(offset, CAUSES[code] ?? 'This is not valid JSON.');
      },
    },
    LENIENT,
  );
  return root[0];
}

/** Where the value at `path` stands, or else the nearest value around it. */
export function locateInJson(text: string, path: readonly (string | number)[]): string {
  const tree = parseTree(text, [], LENIENT);
  if (!tree) return describeOffset(text, 0);
  for (let length = path.length; ; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length));
    if (node) return describeOffset(text, (node.parent?.type === 'property' ? node.parent : node).offset);
  }
}
