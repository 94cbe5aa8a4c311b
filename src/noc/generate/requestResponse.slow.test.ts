import { expect, test } from 'vitest';
import { verdictOf } from '../../testing/analyses';
import { flooding, lateProgress } from '../../testing/floods';

const small = { width: 3, height: 2 };

test.each([
  ['mesh', { ...small, flits: 3, link: 'credit', outdepth: 1, stages: 2 }],
  ['mesh', { ...small, routing: 'xy-yx', vcs: 4, 'response-flits': 4 }],
  ['mesh', { ...small, routing: 'look-ahead' }],
  ['mesh', { ...small, vcs: 4, 'vc-allocation': 'any', flits: 2, 'response-flits': 1 }],
  ['mesh', { ...small, routing: 'adaptive-west-first', 'response-flits': 3 }],
  ['mesh', { ...small, routing: 'adaptive-escape', vcs: 4, 'response-flits': 3 }],
  ['torus', { width: 4, height: 2, flits: 2 }],
  ['ring', { nodes: 6, vcs: 6, routing: 'clockwise', 'response-flits': 3 }],
  ['spidergon', { nodes: 6, latency: 2 }],
  ['fat-tree', { levels: 2, flits: 2, 'response-flits': 1, vcs: 4 }],
  ['crossbar', { nodes: 3, service: 3 }],
  ['graph', { routing: 'up-down' }, 'a b\nb c\nc d\nd e\ne a'],
])('with separate classes, a %s with %j answers a flood for ever', (kind, settings, ...rest) => {
  const { least, failures } = lateProgress(flooding(kind, settings, kind === 'graph' ? rest[0] : undefined));
  expect(least).toBeGreaterThan(0);
  expect(failures).toBe(0);
});

test('verify finds the deadlock of shared channels', () => {
  const model = flooding('mesh', { width: 2, height: 1, classes: 'shared', payload: 0, outstanding: 8 });
  expect(verdictOf(model).deadlock).toBe('found');
});
