import { expect, test } from 'vitest';
import { exportRtl } from '../rtl/export';
import { dice, seeds } from '../testing/dice';
import { designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, rtlCycles, runTestbench, synthesise } from '../testing/rtlTools';
import { engineOf, goTo } from '../testing/scenarios';

function spread(sinks, source = { mode: 'fair', rate: 0.8 }) {
  const nodes = { src: { kind: 'source', emit: 'x < 8', ...source }, lb: { kind: 'balancer', outputs: sinks.length } };
  sinks.forEach((sink, k) => (nodes[`s${k}`] = { kind: 'sink', ...sink }));
  return modelOf(moduleOf('main', nodes, [...sinks.map((_, k) => `lb.o${k} > s${k}.i`), 'src.o > lb.i']));
}

test.each(seeds(6))('each packet goes to the next ready output, seed %i', (seed) => {
  const d = dice(seed);
  const sinks = d.list(1, 5, () => ({ mode: 'fair', rate: d.pick([0.1, 0.3, 0.9]) }));
  let pointer = 0;
  for (const { channels } of traceOf(designOf(spread(sinks)), 100, seed)) {
    const input = channels[`c${sinks.length}`];
    const next = sinks.map((_, k) => (pointer + k) % sinks.length).find((k) => channels[`c${k}`].trdy);
    expect(input.trdy).toBe(Number(next !== undefined));
    sinks.forEach((_, k) => expect(channels[`c${k}`].data).toEqual(k === next ? input.data : undefined));
    if (input.irdy && input.trdy) pointer = next + 1;
  }
});

/** A restless balancer straight into a restless merge, and through a queue. */
const RESTLESS = modelOf(
  moduleOf(
    'main',
    {
      src: { kind: 'source', emit: [{ x: 1 }, { x: 2 }, { x: 3 }] },
      lb: { kind: 'balancer', mode: 'restless' },
      q: { kind: 'queue', size: 1 },
      m: { kind: 'merge', policy: 'restless' },
      f: { kind: 'function' },
      snk: { kind: 'sink', mode: 'pattern', pattern: '00000001' },
    },
    ['src.o > lb.i', 'lb.o0 > q.i', 'lb.o1 > m.i1', 'q.o > m.i0', 'm.o > f.i', 'f.o > snk.i'],
  ),
);

test('restless nodes move on in each cycle, though they stall', () => {
  const offers = (channel) => traceOf(designOf(RESTLESS), 6).map(({ channels }) => channels[channel].data?.x ?? 0);
  expect(['c1', 'c2', 'c5'].map(offers)).toEqual([
    [1, 0, 2, 0, 2, 0],
    [0, 2, 0, 2, 0, 2],
    [0, 1, 1, 2, 1, 2],
  ]);
});

rtlTest.each([spread(Array(3).fill({ mode: 'fair', rate: 0.2 })), RESTLESS])(
  'RTL %# lints clean, synthesises and passes',
  async (model) => {
    const files = exportRtl(designOf(model), { cycles: rtlCycles(60) });
    expect([await lint(files), await synthesise(files), await runTestbench(files, { assertions: true })]).toEqual([
      '',
      '',
      'PASS',
    ]);
  },
);

test('the debugger explains a stall, and an output that was passed over', async () => {
  const told = async (sinks, channel) => (await goTo(engineOf(spread(sinks, {})), 0).explain(channel)).links[0].text;
  expect(await told([{ mode: 'dead' }, { mode: 'dead' }], 'c2')).toBe('lb waits for o0 or o1 to be ready.');
  expect(await told([{}, {}], 'c1')).toMatch(/^lb sends .* to o0\.$/);
});
