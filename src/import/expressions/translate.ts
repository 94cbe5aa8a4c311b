// Translates the three uses of an expression: a switch's condition, a source's set and a function's rewrite.

import { fieldsOf, unboundedFields } from './bounds';
import { Parser, type Context } from './parser';
import { isKeyword, print } from './printer';
import type { Tokens } from './tokens';
import { choice, compare, logic, number, type Tree } from './tree';
import { entryOf } from '../maps';

type Assignments = Map<string, Tree>;

export function translateCondition(text: string, context: Context): string {
  return print(
    parseWhole(text, context, (parser) => parser.condition()),
    spelling(context),
  );
}

export function translateSource(text: string, context: Context): string {
  return print(
    parseWhole(text, context, (parser) => readUnion(parser, context)),
    spelling(context),
  );
}

/** The packets of the declared fields that meet a condition. */
export function translateSubset(text: string, context: Context): string {
  const ranges = Array.from(context.vocabulary.limits, ([name, limit]): Tree => ({
    is: 'interval',
    operand: { is: 'field', name },
    negated: false,
    low: 0n,
    high: limit - 1n,
  }));
  const condition = parseWhole(text, context, (parser) => parser.condition());
  const parts = condition.is === 'truth' && condition.value ? ranges : [condition, ...ranges];
  return parts.length > 0
    ? print(
        parts.reduce((all, part) => logic('&&', all, part)),
        spelling(context),
      )
    : '';
}

/** The fields that are not assigned stay. */
export function translateAssignments(text: string, context: Context): string {
  const spell = spelling(context);
  const assignments = parseWhole(text, context, readFunction);
  return Array.from(assignments, ([field, value]) => `${spell(field)} := ${print(value, spell)}`).join(', ');
}

export function translateFunction(text: string, context: Context): string {
  return `drop *, ${translateAssignments(text, context)}`;
}

function spelling({ vocabulary, assumptions }: Context): (field: string) => string {
  return (field) => {
    if (!isKeyword(field)) return field;
    assumptions.add('keywordField');
    let name = `${field}_`;
    while (vocabulary.words.has(name) || vocabulary.prefixed.has(`p_${name}`)) name += '_';
    return name;
  };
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
  return new Map(Array.from(yes, ([field, value]) => [field, choice(condition, value, entryOf(no, field))]));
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
  const isC = parser.isWck && /^ret_[\p{L}_]/u.test(tokens.peek().text) && tokens.peek(1).text === '=';
  const field = isC ? tokens.next().text.slice('ret_'.length) : parser.fieldName();
  tokens.expect(isC ? '=' : ':=');
  return field;
}

function fieldInOnlyOne(a: Set<string> | Assignments, b: Set<string> | Assignments): string | undefined {
  return [...a.keys(), ...b.keys()].find((field) => !a.has(field) || !b.has(field));
}
