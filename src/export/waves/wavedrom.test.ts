import { expect, test } from 'vitest';
import { writeWaveDrom } from './wavedrom';

test.each([
  ['cycle', 'clk'],
  ['tick', 'tick'],
])('without a row for a clock, the lane that beats once a %s is called %s', (unit, name) => {
  const table = { from: 0, cycles: 2, rows: [{ row: { queue: 'q' }, values: [0, 1], packets: [] }] };
  expect(JSON.parse(writeWaveDrom(table, unit)).signal[0]).toEqual({ name, wave: 'p.' });
});
