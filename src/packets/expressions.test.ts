// Random expressions, through inference, the engine and the RTL, against plain bigint arithmetic.
import { expect, test } from 'vitest';
import { exportRtl } from '../rtl/export';
import { dice, seeds } from '../testing/dice';
import { chain, designOf, traceOf } from '../testing/models';
import { expressions, LABELS } from '../testing/randomExpressions';
import { rtlTest } from '../testing/rtlTest';
import { runTestbench } from '../testing/rtlTools';
import { sample } from '../testing/suites';

const EDGES = { a: [0, 1, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1], b: [0, -1, 1, -(2 ** 31), 2 ** 31 - 1] };

function rewriteOf(make, depth, lo, size) {
  const [r, t, l] = [make.wrapped(depth, lo, size), make.condition(2), make.label(2)];
  return {
    node: { kind: 'function', apply: `drop *, r := ${r.text}, t := ${t.text} ? 1 : 0, l := ${l.text}` },
    apply(packet) {
      const read = (name) => packet[name];
      return { r: r.value(read), t: Number(t.value(read)), l: l.value(read) };
    },
  };
}

function wideCase(seed, bits = false) {
  const d = dice(seed);
  const emit = d.list(12, 12, () => ({
    a: d.chance(0.5) ? d.pick(EDGES.a) : d.int(0, 2 ** 32 - 1),
    b: d.chance(0.5) ? d.pick(EDGES.b) : d.int(-(2 ** 31), 2 ** 31 - 1),
    s: d.int(-3, 3),
    c: d.pick(LABELS),
    e: d.pick(LABELS.slice(1)),
  }));
  const make = expressions(d, ['a', 'b', 's'], ['c', 'e'], [1, 3, -1, -7, 256, 1664525, 2 ** 32, -(2 ** 40)], bits);
  const { node, apply } = rewriteOf(make, 3, d.pick([0, -(2 ** 31)]), d.pick([2 ** 32, 2 ** 32 - 5]));
  const design = designOf(chain([{ kind: 'source', emit }, node, { kind: 'sink' }]));
  return { design, results: emit.map(apply) };
}

test.each(seeds(30))('on 32-bit operands, rewrite %i is exact in the engine', (seed) => {
  const { design, results } = wideCase(seed);
  expect(traceOf(design, 12).map((line) => line.channels.c1.data)).toEqual(results);
});

rtlTest.each(sample(seeds(30), 6), { every: 6 })(
  'on 32-bit operands, rewrite %i is the same in the RTL',
  async (seed) => {
    expect(await runTestbench(exportRtl(wideCase(seed).design, { cycles: 12 }))).toBe('PASS');
  },
);

test.each(seeds(20))('on 32-bit operands, bitwise rewrite %i is exact in the engine', (seed) => {
  const { design, results } = wideCase(seed, true);
  expect(traceOf(design, 12).map((line) => line.channels.c1.data)).toEqual(results);
});

rtlTest.each(sample(seeds(12), 3), { every: 3 })(
  'on 32-bit operands, bitwise rewrite %i is the same in the RTL',
  async (seed) => {
    expect(await runTestbench(exportRtl(wideCase(seed, true).design, { cycles: 12 }))).toBe('PASS');
  },
);

test.each([...seeds(100).map((seed) => [seed, false]), ...seeds(40).map((seed) => [seed, true])])(
  'the type after rewrite %i (bitwise: %s) is that of an exhaustive search',
  (seed, bits) => {
    const { node, apply } = rewriteOf(expressions(dice(seed), ['x', 'y'], ['c'], undefined, bits), 3, -500, 1001);
    const results = [];
    for (let x = -4; x <= 9; x++)
      for (let y = 0; y <= 5; y++) for (const c of LABELS) if (x !== y) results.push(apply({ x, y, c }));
    const emit = `x in [-4..9] && y <= 5 && x != y && c in {${LABELS}}`;
    const { types } = designOf(chain([{ kind: 'source', emit }, node, { kind: 'sink' }]));
    const range = (name) => ({
      lo: BigInt(Math.min(...results.map((p) => p[name]))),
      hi: BigInt(Math.max(...results.map((p) => p[name]))),
    });
    expect(types[1].fields).toMatchObject([
      { labels: [...new Set(results.map(({ l }) => l))].sort() },
      range('r'),
      range('t'),
    ]);
  },
);

rtlTest.each(['d', '1'])(
  'a quotient wider than 64 bits is exact in the RTL when the divisor %s is 1',
  async (divisor) => {
    const emit = [1, 3, 1, 2].flatMap((d) => [2 ** 32 - 1, 3_000_000_019].map((a) => ({ a, d })));
    const apply = `a := a * a * a / ${divisor} % 1000003`;
    const design = designOf(chain([{ kind: 'source', emit }, { kind: 'function', apply }, { kind: 'sink' }]));
    expect(traceOf(design, 8).map((line) => line.channels.c1.data.a)).toEqual(
      emit.map(({ a, d }) => Number((BigInt(a) ** 3n / BigInt(divisor === 'd' ? d : 1)) % 1000003n)),
    );
    expect(await runTestbench(exportRtl(design, { cycles: 8 }))).toBe('PASS');
  },
);
