import { describe, expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { corruptions, lint, rtlCycles, runTestbench, synthesise } from '../testing/rtlTools';
import { exportRtl } from './export';

const source = { kind: 'source', emit: 'v in [0..255]', mode: 'fair', rate: 0.8 };
const sink = { kind: 'sink', mode: 'fair', rate: 0.6 };
const clocks = [
  { name: 'a', period: 2 },
  { name: 'b', period: 5, phase: 3 },
  { name: 'c', period: 1 },
];
const crossing = (properties, from = 'a', to = 'b') => ({
  ...chain([
    { ...source, clock: from },
    { kind: 'synchroniser', ...properties },
    { ...sink, clock: to },
  ]),
  clocks,
});
const rtlOf = (model, options = {}) => exportRtl(designOf(model), { cycles: rtlCycles(300), ...options });

describe('the dual-clock FIFO passes its testbench', () => {
  rtlTest.each([
    ['fast to slow', crossing({ size: 3 }), {}],
    [
      'slow to fast, with one slot',
      crossing({ size: 1, stages: 3 }, 'b', 'c'),
      { resetStyle: 'async', resetPolarity: 'low' },
    ],
    ['with an extra cycle that it lacks', crossing({ size: 8, jitter: 0.5 }, 'c', 'a'), { ports: 'axi-stream' }],
    ['in a model without clocks', chain([{ kind: 'source' }, { kind: 'synchroniser' }, sink]), {}],
  ])('%s', async (_, model, options) => {
    const files = rtlOf(model, options);
    expect(await lint(files)).toBe('');
    expect(await runTestbench(files)).toBe('PASS');
  });

  rtlTest('inside modules that run on several clocks', async () => {
    const hop = moduleOf(
      'hop',
      {
        i: { kind: 'input' },
        q: { kind: 'queue' },
        s: { kind: 'synchroniser' },
        r: { kind: 'queue', clock: 'b' },
        o: { kind: 'output' },
      },
      ['i.o > q.i', 'q.o > s.i', 's.o > r.i', 'r.o > o.i'],
    );
    const nodes = {
      x: source,
      y: { ...source, clock: 'c' },
      p: { kind: 'instance', module: 'hop' },
      q: { kind: 'instance', module: 'hop', clock: 'c' },
      m: { kind: 'merge', clock: 'b' },
      z: { ...sink, clock: 'b' },
    };
    const top = moduleOf('main', nodes, ['x.o > p.i', 'y.o > q.i', 'p.o > m.i0', 'q.o > m.i1', 'm.o > z.i']);
    const files = rtlOf({ ...modelOf(top, hop), clocks });
    expect([...files.keys()].filter((name) => name.includes('hop'))).toHaveLength(1);
    expect(await lint(files)).toBe('');
    expect(await synthesise(files, { gates: false })).toBe('');
    expect(await runTestbench(files)).toBe('PASS');
  });
});

rtlTest('the testbench catches a pointer that is not Gray-coded', async () => {
  const files = rtlOf(crossing({ size: 4 }, 'c', 'a'));
  files.set('main_synchroniser.sv', files.get('main_synchroniser.sv').replace(' ^ (tail_next >> 1)', ''));
  expect(await runTestbench(files)).toMatch(/^FAIL/);
});

test.each([
  [crossing({ style: 'pausible' }), /behavioural only.*"n1" pauses its clocks/],
  [crossing({ stuckAfter: 2 }), /stuck handshake/],
  [chain([source, { kind: 'stage' }, sink]), /self-timed/],
  [{ ...chain([source, sink]), clocks: [{ name: 'd', period: 2, dualEdge: true }] }, /dual-edge flip-flops/],
])('what has no safe RTL is refused with its reason (%#)', (model, reason) => {
  expect(() => rtlOf(model)).toThrow(reason);
});

// Whether the source's last packet is still on offer at the end depends on the length.
rtlTest.each([198, 199, 200])('an eager fork before a slower clock passes a testbench of %i ticks', async (ticks) => {
  const model = loadModel(fromRoot('src/testing/cases/eager-fork-two-clocks.xmas.json'));
  expect(await runTestbench(rtlOf(model, { cycles: rtlCycles(ticks) }))).toBe('PASS');
});

rtlTest('a sink that stays inside is compared on its own clock', async () => {
  const [inner] = chain([{ kind: 'input' }, { kind: 'queue' }, { kind: 'sink' }]).modules;
  const nodes = { x: source, s: { kind: 'synchroniser' }, P: { kind: 'instance', module: 'main', clock: 'b' } };
  const files = rtlOf({ ...modelOf(moduleOf('top', nodes, ['x.o > s.i', 's.o > P.n0']), inner), clocks });
  expect(await lint(files)).toBe('');
  expect(await runTestbench(files)).toBe('PASS');
  expect(await runTestbench(corruptions(files).get('top_queue.sv'))).toMatch(/^FAIL in tick \d+: obs_P_n2_v/);
});
