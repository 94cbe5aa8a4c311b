import { expect, test } from 'vitest';
import { rowsOf } from './rows';

test('a table may have exactly as many rows as the limit, besides its header', () => {
  const table = { title: 'trace', columns: [['from'], ['to']], holds: 'numbers' };
  const text = `from,to\n${'0,1\n'.repeat(1_000_000)}`;
  expect(rowsOf(text, table)).toHaveLength(1_000_000);
  expect(() => rowsOf(`${text}0,1`, table)).toThrow('more rows than the limit of 1,000,000');
});
