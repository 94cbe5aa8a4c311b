import { expect, test } from 'vitest';
import { checkExpectations } from '../../sim/expectations';
import { chain } from '../../testing/models';
import { Progress } from './progress';

function written(isTTY, times) {
  const texts = [];
  const progress = new Progress({ isTTY, write: (text) => texts.push(text) }, () => times.shift());
  progress.during(() => {
    for (let cycle = 1000; times.length > 0; cycle += 1000) progress.update(cycle, 4000);
  });
  return texts;
}

test('a long run shows its progress on a terminal, and wipes it', () => {
  expect(written(true, [0, 100, 3000, 3001])).toEqual(['\r\x1b[K50%, 2,000 of 4,000, 3 s left', '\r\x1b[K']);
});

test('a short run, or one into a pipe, shows none', () => {
  expect([written(true, [0, 100, 200]), written(false, [0, 3000])]).toEqual([[], []]);
});

test('a long expectation reports how far it is', () => {
  const model = {
    ...chain([{ kind: 'source' }, { kind: 'sink' }]),
    expect: [{ warmup: 5000, cycles: 5000, received: { n1: 5000 } }],
  };
  const reports = [];
  expect(checkExpectations(model, {}, (cycle, cycles) => reports.push(`${cycle}/${cycles}`))[0].failures).toEqual([]);
  expect(reports).toEqual(['4096/10000', '5000/10000', '9096/10000', '10000/10000']);
});
