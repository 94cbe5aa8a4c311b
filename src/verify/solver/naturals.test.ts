import { expect, test } from 'vitest';
import { solver } from '../../testing/analyses';
import { SolverFull } from './formula';
import { equal, fixed, sum, times, unknown, valueOf } from './naturals';

test('3x + 5y takes just the values that it should, within the ranges of x and y', () => {
  const formula = solver();
  const [x, y] = [unknown(formula, 5n), unknown(formula, 2n)];
  const total = sum(formula, [times(formula, x, 3n), times(formula, y, 5n)]);
  const possible = new Set([0, 1, 2, 3, 4, 5].flatMap((a) => [0, 1, 2].map((b) => 3 * a + 5 * b)));
  for (let value = 0; value < 70; value++) {
    const solution = formula.solve([equal(formula, total, fixed(BigInt(value)))]);
    expect(solution && 3 * valueOf(solution, x) + 5 * valueOf(solution, y)).toBe(
      possible.has(value) ? value : undefined,
    );
  }
});

test('a formula that is too large is refused, and never taken for one without a solution', () => {
  const formula = solver();
  expect(() => {
    for (;;) formula.fresh();
  }).toThrow(SolverFull);
});
