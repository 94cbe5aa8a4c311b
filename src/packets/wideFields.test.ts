// Fields of more than 32 bits, through inference, the engine, files and the RTL, against plain bigint arithmetic.
import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { formatPackets, parsePackets } from '../edit/packetLists';
import { VcdWriter } from '../export/waves/vcd';
import { openModel } from '../file/open';
import { exportRtl } from '../rtl/export';
import { Runtime } from '../sim/runtime';
import { Simulation } from '../sim/simulation';
import { dice, seeds } from '../testing/dice';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { runTestbench } from '../testing/rtlTools';
import { sample } from '../testing/suites';
import { packetTexts } from './texts';

const json = (n) =>
  n >= 2n ** 53n || n <= -(2n ** 53n) ? { int: `${n < 0n ? '-' : ''}0x${(n < 0n ? -n : n).toString(16)}` } : Number(n);
const exact = (value) => (value.int?.startsWith('-') ? -BigInt(value.int.slice(1)) : BigInt(value.int ?? value));
const mapped = (packet, change) => Object.fromEntries(Object.entries(packet).map(([name, n]) => [name, change(n)]));
const mod = (a, b) => ((a % b) + b) % b;
const SINK = { kind: 'sink' };
const version2 = (model, t?) => ({ ...model, version: 2, ...(t && { types: { t } }) });
const rewriting = (source, apply, t?) =>
  version2(chain([{ kind: 'source', ...source }, { kind: 'function', apply }, SINK]), t);
const packetsOn = (design, channel, cycles) =>
  traceOf(design, cycles).map(({ channels }) => mapped(channels[channel].data, exact));
const messagesOf = (model) => compile(model).problems.map(({ message }) => message);

function randomBits(d, bits) {
  if (d.chance(0.2)) return d.pick([0n, 1n, 2n ** BigInt(bits) - 1n, 2n ** BigInt(bits - 1)]);
  let n = 0n;
  for (let k = 0; k < bits; k += 16) n = (n << 16n) | BigInt(d.int(0, 65535));
  return BigInt.asUintN(bits, n);
}

/** `a` and `b` have 64 bits, `s` too but with a sign, `m` has 48, `k` has 6, and `w` and `v` are wide. */
const REWRITES = [
  ['m + 64', ({ m }) => m + 64n],
  ['(a + b) % 2^64', ({ a, b }) => (a + b) % 2n ** 64n],
  ['a * b % 2^64', ({ a, b }) => (a * b) % 2n ** 64n],
  ['a * b / 2^64', ({ a, b }) => (a * b) >> 64n],
  ['(a - b) % 1000003', ({ a, b }) => mod(a - b, 1000003n)],
  ['a / (m + 1)', ({ a, m }) => a / (m + 1n)],
  ['a xor b', ({ a, b }) => a ^ b],
  ['a & s', ({ a, s }) => a & s],
  ['a >> k', ({ a, k }) => a >> k],
  ['s >> k', ({ s, k }) => s >> k],
  ['a >> 40', ({ a }) => a >> 40n],
  ['a >> 1', ({ a }) => a >> 1n],
  ['a % 256', ({ a }) => a % 256n],
  ['(m << k) % 2^64', ({ m, k }) => (m << k) % 2n ** 64n],
  ['s % 2^64', ({ s }) => BigInt.asUintN(64, s)],
  ['s / 3', ({ s }) => (s - mod(s, 3n)) / 3n],
  ['a - 2^63', ({ a }) => a - 2n ** 63n],
  ['~s', ({ s }) => ~s],
  ['a < b ? a : b', ({ a, b }) => (a < b ? a : b)],
  ['s < a ? 1 : 0', ({ s, a }) => BigInt(s < a)],
  ['s == a ? 1 : 0', ({ s, a }) => BigInt(s === a)],
  ['(a * 0xfedcba9876543211 - b xor s) % 2^64', ({ a, b, s }) => BigInt.asUintN(64, (a * 0xfedcba9876543211n - b) ^ s)],
  ['(a + s >> 60) % 16', ({ a, s }) => mod((a + s) >> 60n, 16n)],
  ['a in [2^63..b] || a <= m ? 1 : 0', ({ a, b, m }) => BigInt((a >= 2n ** 63n && a <= b) || a <= m)],
  ['w', ({ w }) => w],
  ['w == v ? 1 : 0', ({ w, v }) => BigInt(w === v)],
  ['w != a ? v : m', ({ w, v, a, m }) => (w !== a ? v : m)],
  ['w == s ? 1 : 0', ({ w, s }) => BigInt(w === s)],
  ['w == a + 1 ? 1 : 0', ({ w, a }) => BigInt(w === a + 1n)],
  ['w in {0, 1} ? 0x123456789abcdef0123456789 : w', ({ w }) => (w < 2n ? 0x123456789abcdef0123456789n : w)],
] as const;

function listCase(seed) {
  const d = dice(seed);
  const wide = [65, 127, 200, 512, 1024][seed % 5];
  const packets = d.list(8, 8, () => {
    const a = randomBits(d, 64);
    const w = d.pick([randomBits(d, wide), randomBits(d, wide), a, a + 1n]);
    const v = d.pick([w, w ^ (1n << BigInt(d.int(0, wide - 1))), randomBits(d, wide)]);
    const s = BigInt.asIntN(64, d.chance(0.4) ? a : randomBits(d, 64));
    return { a, b: randomBits(d, 64), s, m: randomBits(d, 48), k: randomBits(d, 6), w, v };
  });
  const [text, compute] = REWRITES[seed % REWRITES.length];
  const design = designOf(rewriting({ emit: packets.map((packet) => mapped(packet, json)) }, `r := ${text}`));
  return { design, results: packets.map((packet) => ({ ...packet, r: compute(packet) })) };
}

test.each([...REWRITES.keys()].map((seed) => [REWRITES[seed][0], seed]))('%s is exact in the engine', (_, seed) => {
  const { design, results } = listCase(seed);
  expect(traceOf(design, 8).map(({ channels }) => channels.c1.data)).toEqual(
    results.map((packet) => mapped(packet, json)),
  );
  const { lo, hi } = design.types[1].fields.find(({ name }) => name === 'r');
  expect(results.filter(({ r }) => r < lo || r > hi)).toEqual([]);
});

rtlTest.each(
  sample([...REWRITES.keys()], (seed) => [0, 3, 24, 26].includes(seed)),
  { every: 9 },
)('wide rewrite %i is the same in the RTL', async (seed) => {
  expect(await runTestbench(exportRtl(listCase(seed).design, { cycles: 8 }), { assertions: true })).toBe('PASS');
});

test('a narrow value in a wide place is shifted as a wide one', () => {
  const nodes = {
    wide: { kind: 'source', emit: [{ x: 2 ** 47 }], mode: 'dead' },
    narrow: { kind: 'source', emit: [{ y: 1000 }, { y: 77777 }] },
    f: { kind: 'function', apply: 'x := y == 5 ? 2^47 : y, drop y' },
    merge: { kind: 'merge' },
    g: { kind: 'function', apply: 'x := x >> 40' },
    snk: SINK,
  };
  const links = ['wide.o > merge.i0', 'narrow.o > f.i', 'f.o > merge.i1', 'merge.o > g.i', 'g.o > snk.i'];
  expect(packetsOn(designOf(version2(modelOf(moduleOf('main', nodes, links)))), 'c4', 2)).toEqual([
    { x: 0n },
    { x: 0n },
  ]);
});

test('a 48-bit address and a 512-bit payload are drawn, moved and typed exactly', () => {
  const model = rewriting({ type: 't' }, 'addr := addr + 64', { addr: { bits: 48 }, data: { bits: 512 } });
  const { design, inference } = compile(model);
  expect(inference.exact).toBe(true);
  expect(design.types[1].fields).toMatchObject([
    { lo: 64n, hi: 2n ** 48n + 63n },
    { lo: 0n, hi: 2n ** 512n - 1n },
  ]);
  const sent = packetsOn(design, 'c0', 64);
  expect(packetsOn(design, 'c1', 64)).toEqual(sent.map(({ addr, data }) => ({ addr: addr + 64n, data })));
  // Each bit takes both values.
  expect(sent.reduce((any, { data }) => any | data, 0n)).toBe(2n ** 512n - 1n);
  expect(sent.reduce((all, { data }) => all & data, -1n)).toBe(0n);

  const vcd = new VcdWriter(new Simulation(design, {}));
  expect(vcd.header()).toMatch(/\$var wire 512 \w+ c0_data/);
  expect(vcd.cycle()).toContain(`b${sent[0].data.toString(2)} `);
});

test('twelve fields of 1,024 bits can be related, swapped and compared', () => {
  const t = Object.fromEntries(seeds(12).map((_, k) => [`f${k}`, { bits: 1024 }]));
  const emit = seeds(6).map((_, k) => `f${2 * k} ${k === 0 ? '!=' : '=='} f${2 * k + 1}`);
  const model = rewriting({ type: 't', emit: emit.join(' && ') }, 'f0 := f1, f1 := f0, same := f10 == f11 ? 1 : 0', t);
  const { design, inference } = compile(model);
  expect(inference.exact).toBe(true);
  expect(design.types[1].fields.at(-1)).toMatchObject({ name: 'same', lo: 1n, hi: 1n });
  const sent = packetsOn(design, 'c0', 4);
  expect(sent.every(({ f0, f1, f2, f3 }) => f0 !== f1 && f2 === f3 && f2 > 2n ** 1000n)).toBe(true);
  expect(packetsOn(design, 'c1', 4)).toEqual(
    sent.map((packet) => ({ ...packet, f0: packet.f1, f1: packet.f0, same: 1n })),
  );
});

test('a wide range that is no power of two is drawn evenly', () => {
  const design = designOf(rewriting({ type: 't' }, '', { x: { max: '3 * 2^100 - 1' } }));
  const thirds = [0, 0, 0];
  for (const { x } of packetsOn(design, 'c0', 900)) thirds[Number(x >> 100n)]++;
  expect(thirds.map((count) => Math.abs(count - 300) < 50)).toEqual([true, true, true]);
});

test('the generated code draws wide fields as the host does', () => {
  const t = { a: { bits: 33 }, b: { max: 5 }, c: { bits: 64 }, d: { bits: 1000 } };
  const { cells } = designOf(rewriting({ type: 't' }, '', t)).netlist;
  const { draws } = cells.flatMap(({ registers }) => registers).find((register) => register.draws);
  expect(draws.runs).toBeDefined();
  const generated = new Runtime(cells, 5);
  draws.runs = undefined;
  const hosted = new Runtime(cells, 5);
  for (const runtime of [generated, hosted]) runtime.run(20);
  expect(generated.save()).toEqual(hosted.save());
});

test('a set without a type may have 64 bits, signed or not', () => {
  const design = designOf(rewriting({ emit: 'x in [-2^63..-2^62] && y == -x && z < 2^64' }, ''));
  const sent = packetsOn(design, 'c0', 20);
  expect(sent.filter(({ x, y }) => x > -(2n ** 62n) || y !== -x)).toEqual([]);
  expect(sent.some(({ z }) => z > 2n ** 63n)).toBe(true);
  for (const emit of ['x > 5', 'x in {0, 0x400000000000000000}'])
    expect(messagesOf(rewriting({ emit }, ''))).toEqual([expect.stringMatching(/does not bound "x" to 64 bits/)]);
});

test.each([
  ['w := w + 1', /"w" has more than 64 bits here, so it can only be copied, or compared with == and !=/],
  ['a := w < 5 ? 1 : 0', /"w" has more than 64 bits/],
  ['a := (a == 0 ? w : 1) & 255', /"w" has more than 64 bits/],
  ['a := a + 1', /"a" can outgrow 64 bits: it reaches 18446744073709551616/],
  ['w := 2^70', /"w" can outgrow 64 bits/],
  ['a := a - 1', /fits 64 bits neither signed nor unsigned/],
])('%s is refused', (apply, message) => {
  const t = { a: { bits: 64 }, w: { bits: 65 } };
  expect(messagesOf(rewriting({ type: 't' }, apply, t))).toEqual([expect.stringMatching(message)]);
});

test('version 1 keeps its 32 bits', () => {
  const model = rewriting({ emit: [{ x: 2 ** 32 - 1 }] }, 'x := x + 1');
  expect(packetsOn(designOf(model), 'c1', 1)).toEqual([{ x: 2n ** 32n }]);
  expect(messagesOf({ ...model, version: 1 })).toEqual([expect.stringMatching(/can outgrow 32 bits/)]);
});

test('a file holds a wide integer in version 2 only, and in one form', () => {
  const open = (x, version = 2) => {
    const text = JSON.stringify({ ...rewriting({ emit: [{ x }] }, ''), version });
    return openModel('wide.xmas.json', new TextEncoder().encode(text)).model;
  };
  expect(traceOf(designOf(open({ int: '0x20000000000001' })), 1)[0].channels.c0.data).toEqual({
    x: { int: '0x20000000000001' },
  });
  expect(traceOf(designOf(open({ int: '0x0A' })), 1)[0].channels.c0.data).toEqual({ x: 10 });
  expect(() => open({ int: '0x20000000000001' }, 1)).toThrow(/"int" needs "version": 2/);
  expect(() => open({ int: 'many' })).toThrow(/"int" must be an integer in quotes/);
  expect(() => open({ int: '1', itn: '1' })).toThrow(/"itn" is no known property/);
  expect(messagesOf(open(2 ** 60))).toEqual([expect.stringMatching(/too large to be exact/)]);
  expect(messagesOf(open(json(2n ** 1024n)))).toEqual([expect.stringMatching(/does not fit 1,024 bits/)]);
});

test('wide integers are typed in and shown digit for digit', () => {
  const packets = parsePackets('{a: 18446744073709551615, b: -0x20000000000001, c: {"int": "0x10"}}');
  expect(packets).toEqual([{ a: { int: '0xffffffffffffffff' }, b: { int: '-0x20000000000001' }, c: 16 }]);
  expect(parsePackets(formatPackets(packets))).toEqual(packets);
  const packet = { a: packets[0].a };
  expect(packetTexts(packet, 'hex')[0]).toBe('a=0xffffffffffffffff');
  expect(packetTexts(packet, 'decimal')[0]).toBe('a=18446744073709551615');
  expect(packetTexts(packet, 'binary')).toEqual([`a=0b${'1'.repeat(64)}`, 'a=0b1111…111111', '0b1111…111111', '…']);
});

/** A switch lets only one value of a wide field pass, so the function behind it puts that field in a narrow place. */
function narrowedCase(seed) {
  const d = dice(seed);
  const small = randomBits(d, [1, 8, 31, 32, 33, 54, 63, 64][seed % 8]);
  const packets = d.list(8, 8, () => ({ a: randomBits(d, 48), w: small, z: randomBits(d, 200) }));
  const other = { a: 0n, w: 2n ** BigInt(d.pick([63, 64, 100, 1023])) + 12345n, z: 0n };
  const nodes = {
    src: { kind: 'source', emit: [...packets, other].map((packet) => mapped(packet, json)) },
    sw: { kind: 'switch', when: [`w == ${small}`] },
    f: { kind: 'function', apply: 'b := a * 65536 + 65535, c := -a * 256' },
    snk: SINK,
    rest: SINK,
  };
  const links = ['src.o > sw.i', 'sw.o0 > f.i', 'f.o > snk.i', 'sw.o1 > rest.i'];
  const results = packets.map((packet) => ({ ...packet, b: packet.a * 65536n + 65535n, c: -packet.a * 256n }));
  return { design: designOf(version2(modelOf(moduleOf('main', nodes, links)))), results };
}

test.each(seeds(8))('a wide field that a switch has narrowed is copied exactly, case %i', (seed) => {
  const { design, results } = narrowedCase(seed);
  expect(packetsOn(design, 'c2', 8)).toEqual(results);
});

rtlTest('a wide field that a switch has narrowed is the same in the RTL', async () => {
  expect(await runTestbench(exportRtl(narrowedCase(5).design, { cycles: 9 }), { assertions: true })).toBe('PASS');
});
