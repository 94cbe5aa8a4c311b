import { expect, test } from 'vitest';
import { prepare } from '../../compile/prepare';
import { verdictOf } from '../../testing/analyses';
import { errorsOf, open, refusal } from '../../testing/imports';
import { designOf, traceOf } from '../../testing/models';

const PRELUDE = `struct pkt { n : [1:0]; }; struct key { k : [0:0]; };
  pred fits(p : pkt, q : key) { p.n % 2 == q.k };
  pred high(p : pkt, q : key) { p.n > q.k };
  pred low(p : pkt, q : key) { p.n < q.k };
  macro Slow(chan i) { Sink(CtrlJoin(Queue(1, i), Source(key))); };`;
const modelOf = (text) => open({ 'net.madl': `${PRELUDE}\n${text}` }).model;
const cyclesOf = (text) => traceOf(designOf(modelOf(text)), 400).map(({ channels }) => channels);
const offers = ({ irdy }) => Boolean(irdy);
const moves = ({ irdy, trdy }) => Boolean(irdy && trdy);
const fits = (data, key) => offers(data) && offers(key) && data.data.n % 2 === key.data.k;

test('a Match passes data that fits its reference and takes both, and passes other data while the reference stays', () => {
  const cycles = cyclesOf(
    'chan m := Source(key); chan d := Source(pkt); chan t, f := Match(fits, m, d); Slow(t); Slow(f);',
  );
  for (const { m, d, t, f } of cycles) {
    expect([offers(t), offers(f)]).toEqual([fits(d, m), offers(m) && offers(d) && !fits(d, m)]);
    expect([moves(m), moves(d)]).toEqual([moves(t), moves(t) || moves(f)]);
    for (const output of [t, f].filter(offers)) expect(output.data).toEqual(d.data);
  }
  for (const name of ['t', 'f']) expect(cycles.filter((cycle) => moves(cycle[name])).length).toBeGreaterThan(20);
});

test('a MultiMatch offers one matching pair whenever there is one, and keeps it while it is stalled', () => {
  const cycles = cyclesOf(`chan m0 := Source(key); chan m1 := Source(key);
    chan d0 := Source(pkt); chan d1 := Source(pkt); chan d2 := Source(pkt);
    chan o0, o1 := MultiMatch(fits, m0, m1, d0, d1, d2); Slow(o0); Slow(o1);`);
  let stalled;
  let stalls = 0;
  for (const { m0, m1, d0, d1, d2, o0, o1 } of cycles) {
    const keys = [m0, m1];
    const data = [d0, d1, d2];
    const outputs = [o0, o1];
    const hasPair = keys.some((key) => data.some((packet) => fits(packet, key)));
    expect(outputs.filter(offers).length).toBe(hasPair ? 1 : 0);
    expect(keys.map(moves)).toEqual(outputs.map(moves));
    expect(data.filter(moves).map((packet) => packet.data)).toEqual(outputs.filter(moves).map((output) => output.data));
    const k = outputs.findIndex(offers);
    if (k < 0) continue;
    expect(fits(outputs[k], keys[k])).toBe(true);
    if (stalled) expect([k, outputs[k].data]).toEqual(stalled);
    stalled = moves(outputs[k]) ? undefined : [k, outputs[k].data];
    if (stalled) stalls++;
  }
  expect(stalls).toBeGreaterThan(2);
});

test('a Joitch sends both packets to the outputs of their case, together or not at all', () => {
  const cycles = cyclesOf(`chan a := Source(pkt); chan b := Source(key);
    chan a0, b0, a1, b1, a2, b2 := Joitch(a, b, high, otherwise, low);
    Slow(a0); Slow(b0); Slow(a1); Slow(b1); Slow(a2); Slow(b2);`);
  const taken = new Set();
  for (const { a, b, ...outputs } of cycles) {
    const picked = offers(a) && offers(b) ? 1 - Math.sign(a.data.n - b.data.k) : undefined;
    const fires = picked !== undefined && Boolean(outputs[`a${picked}`].trdy && outputs[`b${picked}`].trdy);
    expect([moves(a), moves(b)]).toEqual([fires, fires]);
    for (const k of [0, 1, 2]) {
      const sent = [outputs[`a${k}`], outputs[`b${k}`]].filter(moves).map(({ data }) => data);
      expect(sent).toEqual(fires && k === picked ? [a.data, b.data] : []);
    }
    if (fires) taken.add(picked);
  }
  expect(taken.size).toBe(3);
});

test('a Joitch with one case for each pair has no problems', () => {
  const model = modelOf(`bus<4> o := Joitch(Source(pkt), Source(key), high, otherwise);
    for (int i = 0; i < 4; i++) { Sink(o[i]); };`);
  expect(prepare(model).problems).toEqual([]);
});

test.each(['high, low', 'high, fits'])(
  'it is an error if a Joitch of %s has not exactly one case for a pair',
  (cases) => {
    const model = modelOf(`bus<4> o := Joitch(Source(pkt), Source(key), ${cases});
    for (int i = 0; i < 4; i++) { Sink(o[i]); };`);
    expect(errorsOf(model).map(({ message }) => message)).toEqual([expect.stringContaining('MaDL rejects a Joitch')]);
  },
);

test('nothing is stored behind a Match, so it cannot feed both inputs of a join', () => {
  const verdict = (hit) =>
    verdictOf(
      modelOf(`const red; const blue; enum colour { red; blue; }; pred same(a : colour, b : colour) { a == b };
      process Both() => chan o {
        state A() { trans { red -> o; next B(); }; }; state B() { trans { blue -> o; next A(); }; }; };
      chan t, f := Match(same, Source(red), Queue(1, Both())); Sink(CtrlJoin(${hit}, f));`),
    ).deadlock;
  expect([verdict('t'), verdict('Queue(1, t)')]).toEqual(['found', 'free']);
});

test.each([
  ['chan t, f := Match(fits, Source(key));', 'Match takes 2 channels after 1 other argument, but gets 1.'],
  ['pred one(p : pkt) { true }; chan t, f := Match(one, Source(key), Source(pkt));', '"one" must be a predicate of 2'],
  ['chan a, b := MultiMatch(fits, Source(key), Source(pkt));', 'A MultiMatch with 2 outputs takes at least 3 channels'],
  ['bus<40> i; bus<20> o := MultiMatch(fits, i);', 'This MultiMatch has more pairs of inputs than the limit of 256.'],
  ['chan a, b := Joitch(Source(pkt), Source(key));', 'A Joitch takes two channels, then predicates'],
])('refuses %s', (text, message) => {
  expect(refusal({ 'net.madl': `${PRELUDE}\n${text}` })).toContain(`net.madl: line 6: ${message}`);
});
