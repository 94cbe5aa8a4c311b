import { expect, test } from 'vitest';
import { Progress } from './progress';

function written(isTTY, times) {
  const texts = [];
  const progress = new Progress(4000, { isTTY, write: (text) => texts.push(text) }, () => times.shift());
  for (let cycle = 1000; times.length > 0; cycle += 1000) progress.update(cycle);
  progress.clear();
  return texts;
}

test('a long run shows its progress on a terminal, and wipes it', () => {
  expect(written(true, [0, 100, 3000, 3001])).toEqual(['\r\x1b[K50%, cycle 2,000 of 4,000, 3 s left', '\r\x1b[K']);
});

test('a short run, or one into a pipe, shows none', () => {
  expect([written(true, [0, 100, 200]), written(false, [0, 3000])]).toEqual([[], []]);
});
