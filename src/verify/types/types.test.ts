import { expect, test } from 'vitest';
import { amended, net } from '../../testing/analyses';
import { example } from '../../testing/drawings';
import { chain } from '../../testing/models';
import { compileTyped } from '../../analysis/typedDesign';
import { analyseTypes } from './types';

const typesOf = (model, settings?, at?) => analyseTypes(compileTyped(model, settings), at);
const sent = (emit, apply = '') =>
  typesOf(chain([{ kind: 'source', emit }, { kind: 'function', apply }, { kind: 'sink' }])).types[0];

test('boxes keep gaps, relations between fields, and fields that only some packets have', () => {
  expect(sent('x in [0..16] && y in [8..32]', 'drop *, r := x + y').boxes).toEqual([{ r: [8, 48] }]);
  expect(sent('x in [-2..9] && x != 4').texts).toEqual(['x in [-2..3]', 'x in [5..9]']);
  expect(sent('src < 2 && p < 2^32', 'dst := src').boxes).toEqual(
    [0, 1].map((n) => ({ dst: [n, n], p: [0, 2 ** 32 - 1], src: [n, n] })),
  );
  expect(sent([{}, { c: 'a' }, { c: 'b' }, { c: 'c', v: 1 }]).boxes).toEqual([
    {},
    { c: ['a', 'b'] },
    { c: ['c'], v: [1, 1] },
  ]);
});

test('too many boxes give a wider set, which is marked', () => {
  const whole = [0, 2 ** 32 - 1];
  expect(sent('a < 2^32', 'b := a')).toMatchObject({ boxes: [{ a: whole, b: whole }], widened: true });
  expect(sent('a < 2^32').widened).toBe(false);
});

test('ports of nodes and of instances, and channels, can all be asked for', () => {
  const { types } = typesOf(example('spidergon'), {}, ['sink5.i', 'r5.local_out', 'r5.local_arb.o', 'out5']);
  expect(new Set(types.map(({ texts }) => texts.join()))).toEqual(
    new Set(['colour in {rsp} && dst == 5 && payload in [0..4294967295] && src == 5']),
  );
  expect(() => typesOf(example('spidergon'), {}, ['sink5.o'])).toThrow(/no port or channel "sink5.o"/);
});

test('a violation shows a packet and its way from its source, through the rewrite', () => {
  expect(typesOf(example('spidergon'))).toMatchObject({ checked: 6, violations: [] });
  const { violations } = typesOf(example('spidergon'), { misroute: 1 });
  const packet = { colour: 'rsp', dst: 6, src: 6, payload: 0 };
  expect(violations).toMatchObject([{ channel: 'out5', origin: 'master6', packet }]);
  const [{ path, lit }] = violations;
  expect([path[0].packet, path.at(-1)]).toEqual([
    { ...packet, colour: 'req', dst: 1 },
    { channel: 'out5', packet },
  ]);
  expect(lit.nodes).toEqual(expect.arrayContaining(['slave1', 'r5.across_sw']));
});

test('a violation is traced round a loop to the queue that starts with the packet', () => {
  const model = net({ q: { kind: 'queue', init: [{ n: 0 }] }, f: { kind: 'function', apply: 'n := (n + 1) % 8' } }, [
    'q.o > f.i',
    'f.o > q.i',
  ]);
  const [{ origin, path }] = typesOf(amended(model, { c1: { assert: [{ carries: 'n != 3' }] } })).violations;
  expect([origin, path.map(({ packet }) => packet.n)]).toEqual(['q', [0, 1, 1, 2, 2, 3]]);
});

test('switches get warnings of outputs that are never taken and of conditions that overlap', () => {
  const warnings = (emit, ...when) => {
    const sinks = Object.fromEntries([0, 1, 2].map((k) => [`z${k}`, { kind: 'sink' }]));
    const links = ['s.o > w.i', ...[0, 1, 2].map((k) => `w.o${k} > z${k}.i`)];
    return typesOf(net({ s: { kind: 'source', emit }, w: { kind: 'switch', when }, ...sinks }, links)).warnings.map(
      ({ message }) => message,
    );
  };
  expect(warnings('v < 8', 'v < 2', 'v > 5')).toEqual([]);
  expect(warnings('v < 8', 'v < 4', 'v in [3..5]')).toEqual([
    'The conditions v < 4 and v in [3..5] overlap: v=3 meets both, and takes o0.',
  ]);
  expect(warnings('v < 8', 'v > 9', 'v > 5')).toEqual([expect.stringMatching(/^Output o0 is never taken/)]);
  // The second condition could not even read the packets that the first one takes.
  expect(warnings([{ k: 0 }, { k: 1, v: 0 }, { k: 1, v: 1 }], 'k == 0', 'v == 0')).toEqual([]);
});
