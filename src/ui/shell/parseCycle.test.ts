import { expect, test } from 'vitest';
import { parseCycle } from './parseCycle';

test.each([
  ['50.', 50],
  [' 50.0 ', 50],
  ['1,000', 1000],
  ['1 000 000', 1e6],
  ['2.5e6', 2_500_000],
  ['1e12', 1e12],
])('%j is cycle %i', (text, cycle) => {
  expect(parseCycle(text)).toBe(cycle);
});

test.each(['', 'x', '-1', '1.5', '1,5', '5 0', '1e13', '0x10'])('%j is no cycle', (text) => {
  expect(parseCycle(text)).toBeUndefined();
});
