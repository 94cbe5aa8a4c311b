import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { exportRtl } from '../rtl/export';
import { verdictOf } from '../testing/analyses';
import { dice, seeds } from '../testing/dice';
import { designOf, modelOf, moduleOf, traceOf, transfersOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench } from '../testing/rtlTools';
import { engineOf, goTo } from '../testing/scenarios';

const WORMS = { follow: "flit != 'head'", hold: "flit != 'tail'" };
const worm = (from) => ['head', 'body', 'tail'].map((flit) => ({ flit, from }));

/** The channels are those of the sources, then those of the sinks, then those of the `tokens`. */
function crossbar(sources, properties, sinks, tokens = []) {
  const nodes = { a: { kind: 'allocator', inputs: sources.length, outputs: sinks.length, ...properties } };
  sources.forEach((source, k) => (nodes[`src${k}`] = { kind: 'source', ...source }));
  sinks.forEach((sink, j) => (nodes[`snk${j}`] = { kind: 'sink', ...sink }));
  tokens.forEach((source, j) => (nodes[`left${j}`] = { kind: 'source', ...source }));
  const links = [
    ...sources.map((_, k) => `src${k}.o > a.i${k}`),
    ...sinks.map((_, j) => `a.o${j} > snk${j}.i`),
    ...tokens.map((_, j) => `left${j}.o > a.left${j}`),
  ];
  return { ...modelOf(moduleOf('main', nodes, links)), version: 2 };
}

test.each(seeds(8))('each ready output in order takes the next input that may have it, seed %i', (seed) => {
  const d = dice(seed);
  const fair = () => ({ mode: 'fair', rate: d.pick([0.3, 0.9]) });
  const sources = d.list(1, 4, fair).map((source, k) => ({ ...source, emit: `ways in [1..7] && from == ${k}` }));
  const sinks = d.list(3, 3, fair);
  const owners = sinks.map(() => sources.length - 1);
  const model = crossbar(sources, { allow: '(ways >> output) % 2 == 1' }, sinks);
  for (const { channels } of traceOf(designOf(model), 100, seed)) {
    const waiting = new Set([...sources.keys()].filter((k) => channels[`c${k}`].irdy));
    sinks.forEach((_, j) => {
      const output = channels[`c${sources.length + j}`];
      const winner = sources
        .map((_, k) => (owners[j] + 1 + k) % sources.length)
        .find((k) => output.trdy && waiting.has(k) && (channels[`c${k}`].data.ways >> j) % 2 === 1);
      expect(output.data?.from).toBe(winner);
      waiting.delete(winner);
      owners[j] = winner ?? owners[j];
    });
    for (const k of sources.keys())
      expect(channels[`c${k}`].trdy).toBe(Number(channels[`c${k}`].irdy === 1 && !waiting.has(k)));
  }
});

const SLOW = { mode: 'fair', rate: 0.5 };
const wormholes = (properties, tokens) =>
  crossbar(
    [0, 1, 2].map((k) => ({ ...SLOW, emit: worm(k) })),
    { ...WORMS, ...properties },
    [SLOW, SLOW],
    tokens,
  );

test('wormholes stay whole, and every input reaches every output', () => {
  for (const { packets } of transfersOf(designOf(wormholes()), ['c3', 'c4'], 400)) {
    const heads = packets.filter((_, k) => k % 3 === 0);
    expect(packets).toEqual(heads.flatMap(({ from }) => worm(from)).slice(0, packets.length));
    expect(new Set(heads.map(({ from }) => from)).size).toBe(3);
  }
});

test('an exclusive output takes a head only when each flit before it has left', () => {
  const tokens = [{ mode: 'pattern', pattern: '0001' }];
  const model = crossbar([{ emit: worm(0) }], { ...WORMS, exclusive: true }, [{}], tokens);
  expect(transfersOf(designOf(model), ['c1'], 26)[0].cycles).toEqual([0, 1, 2, 12, 13, 14, 24, 25]);
});

test('the types follow what each output allows', () => {
  const model = crossbar([{ emit: 'dst in [0..1]' }, { emit: 'dst in [4..5]' }], { allow: 'dst / 4 == output' }, [
    {},
    {},
  ]);
  const { types, network } = designOf(model);
  const ranges = ['c2', 'c3'].map((path) => types[network.channelsByPath.get(path)].fields[0]);
  expect(ranges).toMatchObject([
    { lo: 0n, hi: 1n },
    { lo: 4n, hi: 5n },
  ]);
});

test('only exploration decides on deadlock', () => {
  const verdictWith = (allow) => verdictOf(crossbar([{ emit: 'dst in [0..1]' }], { allow }, [{}, { mode: 'dead' }]));
  expect(verdictWith('output <= dst')).toMatchObject({ deadlock: 'free', method: 'exploration' });
  expect(verdictWith('output == dst').deadlock).toBe('found');
});

test.each([
  [{ follow: 'dst == 0' }, undefined, 'both "follow" and "hold"'],
  [{ allow: 'dst == output' }, { output: 1 }, 'no parameter may have that name'],
  [{ allow: '1 << output - 1 == dst' }, undefined, 'A shift must be'],
  [{ allow: 'way == output' }, undefined, '"way"'],
])('%j is refused', (properties, params, message) => {
  const model = crossbar([{ emit: 'dst in [0..1]' }], properties, [{}, {}]);
  model.modules[0].params = params;
  expect(compile(model).problems[0].message).toContain(message);
});

rtlTest.each([
  wormholes({ allow: 'from != output' }),
  wormholes({ exclusive: true }, [SLOW, SLOW]),
  crossbar([SLOW], {}, [SLOW, SLOW]),
])('RTL %# lints clean and passes', async (model) => {
  const files = exportRtl(designOf(model), { cycles: rtlCycles(100) });
  expect([await lint(files), await runTestbench(files, { assertions: true })]).toEqual(['', 'PASS']);
});

test('the debugger says for which outputs a packet waits', async () => {
  const dead = { mode: 'dead' };
  const model = crossbar([{ emit: 'dst == 2' }], { allow: 'output != dst' }, [dead, dead, {}]);
  expect((await goTo(engineOf(model), 0).explain('c0')).links[0].text).toBe('a waits for o0 or o1 to be ready.');
});
