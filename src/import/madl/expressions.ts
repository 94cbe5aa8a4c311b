// Parses MaDL's expressions, and the bodies of its functions and predicates.
import { grouped } from '../../model/names';
import { fault, type Expression, type Operator } from './syntax';
import type { Tokens } from './tokens';

/** From the loosest. Unlike in C, && and || share a level, and % is looser than +. */
const LEVELS: readonly (readonly Operator[])[] = [
  ['&&', '||'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['%'],
  ['+', '-'],
  ['*'],
];
const COMPARISON = 1;
const ARITHMETIC = 2;
const MAX_CHAIN = 1000;

export function expression(tokens: Tokens, level = 0): Expression {
  const { at } = tokens;
  if (level === LEVELS.length) return atom(tokens);
  if (level === COMPARISON && tokens.accept('!'))
    return { is: 'not', operand: tokens.nested(() => expression(tokens, level)), at };
  let left = expression(tokens, level + 1);
  for (let operator, length = 1; (operator = tokens.accept(...LEVELS[level])); length++) {
    if (length > MAX_CHAIN) throw fault(at, `This chain has more operators than the limit of ${grouped(MAX_CHAIN)}.`);
    left = { is: 'binary', operator, left, right: expression(tokens, level + 1), at };
  }
  return left;
}

/** Stops before a comparison, such as the > of `bus<N>`. */
export function arithmetic(tokens: Tokens): Expression {
  return expression(tokens, ARITHMETIC);
}

export function atom(tokens: Tokens): Expression {
  const { at } = tokens;
  if (tokens.peek().sort === 'number') return { is: 'number', value: BigInt(tokens.next().text), at };
  if (tokens.peek().text === '(') return tokens.between('(', ')', () => expression(tokens));
  if (tokens.accept('-'))
    return {
      is: 'binary',
      operator: '-',
      left: { is: 'number', value: 0n, at },
      right: tokens.nested(() => atom(tokens)),
      at,
    };
  const name = tokens.word('a name, a number or "("');
  if (tokens.peek().text === '[')
    return { is: 'element', name, index: tokens.between('[', ']', () => arithmetic(tokens)), at };
  if (tokens.peek().text !== '(')
    return {
      is: 'name',
      name,
      fields: tokens.accept('.') ? tokens.separated('.', () => tokens.word('a field')) : [],
      at,
    };
  const args = tokens.list('(', ',', ')', () => expression(tokens));
  const label = tokens.peek().text === '[' ? tokens.between('[', ']', () => tokens.word('a label')) : undefined;
  return { is: 'call', name, args, label, at };
}

export function bracedBody(tokens: Tokens): Expression {
  return tokens.between('{', '}', () => {
    const inner = body(tokens);
    tokens.accept(';');
    return inner;
  });
}

function body(tokens: Tokens): Expression {
  const { at } = tokens;
  const inner = (): Expression => (tokens.peek().text === '{' ? bracedBody(tokens) : tokens.nested(() => body(tokens)));
  if (tokens.accept('if')) {
    const condition = tokens.between('(', ')', () => expression(tokens));
    const yes = inner();
    tokens.accept(';');
    tokens.expect('else');
    return { is: 'if', condition, yes, no: inner(), at };
  }
  if (tokens.accept('switch')) {
    const subject = atom(tokens);
    const cases = tokens.list('{', ';', '}', () => {
      tokens.expect('case');
      const tag = tokens.word();
      tokens.expect(':');
      return [tag, inner()] as const;
    });
    if (cases.length === 0) throw fault(at, 'A switch needs a case.');
    return { is: 'switch', subject, cases, at };
  }
  if (startsAssignment(tokens, 0)) {
    const fields: [string[], Expression][] = [];
    do {
      const path = tokens.separated('.', () => tokens.word());
      tokens.expect('=');
      fields.push([path, inner()]);
    } while (startsAssignment(tokens, 1) && tokens.accept(';'));
    return { is: 'record', fields, at };
  }
  if (tokens.peek().sort !== 'word' || tokens.peek(1).text !== '{') return expression(tokens);
  const tag = tokens.word();
  if (tokens.peek(1).text !== '}') return { is: 'variant', tag, content: bracedBody(tokens), at };
  tokens.expect('{', '}');
  return { is: 'variant', tag, at };
}

function startsAssignment(tokens: Tokens, ahead: number): boolean {
  while (tokens.peek(ahead).sort === 'word' && tokens.peek(ahead + 1).text === '.') ahead += 2;
  return tokens.peek(ahead).sort === 'word' && tokens.peek(ahead + 1).text === '=';
}
