import { expect, test } from 'vitest';
import { setProperty } from '../edit/nodes';
import { designOf, modelOf, moduleOf, transfersOf } from '../testing/models';
import { compile } from './compile';

const fair = { mode: 'fair', rate: 0.6 };

/** Circuit X of Kilada, Das and Stevens: A forks to B and to a join with C, which feeds D. */
function circuitX(fork, join) {
  const nodes = {
    A: { kind: 'source', ...fair },
    fork: { kind: 'fork', mode: fork },
    B: { kind: 'sink', ...fair },
    C: { kind: 'source', ...fair },
    join: { kind: 'join', mode: join },
    D: { kind: 'sink', ...fair },
  };
  const links = ['A.o > fork.i', 'fork.o0 > B.i', 'fork.o1 > join.i0', 'C.o > join.i1', 'join.o > D.i'];
  return modelOf(moduleOf('main', nodes, links));
}

function diamond(join) {
  const nodes = {
    A: { kind: 'source' },
    fork: { kind: 'fork' },
    join: { kind: 'join', mode: join },
    D: { kind: 'sink' },
  };
  return modelOf(moduleOf('main', nodes, ['A.o > fork.i', 'fork.o0 > join.i0', 'fork.o1 > join.i1', 'join.o > D.i']));
}

test.each([
  ['a strict fork with a relaxed join', /oscillates/, circuitX('strict', 'relaxed')],
  ['a strict fork with a strict join', /can latch into deadlock/, circuitX('strict', 'strict')],
  ['a diamond with a strict join', /can latch into deadlock/, diamond('strict')],
  ['a diamond with a lazy join', /can latch into deadlock/, diamond('lazy')],
])('%s is an error that says %s, and its fix works', (_, consequence, model) => {
  const [{ code, message, fix }] = compile(model).problems;
  expect([code, fix.label]).toEqual(['combinational-cycle', 'Make fork eager']);
  expect(message).toMatch(consequence);
  const [{ module, node, property, value }] = fix.changes;
  const [{ cycles }] = transfersOf(designOf(setProperty(model, module, node, property, value)), ['c0'], 100);
  expect(cycles.length).toBeGreaterThan(20);
});

test.each([
  ['lazy', 'strict'],
  ['lazy', 'relaxed'],
  ['strict', 'lazy'],
])('without a ring, a %s fork and a %s join transfer when the plain ones do', (fork, join) => {
  const run = (model) => transfersOf(designOf(model), ['c0', 'c1', 'c2', 'c3', 'c4'], 200);
  expect(run(circuitX(fork, join))).toEqual(run(circuitX('lazy', 'lazy')));
});

test('a loop without a queue is offered no eager fork, which would not help', () => {
  const nodes = { A: { kind: 'source' }, join: { kind: 'join' }, fork: { kind: 'fork' }, D: { kind: 'sink' } };
  const links = ['A.o > join.i0', 'join.o > fork.i', 'fork.o0 > D.i', 'fork.o1 > join.i1'];
  const { problems } = compile(modelOf(moduleOf('main', nodes, links)));
  expect(problems[0].message).toMatch(/A queue without flow or pipe/);
  expect(problems.filter(({ fix }) => fix)).toEqual([]);
});
