import { expect, test } from 'vitest';
import { dice, seeds } from '../testing/dice';
import { ExprError } from './ast';
import { bindCondition, bindCount, bindRewrite } from './bind';

const PARAMS = new Map([
  ['k', 3n],
  ['глубина', 4n],
]);

test.each([
  ['1 + 2 * 3', 7n],
  ['10 - 3 - 2', 5n],
  ['-7 / 2', -4n],
  ['7 / -2', -4n],
  ['-7 % 3', 2n],
  ['7 % -3', -2n],
  ['-2 ^ 2', -4n],
  ['2 ^ 3 ^ 2', 512n],
  ['2^64 / 2^62', 4n],
  ['0x10 + глубина', 20n],
  ['k < 2 ? 1 : k < 4 ? 2 : 3', 2n],
  ['k == 3 ? 0 : 1 / (k - 3)', 0n],
])('%s is %i', (text, value) => expect(bindCount(text, PARAMS)).toBe(value));

test.each([
  ['true or true and false', true],
  ['not 1 == 2', true],
  ['!true || true', true],
  ['k in [1..3] && k not in [4..9] && k in {-1, 3}', true],
  ["'a' with {a: b} == 'b' and 'c' with {a: b} == 'c' and 'c' with {a: b, _: d} in {d}", true],
  ["'in' not in {in, 'two words'}", false],
])('%s is %s', (text, value) => expect(bindCondition(text, PARAMS).expr).toMatchObject({ op: 'constant', value }));

test.each([
  ['x = 1', 2, 'Write == to compare'],
  ['0 < x < 4', 6, 'do not chain'],
  ['(x < 1', 6, 'Expected ")", but the text ends.'],
  ['x == "a"', 5, 'single quotes'],
  ['x < 1.5', 5, 'integers'],
  ['x in {a, 1}', 0, 'not both'],
  ['x + 1', 0, 'Expected a condition'],
  ['x < 2^99999', 4, 'too large'],
  ['('.repeat(5000), 200, 'nested at most'],
])('%s is refused at its place', (text, start, message) => {
  expect(() => bindCondition(text, PARAMS)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), span: expect.objectContaining({ start }) }),
  );
});

test('a field may be called drop', () => {
  expect(bindRewrite('drop := 1, drop x', PARAMS, 1)).toMatchObject({ drops: ['x'], assignments: [{ field: 'drop' }] });
});

test('any jumble of tokens gives an expression or an error with a place', () => {
  const pieces = "x k 1 0 'a' ( ) [ ] { } .. , : ? := + - * / % ^ < == ! && in not with drop i1. _ true".split(' ');
  const outcomes = new Set();
  for (const d of seeds(5000).map(dice)) {
    try {
      bindRewrite(`y := ${d.list(1, 6, () => d.pick(pieces)).join(' ')}`, PARAMS, 2);
      outcomes.add('bound');
    } catch (error) {
      outcomes.add(error instanceof ExprError ? 'refused' : error);
    }
  }
  expect(outcomes).toEqual(new Set(['bound', 'refused']));
});
