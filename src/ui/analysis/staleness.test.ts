import { expect, test } from 'vitest';
import { chain, moduleOf } from '../../testing/models';
import { sameIn } from './staleness';

const withFunction = (properties) => chain([{ kind: 'source' }, { kind: 'function', ...properties }, { kind: 'sink' }]);
const base = withFunction({});
const asserted = structuredClone(base);
asserted.modules[0].channels[0].assert = [{ maxWait: 1 }];
const ASPECTS = ['assertions', 'logic delays', 'seed', 'technology'];

test.each([
  ['assertions', asserted],
  ['logic delays', withFunction({ logicDelay: 3 })],
  ['seed', { ...base, scenario: { seed: 2 } }],
  ['technology', { ...base, technology: { tau: 20 } }],
])('an edit of the %s matters only to an analysis that reads that', (aspect, edited) => {
  expect(sameIn(['circuit', aspect], base, edited)).toBe(false);
  expect(sameIn(['circuit', ...ASPECTS.filter((other) => other !== aspect)], base, edited)).toBe(true);
});

test('a module matters once it is used', () => {
  const inner = (size) => moduleOf('inner', { q: { kind: 'queue', size } }, []);
  const beside = (top, size) => ({ ...top, modules: [inner(size), ...top.modules] });
  expect(sameIn(['circuit'], base, beside(base, 1))).toBe(true);
  const user = withFunction({ kind: 'instance', module: 'inner' });
  expect(sameIn(['circuit'], beside(user, 1), beside(user, 2))).toBe(false);
  expect(sameIn([], beside(user, 1), beside(user, 2))).toBe(true);
});

test('making a sink a port of the RTL matters to no analysis', () => {
  const exposed = chain([{ kind: 'source' }, { kind: 'function' }, { kind: 'sink', exposed: true }]);
  expect(sameIn(['circuit', ...ASPECTS], base, exposed)).toBe(true);
});
