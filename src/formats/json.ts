import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';
import { InputError } from '../model/errors';
import { describeOffset } from './text';

const LENIENT = { allowTrailingComma: true };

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

/** Parses JSON as people write it: comments and trailing commas are fine. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('The file is empty.');
  try {
    return JSON.parse(text);
  } catch {
    // The slower parser is more forgiving, and can say where a fault is.
  }
  const conflict = /^(<{7}|>{7}) /m.exec(text);
  if (conflict)
    throw new InputError(`${describeOffset(text, conflict.index)}: The file has an unresolved merge conflict.`);
  const errors: ParseError[] = [];
  const tree = treeOf(text, errors);
  if (tree && errors.length === 0) return valueOf(tree);
  const { error, offset, length } = errors[0];
  const cutOff = tree?.type === 'object' && offset + length >= text.trimEnd().length;
  const code = printParseErrorCode(error);
  const stray = STRAYS.find(([pattern]) => pattern.test(text.slice(offset, offset + 20)))?.[1];
  const cause =
    stray ??
    (cutOff && code !== 'EndOfFileExpected' ? 'The file ends too early. It may have been cut off.' : CAUSES[code]);
  throw new InputError(`${describeOffset(text, offset)}: ${cause ?? 'This is not valid JSON.'}`);
}

/** Where the value at `path` stands, or else the nearest value around it. */
export function locateInJson(text: string, path: readonly (string | number)[]): string {
  const tree = treeOf(text, [])!;
  for (let length = path.length; ; length--) {
    const node = findNodeAtLocation(tree, path.slice(0, length));
    if (node) return describeOffset(text, (node.parent?.type === 'property' ? node.parent : node).offset);
  }
}

function treeOf(text: string, errors: ParseError[]): Node | undefined {
  try {
    return parseTree(text, errors, LENIENT);
  } catch {
    throw new InputError('The JSON is nested too deeply.');
  }
}

function valueOf(node: Node): unknown {
  if (node.type === 'array') return node.children!.map(valueOf);
  // fromEntries, unlike assignment, treats "__proto__" as a name like any other.
  return node.type === 'object'
    ? Object.fromEntries(node.children!.map(({ children }) => children!.map(valueOf)))
    : node.value;
}
