import { expect, test } from 'vitest';
import { renameChannel } from '../edit/channels';
import { renameNode } from '../edit/nodes';
import { solver } from '../testing/analyses';
import { example } from '../testing/drawings';
import { checkAllExpectations } from './expectations';

const failuresOf = (model) => checkAllExpectations(model, solver).flatMap(({ failures }) => failures);

test.each([
  ['fork-join', { deadlock: 'found' }, /^Expected the verdict "found". No deadlock/],
  ['fork-join', { invariants: ['q3 = q2+q1', 'q1 = q3'] }, /^Expected the invariant q1 = q3, got q1 \+ q2 = q3/],
  ['fork-join', { waits: { in: { bound: null, exact: 2 } } }, /^The exact wait on in: expected 2, got none/],
  ['fork-join', { waits: { nowhere: { bound: 1 } } }, /no channel "nowhere"/],
  ['fork-join', { latency: { src: { snk: 5 } } }, /^The bound from src to snk: expected 5, got none/],
  ['fork-join', { latency: { snk: { src: 5 } } }, /no route/],
  [
    'fork-join',
    { types: { in: [{ v: [0, 3] }, { v: [2, 7] }], out: [{ v: [0, 6] }] } },
    /^out: expected v in \[0..6\], got v in \[0..7\]/,
  ],
  ['fork-join', { types: { out: [{ v: [0, 7], w: ['x'] }] } }, /^out: expected/],
  ['spidergon', { mistyped: ['out5'] }, /^out5: its type keeps its assertions/],
  ['spidergon', { set: { misroute: 1 }, mistyped: [] }, /^out5 expects/],
])('in %s, %j fails', (name, expectation, failure) => {
  expect(failuresOf({ ...example(name), expect: [expectation] })).toEqual([expect.stringMatching(failure)]);
});

test('expectations follow a node or a channel that is renamed', () => {
  const fabric = renameChannel(
    renameNode(example('latency-fabric'), 'latency_fabric', 'snk', 'end'),
    'latency_fabric',
    'a',
    'first',
  );
  expect(fabric.expect[0]).toMatchObject({ waits: { first: { bound: 18 } }, latency: { P: { end: 50 } } });
  const agents = renameNode(renameNode(example('two-agents'), 'two_agents', 'dx_P', 'link'), 'agent', 'cc_req', 'bank');
  expect(agents.expect[2].invariants).toEqual(['P.cq_req + link[type in {req}] + Q.iq_req + cx_Q_req = Q.bank.out']);
});
