import { describe, expect, it } from 'vitest';
import { InputError } from '../../model/errors';
import type { Assumption } from '../notes';
import { translateCondition, translateFunction, translateSource } from './translate';
import { readVocabulary } from './vocabulary';

const PACKET_TYPE = { a: 4, 'b ': '< 10', c: '3', tag: 2, junk: 'many' };

function run(translate: typeof translateCondition, text: string): [string, ...Assumption[]] {
  const assumptions = new Set<Assumption>();
  const vocabulary = readVocabulary(PACKET_TYPE, [text]);
  return [translate(text, { place: 'Here', vocabulary, assumptions }), ...assumptions];
}

describe('conditions', () => {
  it.each([
    ['a = 1 or b = 2 and c = 3', '(a == 1 || b == 2) && c == 3'],
    ['((a = 1) && (b = 2)) || (c = 3)', 'a == 1 && b == 2 || c == 3'],
    ['a = 1 && b < 2 ? c < 1 : c > 1 || a = 0', 'a == 1 && (b < 2 ? c < 1 : c > 1) || a == 0'],
    ['!(a = 1) && !(b = 1 || c = 1)', 'not a == 1 && not (b == 1 || c == 1)'],
    ['a != [-1..2*3] && tag notin {x, in, 3}', "a not in [-1..6] && tag not in {x, 'in', 3}"],
    ['a > (0-7)/2 && b in -7 mod 3', 'a > -3 && b == -1'],
    ['a < 9007199254740992 + 1', 'a < 9007199254740993'],
    ['true', 'true'],
    ['p_other = 1', 'p_other == 1'],
    ['a != 2 < 5', 'a != 2 && a < 5', 'doubleTest'],
    ['a', 'a != 0', 'truthAsNumber'],
    ['drop = 1 && drop_ = 2 && in in {a}', 'drop__ == 1 && drop_ == 2 && in_ in {a}', 'keywordField'],
    ['p_a==p_b', 'a == b', 'wckDialect'],
    ['return p_u==1 || p_v==2 && p_w==3; ', 'u == 1 || v == 2 && w == 3', 'wckDialect'],
    ['p_a<1 && p_b<1 ? p_c<1 : false;', 'a < 1 && b < 1 ? c < 1 : false', 'wckDialect'],
    ['p_a < p_b < 1', '(a < b ? 1 : 0) < 1', 'wckDialect', 'truthAsNumber'],
  ])('translates %s', (text, ...expected) => {
    expect(run(translateCondition, text)).toEqual(expected);
  });
});

describe('sources', () => {
  it.each([
    ['a > 0 && b != 3 && c >= 1', 'a > 0 && b != 3 && c >= 1 && a < 4 && b < 10 && c < 3', 'addedBound'],
    ['a = 9 || a > 20', '(a == 9 || a > 20) && a < 4', 'addedBound'],
    ['!(a > 7) && 20 > b', 'not a > 7 && 20 > b'],
    ['a < 6 ? a > 1 : a < 9', 'a < 6 ? a > 1 : a < 9'],
    ['junk > 1 && tag != {x}', 'junk > 1 && tag not in {x}'],
    ['a = 7, a > 2', 'a == 7 || a > 2 && a < 4', 'addedBound'],
    ['a = 1 -> (k.0, (a = 1)) or (m, a = 2), a = 2 -> (m, a = 2)', 'a == 1 || a == 2', 'skippedSpec'],
  ])('translates %s', (text, ...expected) => {
    expect(run(translateSource, text)).toEqual(expected);
  });
});

describe('functions', () => {
  it.each([
    ['a := (b - (c - 1)) * (2 + 1), b := (a * 2) + 1', 'drop *, a := (b - (c - 1)) * 3, b := a * 2 + 1'],
    ['tag := tag with {in: out, _: drop}', "drop *, tag := tag with {'in': out, _: 'drop'}"],
    ['a := b / 2', 'drop *, a := b / 2', 'division'],
    ['not := 1', 'drop *, not_ := 1', 'keywordField'],
    [
      'if c = 0 then a := 1, b := 2 else if c = 1 then b := 3, a := 4 else a := 5, b := 6',
      'drop *, a := c == 0 ? 1 : c == 1 ? 4 : 5, b := c == 0 ? 2 : c == 1 ? 3 : 6',
    ],
    ['ret_a = p_b; ret_b = p_a + 1;', 'drop *, a := b, b := a + 1', 'wckDialect'],
  ])('translates %s', (text, ...expected) => {
    expect(run(translateFunction, text)).toEqual(expected);
  });
});

describe('refusals', () => {
  it.each([
    ['column 5: expected a field, a number or "(" but found "$".', translateCondition, 'a < $'],
    ['column 7: expected ")" but found the end.', translateCondition, '(a < 1'],
    ['column 7: the divisor is 0.', translateCondition, 'a < 1/(2-2)'],
    ['column 10: expected a constant.', translateCondition, 'a in [0..b]'],
    ['column 1: it is unclear what "!" applies to. Put the comparison in parentheses.', translateCondition, '!a = 1'],
    ['column 65: the expression is nested more than 64 deep.', translateCondition, '('.repeat(1000)],
    ['column 1001: the expression has more than 1,000 words and symbols.', translateCondition, 'a+'.repeat(5000)],
    [
      'column 8: the conditions of a source must name the same fields, but only some name "a".',
      translateSource,
      'a = 1, b = 1',
    ],
    ['column 9: "a" is assigned twice.', translateFunction, 'a := 1, a := 2'],
    [
      'column 1: both branches of "if" must assign the same fields, but only one assigns "b".',
      translateFunction,
      'if a = 1 then a := 1 else a := 2, b := 1',
    ],
  ])('reports %s', (message, translate, text) => {
    expect(() => run(translate, text)).toThrow(new InputError(`Here, ${message}`));
  });

  it('survives the deepest trees that the limits allow', () => {
    expect(run(translateSource, `${'p_a<'.repeat(499)}1`)[0]).toMatch(/ < 1 && a < 4$/);
    expect(run(translateFunction, `a := ${'b+'.repeat(498)}1`)[0]).toBe(`drop *, a := ${'b + '.repeat(498)}1`);
  });
});
