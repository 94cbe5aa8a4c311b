import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { exportRtl } from '../../rtl/export';
import { Simulation } from '../../sim/simulation';
import { designOf, modelOf, moduleOf } from '../../testing/models';
import { rtlTest } from '../../testing/rtlTest';
import { rtlCycles, runTestbench } from '../../testing/rtlTools';
import { transfersOn } from '../../testing/transfers';
import { generate, generateWithNotes } from './generate';
import { readFlows } from './input/flows';

const small = { width: 3, height: 3 };
const endpointsOf = ({ modules }) => modules.filter(({ name }) => name.startsWith('endpoint'));

function ran(request, cycles) {
  const simulation = new Simulation(designOf(generate(request)));
  simulation.run(cycles);
  expect(simulation.failedCycles).toBe(0);
  return simulation;
}

/** A count of chance events, within four standard deviations. */
function expectAbout(count, mean) {
  expect(Math.abs(count - mean)).toBeLessThanOrEqual(4 * Math.sqrt(mean));
}

describe('permutations', () => {
  /** By terminal: where its packets go. */
  function targets(kind, settings) {
    const model = generate({ kind, settings: { rate: 1, payload: 0, ...settings } });
    expect(endpointsOf(model)).toHaveLength(1);
    const paths = model.modules[0].nodes
      .filter(({ module }) => module === 'endpoint')
      .map(({ name }) => `${name}.created`);
    return Object.values(transfersOn(designOf(model), paths, 3)).map((packets) => {
      const numbers = new Set(packets.map(({ dst, x, y }) => dst ?? x + y * settings.width));
      expect(numbers.size).toBe(1);
      return [...numbers][0];
    });
  }

  test.each([
    ['bit-reverse', [0, 4, 2, 6, 1, 5, 3, 7]],
    ['shuffle', [0, 2, 4, 6, 1, 3, 5, 7]],
  ])('%s moves the bits of the number, also on a grid', (traffic, expected) => {
    expect(targets('crossbar', { traffic })).toEqual(expected);
    expect(targets('mesh', { traffic, width: 4, height: 2 })).toEqual(expected);
    expect(() => generate({ kind: 'mesh', settings: { ...small, traffic } })).toThrow('a power of 2');
  });

  test('a random one depends on its seed alone, and has each terminal once', () => {
    const traffic = 'random-permutation';
    const drawn = targets('ring', { traffic, nodes: 18, vcs: 1 });
    expect(drawn.toSorted((a, b) => a - b)).toEqual([...drawn.keys()]);
    expect(targets('mesh', { traffic, width: 6, height: 3 })).toEqual(drawn);
    expect(targets('ring', { traffic, nodes: 18, vcs: 1, permutation: 2 })).not.toEqual(drawn);
  });
});

describe('flows', () => {
  test('each has its rate, from one endpoint module', () => {
    const request = { kind: 'mesh', settings: small, flows: '0 8 0.05\n3 5 0.01\n' };
    expect(endpointsOf(generate(request))).toHaveLength(1);
    const { 'r2_2.snk': far, 'r2_1.snk': near, ...others } = ran(request, 200_000).received();
    expectAbout(far, 10_000);
    expectAbout(near, 2000);
    expect(new Set(Object.values(others))).toEqual(new Set([0]));
  });

  test('those of one source share it, repeated ones add up, and long packets lose nothing', () => {
    const flows = 'rate,from,to\n0.02,0,1\n0.1,0,2\n0.05,0,1\n0.0123,1,3\n0.004,3,0';
    const received = ran({ kind: 'crossbar', settings: { nodes: 4, flits: 4 }, flows }, 200_000).received();
    [0.004, 0.07, 0.1, 0.0123].forEach((rate, k) => expectAbout(received[`t${k}.snk`] / 4, rate * 200_000));
  });

  test('a table that is too long for one formula gives each terminal its module', () => {
    const terminals = [...Array(36).keys()];
    const rateOf = (from, to) => (1 + ((from * 7 + to * to) % 23)) / 10_000;
    const flows = terminals.flatMap((from) => terminals.map((to) => `${from} ${to} ${rateOf(from, to)}`)).join('\n');
    const request = { kind: 'mesh', settings: { width: 6, height: 6, payload: 0 }, flows };
    expect(endpointsOf(generate(request))).toHaveLength(36);
    Object.values(ran(request, 20_000).received()).forEach((count, to) =>
      expectAbout(count, 20_000 * terminals.reduce((sum, from) => sum + rateOf(from, to), 0)),
    );
  });

  test('the further columns give a mean rate, and a note', () => {
    const { flows, notes } = readFlows(
      '% src dst pir por\n%0 1 2\n0 5 0.25 0\n1 2 0.5 0.5 9 30 100 % a fifth\n2 3\n3 4 .1 .1 5',
    );
    expect(flows.map(({ from, to, rate }) => [from, to, rate])).toEqual([
      [0, 5, 0.2],
      [1, 2, 0.1],
      [2, 3, 0.01],
      [3, 4, 0.1],
    ]);
    expect(notes.map((note) => note.split(' ')[1])).toEqual(['5', '3', '4', '6']);
  });

  test('a load beside the table is noted as unused', () => {
    const { notes } = generateWithNotes({ kind: 'ring', settings: { rate: 0.3 }, flows: '0 1 0.1' });
    expect(notes).toEqual([expect.stringContaining('"rate" is not used')]);
  });

  test.each([
    ['0 9 0.1', 'Line 1 of the table of flows names terminal 9'],
    ['0 1 0.6\n0 2 0.6', 'from terminal 0 add up to 1.2'],
    ['0 1 5%', '"5%" as its rate'],
    ['0;1;0,05', 'with a decimal point'],
    ['0 1 -0.1', '"-0.1" as its rate'],
    ['0,,0.1', 'has no destination'],
    ['0 1.5 0.1', 'must be a whole number'],
    ['0 1 0.1 0.1 50 20 100', 't_off after its t_on'],
    ['0 1 0', 'all its rates are 0'],
    ['% nothing', 'Flows need a table'],
  ])('%j is refused', (flows, message) => {
    expect(() => generate({ kind: 'mesh', settings: small, flows })).toThrow(message);
  });

  test('a weight above the whole is an error', () => {
    const nodes = { src: { kind: 'source', mode: 'fair', weight: 3, outOf: 2 }, snk: { kind: 'sink' } };
    const { problems } = compile(modelOf(moduleOf('main', nodes, ['src.o > snk.i'])));
    expect(problems[0].message).toContain('more than "outOf"');
  });
});

describe('a trace', () => {
  const trace = 'cycle,source,destination\n0,0,8\n';

  test('repeats, unless it is told not to', () => {
    const repeating = ran({ kind: 'mesh', settings: small, trace }, 100);
    expect(repeating.received()['r2_2.snk']).toBe(95);
    expect(repeating.trace).toBeUndefined();
    const single = ran({ kind: 'mesh', settings: { ...small, repeat: 'no' }, trace }, 100);
    expect(single.received()['r2_2.snk']).toBe(1);
    expect(single.trace.describe(single)).toBe('The trace is done: 1 packet arrived in cycle 5.');
  });

  test.each([{ flits: 3 }, { endpoint: 'request-response', 'response-flits': 3 }])(
    'is done with the last flit that a sink takes, with %j',
    (more) => {
      const settings = { width: 2, height: 1, repeat: 'no', ...more };
      const design = designOf(generate({ kind: 'mesh', settings, trace: '0,0,1\n0,0,1\n1,1,1\n7,1,0' }));
      const flits = Object.values(transfersOn(design, ['r0_0.eject', 'r1_0.eject'], 100)).flat();
      expect(flits).toHaveLength(12);
      const done = Math.max(...flits.map(({ cycle }) => cycle));
      const simulation = new Simulation(design);
      simulation.run(done);
      const arrived = flits.filter(({ cycle, flit }) => flit === 'tail' && cycle < done).length;
      expect(simulation.trace.progress(simulation)).toEqual({ packets: 4, arrived, done: null });
      simulation.run(50);
      expect(simulation.trace.progress(simulation)).toEqual({ packets: 4, arrived: 4, done });
    },
  );
});

test.each([
  { settings: {} },
  { settings: { traffic: 'hot-spot' } },
  { settings: { traffic: 'shuffle' } },
  { flows: '0 1 0.3\n0 0 0.1' },
])('a payload of 1,024 bits is drawn in full and arrives, with %j', ({ settings, flows }) => {
  const model = generate({ kind: 'crossbar', settings: { nodes: 2, payload: 1024, ...settings }, flows });
  const seen = transfersOn(designOf(model), ['t0.created', 't1.created', 't0.eject', 't1.eject'], 100);
  const payloads = (name) => [0, 1].flatMap((k) => seen[`t${k}.${name}`].map(({ payload }) => BigInt(payload.int)));
  expect(payloads('eject').some((payload) => payload >> 1023n === 1n)).toBe(true);
  expect(payloads('created')).toEqual(expect.arrayContaining(payloads('eject')));
});

rtlTest.each([
  { flows: '0 1 0.3\n0 2 0.1\n2 0 0.2', settings: { payload: 100 } },
  { trace: '0,0,1\n3,0,2\n3,2,0', settings: { payload: 1024, repeat: 'no' } },
  { settings: { payload: 4, traffic: 'random-permutation', rate: 0.5 } },
])('%j gives RTL that passes its testbench', async ({ settings, ...files }) => {
  const model = generate({ kind: 'crossbar', settings: { nodes: 3, ...settings }, ...files });
  expect(await runTestbench(exportRtl(designOf(model), { cycles: rtlCycles(60) }))).toBe('PASS');
});
