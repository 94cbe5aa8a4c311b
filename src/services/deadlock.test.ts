import { expect, test } from 'vitest';
import { example } from '../testing/drawings';
import { verifyDesign } from './deadlock';
import { compileTyped } from './design';
import { BrokenOff, TimeLimit } from './timeLimit';

function brokenOffAt(stage) {
  return new TimeLimit(60, (progress) => {
    if (progress.stage === stage) throw new BrokenOff('Too late.');
  });
}

const design = compileTyped(example('credit-loop'));

test('a verification that is broken off keeps its invariants, and claims no verdict', async () => {
  const verdict = await verifyDesign(design, brokenOffAt('Solving the deadlock equations'));
  expect(verdict.deadlock).toBe('unknown');
  expect(verdict.invariants).toHaveLength(1);
});

test('one that is broken off before it has begun has no result', async () => {
  await expect(verifyDesign(design, brokenOffAt('Deriving invariants'))).rejects.toThrow(BrokenOff);
});
