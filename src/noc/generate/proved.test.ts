import { expect, test } from 'vitest';
import { latencyOf, verdictOf } from '../../testing/analyses';
import { generate } from './generate';

// Its sinks are ports in the RTL, a property that the proof rules must allow.
const mesh = generate({ kind: 'mesh', settings: { width: 2, height: 2 } });

test('a generated mesh is proved by the equations', () => {
  expect(verdictOf(mesh)).toMatchObject({ deadlock: 'free', method: 'equations' });
});

test('a generated mesh has latency bounds', () => {
  const bounds = latencyOf(mesh).channels.map(({ bound }) => bound);
  expect(bounds.length).toBeGreaterThan(0);
  expect(bounds).not.toContain(null);
});
