// No proof rule covers early joins, memories or threads, so their verdicts must come from the states themselves.
import { expect, test } from 'vitest';
import { net, verdictOf } from '../../testing/analyses';
import { example } from '../../testing/drawings';
import { chain } from '../../testing/models';

const fair = { mode: 'fair' };

test.each([
  ['dead', 'found'],
  ['fair', 'free'],
])('an early join that never needs a %s input: %s', (mode, deadlock) => {
  const nodes = {
    a: { kind: 'source', ...fair },
    b: { kind: 'source', mode },
    early: { kind: 'mux', when: ['false'], lag: 3 },
    z: { kind: 'sink', ...fair },
  };
  expect(verdictOf(net(nodes, ['a.o > early.i0', 'b.o > early.i1', 'early.o > z.i']))).toMatchObject({ deadlock });
});

test.each([
  [3, 'found'],
  [2, 'free'],
])('a word %i, once written, that routes to a dead sink unless it is even: %s', (value, deadlock) => {
  const nodes = {
    a: { kind: 'source', emit: 'at in [0..1]', ...fair },
    m: { kind: 'memory', size: 2, bits: 2, read: 'w := 1', write: `address := at, value := ${value}` },
    odd: { kind: 'switch', when: ['w & 1 == 1'] },
    never: { kind: 'sink', mode: 'dead' },
    z: { kind: 'sink' },
  };
  const links = ['a.o > m.i', 'm.o > odd.i', 'odd.o0 > never.i', 'odd.o1 > z.i'];
  expect(verdictOf(net(nodes, links))).toMatchObject({ deadlock });
});

test.each([
  ['dead', 'found'],
  ['fair', 'free'],
])('a link to a %s sink: %s', (mode, deadlock) => {
  const model = chain([
    { kind: 'source', ...fair },
    { kind: 'link', delay: 3, capacity: 5 },
    { kind: 'sink', mode },
  ]);
  expect(verdictOf(model)).toMatchObject({ deadlock });
});

test('a blocked thread is dead while the other flows', () => {
  expect(verdictOf(example('multithread'), {}, ['b_reduced'])).toMatchObject({ deadlock: 'found' });
});
