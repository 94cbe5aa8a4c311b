import { expect, test } from 'vitest';
import { chain } from '../testing/models';
import { checkExpectations } from './expectations';

const model = chain(
  [
    { kind: 'source', emit: [1, 2, 3].map((v) => ({ v, c: 'req' })) },
    { kind: 'queue', size: 'k' },
    { kind: 'sink', mode: 'pattern', pattern: '01' },
  ],
  { k: 2 },
);
const failuresOf = (expectation, tested = model, settings?) =>
  checkExpectations({ ...tested, expect: [expectation] }, settings)[0].failures;
const requests = (...values) => values.map((v) => ({ c: 'req', v }));

test.each([
  ['received', { n2: 5 }, { n2: 4 }, 'n2: expected 4 received, got 5.'],
  ['received', { n2: [5, 5] }, { n2: [6, 9] }, 'n2: expected 6 to 9 received, got 5.'],
  ['transfers', { c0: 6 }, { c0: [0, 5] }, 'c0: expected 0 to 5 transfers, got 6.'],
  ['stalls', { c0: 4 }, { c0: 0 }, 'c0: expected 0 stalls, got 4.'],
  ['states', { c1: 'IT ST' }, { c1: 'ITT' }, 'c1: expected the states ITT, got ITS.'],
  ['occupancy', { n1: [0, 1, 1, 2] }, { n1: [0, 2] }, 'n1: expected the occupancy 0, 2, got 0, 1.'],
  ['packets', { c1: requests(1, 2, 3, 1) }, { c1: requests(2) }, /^c1: expected the packets .*2.*, got .*1/],
  ['packets', { c1: requests(1, 2, 3, 1, 2) }, { c1: requests(1, 2, 3, 1, 2, 3) }, /^c1: expected the packets/],
  ['packets', { c1: requests(1) }, { c1: [{ c: 'req', v: '1' }] }, /^c1: expected the packets/],
])('%s passes with %j and fails with %j', (kind, right, wrong, message) => {
  expect(failuresOf({ cycles: 10, [kind]: right })).toEqual([]);
  const failures = failuresOf({ cycles: 10, [kind]: wrong });
  expect(failures).toHaveLength(1);
  expect(failures[0]).toMatch(message);
});

test('a problem passes only if checking reports it', () => {
  expect(failuresOf({ problem: 'bad-property', set: { k: 0 } })).toEqual([]);
  expect(failuresOf({ problem: 'bad-property' })).toEqual([expect.stringContaining('does not report it')]);
});

test('a run that is expected beside a warning is checked too', () => {
  const silent = chain([
    { kind: 'source', emit: 'c in {a}' },
    { kind: 'function', apply: "c := c == 'b' ? 1 : 0" },
    { kind: 'sink' },
  ]);
  const expectation = (count) => ({ problem: 'unused-label', cycles: 5, received: { n2: count } });
  expect(failuresOf(expectation(5), silent)).toEqual([]);
  expect(failuresOf(expectation(4), silent)).toEqual(['n2: expected 4 received, got 5.']);
});

test('nothing in the warm-up is counted or compared', () => {
  expect(failuresOf({ warmup: 10, cycles: 10, stalls: { c0: 5 }, occupancy: { n1: [1, 2] } })).toEqual([]);
});

test("an expectation's own parameters win over the caller's", () => {
  const full = { warmup: 21, occupancy: { n1: [4] } };
  expect(failuresOf(full, model, { k: 4 })).toEqual([]);
  expect(failuresOf({ ...full, set: { k: 3 } }, model, { k: 4 })).toHaveLength(1);
});

test('the seed picks the run', () => {
  const random = chain([{ kind: 'source', mode: 'fair' }, { kind: 'sink' }]);
  const [a, b, c] = [7, 7, 8].map((seed) => failuresOf({ seed, cycles: 10_000, received: { n1: 0 } }, random));
  expect(a).toEqual(b);
  expect(a).not.toEqual(c);
});

test.each([
  [{}, 'nothing to check'],
  [{ states: { c1: '' } }, 'nothing to check'],
  [{ received: { n2: 0 } }, 'needs "cycles"'],
  [{ cycles: 5, received: { n1: 0 } }, 'There is no sink "n1"'],
  [{ cycles: 5, stalls: { c11: 0 } }, 'There is no channel "c11". Did you mean "c1"?'],
  [{ occupancy: { n0: [0] } }, 'There is no queue "n0"'],
  [{ set: { depth: 1 }, states: { c1: 'I' } }, '"depth"'],
  [{ set: { k: 0 }, states: { c1: 'I' } }, '"size" must be at least 1'],
])('%j cannot be checked, so it fails', (expectation, message) => {
  expect(failuresOf(expectation)).toEqual([expect.stringContaining(message)]);
});

test('a model without expectations fails only if it has an error', () => {
  expect(checkExpectations(model)).toEqual([]);
  expect(checkExpectations(model, { k: 0 })).toMatchObject([{ failures: [expect.stringContaining('"size"')] }]);
});
