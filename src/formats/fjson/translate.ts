// Translates the three uses of an expression: a switch's condition, a source's set and a function's rewrite.

import { fieldsOf, unboundedFields } from './bounds';
import { Parser, type Context } from './parser';
import { print, printField } from './printer';
import type { Tokens } from './tokens';
import { choice, compare, logic, number, type Tree } from './tree';

type Assignments = Map<string, Tree>;

export function translateCondition(text: string, context: Context): string {
  return print(
    parseWhole(text, context, (parser) => parser.condition()),
    context,
  );
}

export function translateSource(text: string, context: Context): string {
  return print(
    parseWhole(text, context, (parser) => readUnion(parser, context)),
    context,
  );
}

export function translateFunction(text: string, context: Context): string {
  const assignments = parseWhole(text, context, readFunction);
  const parts = Array.from(
    assignments,
    ([field, value]) => `${printField(field, context)} := ${print(value, context)}`,
  );
  return ['drop *', ...parts].join(', ');
}

function parseWhole<Result>(text: string, context: Context, read: (parser: Parser) => Result): Result {
  const parser = new Parser(text, context);
  if (parser.isWck) parser.tokens.accept('return');
  const result = read(parser);
  parser.tokens.accept(';');
  parser.tokens.expectEnd();
  return result;
}

function readUnion(parser: Parser, context: Context): Tree {
  const { tokens } = parser;
  let union = readAlternative(parser, context);
  const fields = fieldsOf(union);
  while (tokens.accept(',')) {
    const start = tokens.peek();
    const alternative = readAlternative(parser, context);
    const odd = fieldInOnlyOne(fields, fieldsOf(alternative));
    if (odd !== undefined) {
      throw tokens.error(`the conditions of a source must name the same fields, but only some name "${odd}".`, start);
    }
    union = logic('||', union, alternative);
  }
  return union;
}

function readAlternative(parser: Parser, { vocabulary, assumptions }: Context): Tree {
  let condition = parser.condition();
  for (const name of unboundedFields(condition)) {
    const limit = vocabulary.limits.get(name);
    if (limit === undefined) continue;
    assumptions.add('addedBound');
    condition = logic('&&', condition, compare('<', { is: 'field', name }, number(limit)));
  }
  if (parser.tokens.accept('->')) {
    assumptions.add('skippedSpec');
    do skipParenthesised(parser.tokens);
    while (parser.tokens.accept('and', '&&', 'or', '||'));
  }
  return condition;
}

function skipParenthesised(tokens: Tokens): void {
  tokens.expect('(');
  for (let depth = 1; depth > 0;) {
    if (tokens.peek().sort === 'end') throw tokens.expected('")"');
    const { text } = tokens.next();
    if (text === '(') depth++;
    if (text === ')') depth--;
  }
}

function readFunction(parser: Parser): Assignments {
  const { tokens } = parser;
  const start = tokens.peek();
  if (start.text !== 'if' || tokens.peek(1).text === ':=') return readAssignments(parser);
  tokens.next();
  const condition = parser.condition();
  tokens.expect('then');
  const yes = readAssignments(parser);
  tokens.expect('else');
  const no = tokens.nested(() => readFunction(parser));
  const odd = fieldInOnlyOne(yes, no);
  if (odd !== undefined) {
    throw tokens.error(`both branches of "if" must assign the same fields, but only one assigns "${odd}".`, start);
  }
  return new Map(Array.from(yes, ([field, value]) => [field, choice(condition, value, no.get(field)!)]));
}

function readAssignments(parser: Parser): Assignments {
  const { tokens } = parser;
  const assignments: Assignments = new Map();
  do {
    const start = tokens.peek();
    const field = readTarget(parser);
    if (assignments.has(field)) throw tokens.error(`"${field}" is assigned twice.`, start);
    assignments.set(field, parser.value());
  } while (tokens.accept(',') || (tokens.accept(';') && tokens.peek().sort !== 'end'));
  return assignments;
}

/** Reads `field :=`, or `ret_field =` in the WickedXmas dialect. */
function readTarget(parser: Parser): string {
  const { tokens } = parser;
  const isC = parser.isWck && /^ret_[A-Za-z_]/.test(tokens.peek().text) && tokens.peek(1).text === '=';
  const field = isC ? tokens.next().text.slice('ret_'.length) : parser.fieldName();
  tokens.expect(isC ? '=' : ':=');
  return field;
}

function fieldInOnlyOne(a: Set<string> | Assignments, b: Set<string> | Assignments): string | undefined {
  return [...a.keys(), ...b.keys()].find((field) => !a.has(field) || !b.has(field));
}
