// Balancers, restless merges and backlogs. A crowded model has too many states, so only a proof can call it free.
import { expect, test } from 'vitest';
import { crowded, net, solver, verdictOf } from '../../testing/analyses';
import { chain } from '../../testing/models';
import { Budget } from '../../analysis/budget';
import { compileTyped } from '../../analysis/typedDesign';
import { verify } from './verify';

const proofOf = (model) => verify(compileTyped(crowded(model)), solver, new Budget(0));
const source = (more = {}) => ({ kind: 'source', mode: 'fair', ...more });
const sink = (mode = 'fair', more = {}) => ({ kind: 'sink', mode, ...more });
const slot = { kind: 'queue', size: 1 };

test.each(['ready', 'restless'])('a %s balancer needs only one output that lives', (mode) => {
  const model = (second) =>
    net({ s: source(), b: { kind: 'balancer', mode }, y: sink('dead'), z: sink(second) }, [
      's.o > b.i',
      'b.o0 > y.i',
      'b.o1 > z.i',
    ]);
  expect(proofOf(model('fair')).deadlock).toBe('free');
  expect(verdictOf(model('unfair')).deadlock).toBe('found');
});

test("a balancer's turns may keep a class from an output for ever", () => {
  const nodes = {
    s: source({ mode: 'eager', emit: [{ v: 0 }, { v: 1 }] }),
    b: { kind: 'balancer' },
    q: { kind: 'queue' },
    odd: { kind: 'switch', when: ['v == 1'] },
    waiter: source(),
    j: { kind: 'join' },
    r: { kind: 'queue' },
    x: sink('eager'),
    y: sink('eager'),
    z: sink('eager'),
  };
  const links = ['s.o > b.i', 'b.o0 > q.i', 'b.o1 > x.i', 'q.o > odd.i', 'odd.o0 > r.i', 'odd.o1 > y.i'];
  const model = net(nodes, [...links, 'waiter.o > j.i0', 'r.o > j.i1', 'j.o > z.i']);
  expect(verdictOf(model).witness.dead).toEqual(['c6']);
});

test('a store that is not in order is free before sinks that live, and clogs before one that does not', () => {
  const model = (mode) =>
    net(
      {
        s: source({ emit: 'v < 2' }),
        b: { kind: 'balancer' },
        p: slot,
        q: slot,
        m: { kind: 'merge', policy: 'restless' },
        w: { kind: 'switch', when: ['v == 0'] },
        y: sink(),
        z: sink(mode),
      },
      ['s.o > b.i', 'b.o0 > p.i', 'b.o1 > q.i', 'p.o > m.i0', 'q.o > m.i1', 'm.o > w.i', 'w.o0 > y.i', 'w.o1 > z.i'],
    );
  expect(proofOf(model('fair')).deadlock).toBe('free');
  expect(verdictOf(model('dead')).deadlock).toBe('found');
});

test('a restless merge may show an input only in the wrong cycles', () => {
  const model = (policy) =>
    net({ a: source(), b: source(), m: { kind: 'merge', policy }, z: sink('pattern', { pattern: '01' }) }, [
      'a.o > m.i0',
      'b.o > m.i1',
      'm.o > z.i',
    ]);
  expect(['restless', 'round-robin'].map((policy) => verdictOf(model(policy)).deadlock)).toEqual(['found', 'free']);
});

test('there is no proof where an offer that comes and goes meets a delay', () => {
  const model = chain([source(), { kind: 'delay', cycles: 1 }, sink()]);
  const restless = net(
    { a: source(), m: { kind: 'merge', inputs: 1, policy: 'restless' }, d: { kind: 'delay', cycles: 1 }, z: sink() },
    ['a.o > m.i0', 'm.o > d.i', 'd.o > z.i'],
  );
  expect(proofOf(model).deadlock).toBe('free');
  expect(proofOf(restless)).toMatchObject({
    deadlock: 'unknown',
    text: expect.stringMatching(/d gets offers that may be taken back/),
  });
});

test('a source with a backlog has proofs, but its choices are not explored', () => {
  const model = (mode) => chain([source({ backlog: true }), slot, sink(mode)]);
  expect(verdictOf(model('fair'))).toMatchObject({ deadlock: 'free', method: 'equations' });
  expect(verdictOf(model('unfair'))).toMatchObject({ deadlock: 'unknown', candidate: { dead: ['c0'] }, states: 0 });
});
