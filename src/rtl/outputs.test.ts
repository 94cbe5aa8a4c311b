// Every packet must come out somewhere, and a testbench that compares none must say so.
import { describe, expect, test } from 'vitest';
import { generate } from '../noc/generate/generate';
import { Simulation } from '../sim/simulation';
import { fromRoot } from '../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { corruptions, lint, portsOf, rtlCycles, runTestbench, storedBits, warningsOf } from '../testing/rtlTools';
import { exportRtl } from './export';

const filesOf = (model, options?) => exportRtl(designOf(model), { cycles: rtlCycles(40), ...options });
const mesh = (settings) =>
  generate({ kind: 'mesh', settings: { width: 2, height: 1, rate: 0.9, depth: 2, ...settings } });
/** As a release without the flag generated it. */
const withSinksInside = (model) =>
  JSON.parse(JSON.stringify(model), (key, value) => (key === 'exposed' ? undefined : value));
const spoilt = (files, top) => corruptions(files).get(`${top}_queue.sv`);
/** The payload is in the lowest bits. The address stays, so that every packet still comes out in time. */
const withPayloadsSpoilt = (files) => replaced(files, 'mesh_queue.sv', 'assign o_data = ', "assign o_data = 1'b1 + ");

function replaced(files, name, from, to) {
  expect(files.get(name)).toContain(from);
  return new Map(files).set(name, files.get(name).replace(from, to));
}

describe('a generated network', () => {
  test('has ejection ports', () => {
    expect(portsOf(filesOf(mesh()), 'mesh')).toEqual(
      expect.arrayContaining(['output r1_0_snk_valid', 'input r1_0_snk_ready', 'output [31:0] r1_0_snk_payload']),
    );
  });

  test('runs as it would without them', () => {
    const [exposed, inside] = [mesh(), withSinksInside(mesh())].map((model) => {
      const simulation = new Simulation(designOf(model));
      return Array.from({ length: 50 }, () => {
        simulation.run(1);
        return simulation.design.network.channels.map((_, k) => [simulation.state(k), simulation.word(k)]);
      });
    });
    expect(exposed).toEqual(inside);
  });

  test('whose sinks stay inside gains only outputs, behind its other ports', () => {
    const ports = portsOf(filesOf(withSinksInside(mesh())), 'mesh');
    const first = ports.indexOf('output obs_r0_0_snk_valid');
    expect(ports.slice(2, first).filter((port) => !port.includes('_src_'))).toEqual([]);
    expect(ports.slice(first).filter((port) => !/^output .*obs_/.test(port))).toEqual([]);
    expect(ports).toContain('output [31:0] obs_r1_0_snk_payload');
  });

  describe.each([
    ['ejection ports', mesh],
    ['its sinks inside', (settings) => withSinksInside(mesh(settings))],
  ])('with %s', (_, network) => {
    rtlTest('fails its testbench if its queues spoil the payload', async () => {
      const files = filesOf(network({}));
      expect(await lint(files)).toBe('');
      expect(await runTestbench(files, { assertions: true })).toBe('PASS');
      expect(await runTestbench(withPayloadsSpoilt(files))).toMatch(/^FAIL in cycle \d+: \w+_snk_payload/);
    });

    test('keeps its payload in synthesis', async () => {
      const narrow = await storedBits(filesOf(network({ payload: 1 })));
      const wide = await storedBits(filesOf(network({ payload: 5 })));
      // Each of the two routers has two queues of two slots.
      expect(wide - narrow).toBe(4 * 8);
    });
  });
});

rtlTest('a loop that nothing leaves is compared', async () => {
  const nodes = { a: { kind: 'queue', size: 2, init: [{ v: 5 }] }, b: { kind: 'queue', size: 2 } };
  const files = filesOf(modelOf(moduleOf('main', nodes, ['a.o > b.i', 'b.o > a.i'])));
  expect(await lint(files, { assertions: true })).toBe('');
  expect(await runTestbench(files)).toBe('PASS');
  expect(await runTestbench(spoilt(files, 'main'))).toMatch(/^FAIL in cycle \d+: obs_b_v/);
});

rtlTest('an observation port takes no name from another port', () => {
  const [inner] = chain([{ kind: 'source' }, { kind: 'sink' }]).modules;
  const nodes = { P: { kind: 'instance', module: 'main' }, obs_P_n1: { kind: 'source' }, snk: { kind: 'sink' } };
  const files = filesOf(modelOf(moduleOf('top', nodes, ['obs_P_n1.o > snk.i']), inner));
  expect(portsOf(files, 'top')).toContain('input obs_P_n1_valid');
  return expect(runTestbench(files)).resolves.toBe('PASS');
});

describe('a run without packets', () => {
  const late = (cycles) => chain([{ kind: 'source', emit: 'v < 9' }, { kind: 'delay', cycles }, { kind: 'sink' }]);

  rtlTest('gets a warning, and its outputs are named in the README', () => {
    const files = filesOf(late(100));
    expect(warningsOf(files)).toEqual([expect.stringContaining('no packet with data reaches an output')]);
    expect(files.get('README.md')).toContain('brings no packet to `n2_valid`');
    expect(warningsOf(filesOf(late(3)))).toEqual([]);
    expect(filesOf(late(3)).get('README.md')).not.toContain('Not compared');
  });

  rtlTest('gets one if the design is empty', () => {
    expect(warningsOf(filesOf(modelOf({ name: 'main', nodes: [], channels: [] })))).toHaveLength(1);
  });

  test.each([
    [199, 200],
    [300, 501],
    [20_000, 200],
  ])('is made longer if that helps: a first packet in cycle %i gives %i cycles', (delay, cycles) => {
    expect(exportRtl(designOf(late(delay))).get('tb.sv')).toContain(`CYCLES = ${cycles};`);
  });
});

describe('AXI-Stream ports', () => {
  const full = loadModel(fromRoot('src/testing/cases/full-at-reset.xmas.json'));

  rtlTest.each([
    [{}, 'aresetn'],
    [{ resetPolarity: 'high', resetStyle: 'async' }, '!areset'],
  ])('are low throughout the reset, with %j', async (style, running) => {
    const files = filesOf(full, { ports: 'axi-stream', ...style });
    expect(await lint(files, { assertions: true })).toBe('');
    expect(await runTestbench(files, { assertions: true })).toBe('PASS');
    for (const port of ['m_axis_snk_tvalid', 's_axis_src_tready']) {
      const ungated = replaced(files, 'main.sv', `${port} = ${running} &&`, `${port} =`);
      expect(await runTestbench(ungated)).toContain(`FAIL in cycle 0: ${port}`);
    }
  });

  rtlTest('follow the reset of their own clock', async () => {
    const model = loadModel(fromRoot('src/testing/cases/eager-fork-two-clocks.xmas.json'));
    const files = filesOf(model, { ports: 'axi-stream' });
    expect(files.get('main.sv')).toContain('m_axis_near_tvalid = aresetn_a &&');
    expect(files.get('main.sv')).toContain('m_axis_far_tvalid = aresetn_b &&');
    expect(await runTestbench(files)).toBe('PASS');
  });

  rtlTest("mark a wormhole's tail with tlast", async () => {
    const files = filesOf(mesh({ flits: 3 }), { ports: 'axi-stream' });
    expect(portsOf(files, 'mesh').slice(-2)).toEqual(['output m_axis_r0_0_snk_tlast', 'output m_axis_r1_0_snk_tlast']);
    expect(files.get('README.md')).toContain('2 for tail');
    expect(await lint(files)).toBe('');
    expect(await runTestbench(files)).toBe('PASS');
    const [test] = files.get('mesh.sv').match(/r0_0_snk_tlast = .*== 2'd2/);
    const onHead = replaced(files, 'mesh.sv', test, test.replace(/2$/, '1'));
    expect(await runTestbench(onHead)).toMatch(/^FAIL in cycle \d+: m_axis_r0_0_snk_tlast/);
  });

  rtlTest('take the tail from the merge that holds its grant until then', async () => {
    const source = { kind: 'source', emit: [{ more: 1 }, { more: 0 }] };
    const nodes = {
      a: source,
      b: source,
      m: { kind: 'merge', hold: 'more == 1' },
      q: { kind: 'queue' },
      z: { kind: 'sink' },
    };
    const model = modelOf(moduleOf('main', nodes, ['a.o > m.i0', 'b.o > m.i1', 'm.o > q.i', 'q.o > z.i']));
    const files = filesOf(model, { ports: 'axi-stream' });
    expect(await runTestbench(files)).toBe('PASS');
    const [line] = files.get('main.sv').match(/m_axis_z_tlast = .*/);
    expect(await runTestbench(replaced(files, 'main.sv', line, 'm_axis_z_tlast = !m_axis_z_tdata[0];'))).toBe('PASS');
    expect(filesOf(mesh(), { ports: 'axi-stream' }).get('mesh.sv')).not.toContain('tlast');
  });
});

test('a wormhole switch is not taken for one of tokens', () => {
  const files = filesOf(mesh({ flits: 2 }));
  expect(files.get('mesh_switch5_follow.sv')).toContain('// Follow when.');
  expect([...files.values()].join()).not.toMatch(/for tokens|_tokens/);
});
