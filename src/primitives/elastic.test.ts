// Links, early joins and memories, each against a description of its own.
import { describe, expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { removeCondition } from '../edit/nodes';
import { exportRtl } from '../rtl/export';
import { dice, seeds } from '../testing/dice';
import { chain, designOf, modelOf, moduleOf, traceOf, transfersOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench } from '../testing/rtlTools';

const fair = (rate) => ({ mode: 'fair', rate });
const numbers = (field, length = 400) => Array.from({ length }, (_, k) => ({ [field]: k }));
const messages = (model) => compile(model).problems.map(({ message }) => message);

async function expectSameRtl(design) {
  const files = exportRtl(design, { cycles: rtlCycles(100) });
  expect(await lint(files)).toBe('');
  expect(await runTestbench(files, { assertions: true })).toBe('PASS');
}

describe('a link', () => {
  const between = (nodes, from = {}, to = {}) => {
    const model = chain([{ kind: 'source', emit: numbers('id', 50), ...from }, ...nodes, { kind: 'sink', ...to }]);
    return designOf(model);
  };

  test.each(seeds(20))('moves packets in the same cycles as a row of queues, in case %i', (seed) => {
    const d = dice(seed);
    const [delay, pipe] = [d.int(0, 4), d.chance(0.5)];
    const capacity = d.int(delay, 2 * delay);
    const ends = [0, 1].map(() => ({ mode: 'pattern', pattern: `1${d.list(5, 30, () => d.pick('011')).join('')}` }));
    const queues = Array.from({ length: delay }, (_, k) =>
      k < capacity - delay ? { kind: 'queue', size: 2 } : { kind: 'queue', size: 1, pipe },
    );
    expect(transfersOf(between([{ kind: 'link', delay, capacity, pipe }], ...ends), ['c0', 'c1'], 150)).toEqual(
      transfersOf(between(queues, ...ends), ['c0', `c${delay}`], 150),
    );
  });

  test.each([
    [6, false, 100],
    [4, false, 50],
    [4, true, 100],
  ])('of delay 3 and capacity %i (pipe: %s) carries %i packets in 100 cycles', (capacity, pipe, count) => {
    const [{ cycles }] = transfersOf(between([{ kind: 'link', delay: 3, capacity, pipe }]), ['c1'], 103);
    expect([cycles[0], cycles.length]).toEqual([3, count]);
  });

  test('refuses a capacity that its stages cannot have', () => {
    const model = chain([{ kind: 'source' }, { kind: 'link', delay: 3, capacity: 7 }, { kind: 'sink' }]);
    expect(messages(model)[0]).toMatch(/from 3 to 6, but it is 7/);
  });

  rtlTest('is the same in the RTL', () =>
    expectSameRtl(between([{ kind: 'link', delay: 3, capacity: 4, pipe: true }], fair(0.7), fair(0.5))),
  );
});

describe('an early join', () => {
  const bench = (properties, [control, first, second, sink] = [{}, {}, {}, {}]) =>
    modelOf(
      moduleOf(
        'main',
        {
          control: { kind: 'source', emit: 'pick in [0..2]', ...control },
          first: { kind: 'source', emit: numbers('x'), ...first },
          second: { kind: 'source', emit: numbers('y'), ...second },
          early: {
            kind: 'mux',
            when: ['pick == 0', 'pick == 1'],
            apply: ['x := i1.x', 'drop pick, y := i2.y'],
            ...properties,
          },
          sink: { kind: 'sink', ...sink },
        },
        ['control.o > early.i0', 'first.o > early.i1', 'second.o > early.i2', 'early.o > sink.i'],
      ),
    );

  test.each(seeds(16))('pairs the nth packets of its inputs, and owes no more than its lag, in case %i', (seed) => {
    const d = dice(seed);
    const [mode, lag] = [d.pick(['oracle', 'anti-token']), d.pick([0, 1, 3])];
    const design = designOf(
      bench(
        { mode, lag },
        d.list(4, 4, () => fair(d.pick([0.3, 0.6, 1]))),
      ),
    );
    const [control, first, second, out] = transfersOf(design, ['c0', 'c1', 'c2', 'c3'], 300, seed);
    expect(out.packets.length).toBeGreaterThan(30);
    expect(out.packets).toEqual(control.packets.map(({ pick }, n) => [{ pick, x: n }, { y: n }, { pick }][pick]));
    for (const { cycles } of [first, second]) {
      out.cycles.slice(lag).forEach((cycle, n) => expect(cycles[n]).toBeLessThanOrEqual(cycle));
      const lead = mode === 'oracle' ? 1 : 0;
      cycles.slice(lead).forEach((cycle, n) => expect(cycle).toBeGreaterThanOrEqual(out.cycles[n]));
    }
  });

  test.each([
    ['oracle', 1],
    ['anti-token', 0],
  ])('in the mode %s takes %i unneeded packets while it waits', (mode, taken) => {
    const design = designOf(bench({ mode }, [{ emit: 'pick == 0' }, { mode: 'dead' }, {}, {}]));
    expect(transfersOf(design, ['c2'], 10)[0].cycles).toHaveLength(taken);
  });

  test('fires as often as its lag allows without an input that it does not need', () => {
    const design = designOf(bench({ lag: 5 }, [{ emit: 'pick == 0' }, {}, { mode: 'dead' }, {}]));
    expect(transfersOf(design, ['c3'], 20)[0].cycles).toEqual([0, 1, 2, 3, 4]);
  });

  test('may not read an input that it does not wait for', () => {
    expect(messages(bench({ apply: ['x := i2.y'] }))[0]).toMatch(/may read i0 and i1 only/);
  });

  test('loses an input with its condition, and the later ones move up', () => {
    const [{ nodes, channels }] = removeCondition(bench({}), 'main', 'early', 'when', 0).modules;
    expect(nodes[3]).toMatchObject({ when: ['pick == 1'], apply: ['drop pick, y := i1.y'] });
    expect(channels.map(({ from, to }) => `${from} > ${to}`)).toEqual([
      'control.o > early.i0',
      'second.o > early.i1',
      'early.o > sink.i',
    ]);
  });

  rtlTest.each(['oracle', 'anti-token'])('in the mode %s is the same in the RTL', (mode) =>
    expectSameRtl(designOf(bench({ mode, lag: 2 }, [0.8, 0.5, 0.4, 0.7].map(fair)))),
  );
});

describe('a memory', () => {
  const bench = (properties) =>
    chain([
      { kind: 'source', emit: 'at in [-1..5] && to in [-2..6] && v in [-9..300]', ...fair(0.8) },
      {
        kind: 'memory',
        size: 5,
        bits: 7,
        init: [{ value: 3 }, { value: 127 }],
        read: 'drop *, a := at, b := 4 - at',
        write: 'address := to, value := v',
        ...properties,
      },
      { kind: 'sink', ...fair(0.6) },
    ]);

  test.each([false, true])('behaves like an array (bypass: %s)', (bypass) => {
    const [requests, replies] = transfersOf(designOf(bench({ bypass })), ['c0', 'c1'], 400);
    let words = [3, 127, 0, 0, 0];
    const expected = requests.packets.map(({ at, to, v }) => {
      const before = words;
      words = words.map((word, address) => (address === to ? v & 127 : word));
      const seen = bypass ? words : before;
      return { a: seen[at] ?? 0, b: seen[4 - at] ?? 0 };
    });
    expect(expected.length).toBeGreaterThan(150);
    expect(replies.packets).toEqual(expected);
  });

  test.each([
    [{ write: 'address := to' }, /sets address and value/],
    [{ write: 'address := too, value := v' }, /no field "too"/],
    [{ write: "address := to, value := 'x'" }, /Expected an integer/],
    [{ read: 'a := ta' }, /no field "ta"/],
    [{ init: [{ value: 128 }] }, /address 0 .* from 0 to 127/],
    [{ size: 1 }, /2 initial words do not fit/],
  ])('refuses %j', (properties, message) => expect(messages(bench(properties))[0]).toMatch(message));

  test('does not make a model fail where only rough types would', () => {
    const apply = 'n := n == 40 ? 0 : n + 1, q := 100 / (n - 41)';
    const nodes = {
      q: { kind: 'queue', init: [{ n: 0 }] },
      m: { kind: 'memory', read: 'w := n' },
      f: { kind: 'function', apply },
    };
    const design = designOf(modelOf(moduleOf('main', nodes, ['q.o > m.i', 'm.o > f.i', 'f.o > q.i'])));
    expect(traceOf(design, 42).at(-1).channels.c0.data.n).toBe(0);
  });

  rtlTest.each([{ bypass: true }, { write: '' }, { size: 1, bits: 32, init: [] }])(
    'with %j is the same in the RTL',
    (properties) => expectSameRtl(designOf(bench(properties))),
  );
});
