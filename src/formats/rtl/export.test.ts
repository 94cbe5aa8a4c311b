import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { seeds } from '../../testing/dice';
import { chain, conformanceFile, designOf, loadModel, modelOf, moduleOf } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { rtlCases, rtlCycles, runTestbench } from '../../testing/rtlTools';
import { runInYosys } from '../../testing/yosys';
import { exportRtl } from './export';

const conformance = JSON.parse(readFileSync(conformanceFile('expected.json'), 'utf8')).filter(
  ({ problem }) => !problem,
);
const portsOf = (files, top) =>
  [...files.get(`${top}.sv`).matchAll(/^ {2}(input|output) +logic (.*?),?$/gm)].map(
    ([, direction, rest]) => `${direction} ${rest}`,
  );

/** The same net as a module, so that its deterministic sources and sinks become RTL too. */
function nested({ modules: [inner] }) {
  const ports = inner.nodes.filter(({ kind }) => kind === 'input' || kind === 'output');
  const outer = Object.fromEntries(
    ports.map(({ name, kind, ...rest }) => [name, { ...rest, kind: kind === 'input' ? 'source' : 'sink' }]),
  );
  const links = ports.map(({ name, kind }) =>
    kind === 'input' ? `${name}.o > net.${name}` : `net.${name} > ${name}.i`,
  );
  return modelOf(moduleOf('outer', { ...outer, net: { kind: 'instance', module: inner.name } }, links), inner);
}

test.each(rtlCases(seeds(40), 3))('the RTL of random net %i agrees with the engine', async (seed) => {
  const { model, design } = runnableNet(seed, { random: true });
  expect(
    await runTestbench(exportRtl(seed % 2 ? design : designOf(nested(model)), { cycles: rtlCycles(120), seed })),
  ).toBe('PASS');
});

test.each(rtlCases([...new Set(conformance.map(({ model }) => model))], 4))(
  'the RTL of %s agrees with the engine',
  async (model) => {
    expect(await runTestbench(exportRtl(designOf(loadModel(conformanceFile(model))), { cycles: rtlCycles(80) }))).toBe(
      'PASS',
    );
  },
);

test.each([runTestbench, runInYosys])('the testbench passes the design and fails a broken one (%#)', async (run) => {
  const model = chain([
    { kind: 'source', emit: 'x < 100' },
    { kind: 'queue', size: 3 },
    { kind: 'sink', mode: 'pattern', pattern: '0001' },
  ]);
  const files = exportRtl(designOf(model), { cycles: 30 });
  const broken = (from, to) => {
    expect(files.get('main_queue.sv')).toContain(from);
    return new Map(files).set('main_queue.sv', files.get('main_queue.sv').replace(from, to));
  };
  expect(await run(files)).toBe('PASS');
  expect(await run(broken("count != 2'd3", "count != 2'd2"))).toMatch(/^FAIL in cycle 2: n0_ready/);
  expect(await run(broken('slots[head]', 'slots[0]'))).toMatch(/^FAIL in cycle 4: n2_x/);
});

test('ports are as documented', () => {
  const emit = [
    { v: -3, c: 'req' },
    { v: 2, c: 'rsp', addr: 200 },
  ];
  const inner = moduleOf(
    'part',
    {
      noisy: { kind: 'source', mode: 'fair' },
      steady: { kind: 'sink' },
      quiet: { kind: 'source' },
      lossy: { kind: 'sink', mode: 'unfair' },
    },
    ['noisy.o > steady.i', 'quiet.o > lossy.i'],
  );
  const top = moduleOf(
    'top',
    { src: { kind: 'input', emit }, snk: { kind: 'sink' }, P: { kind: 'instance', module: 'part' } },
    ['src.o > snk.i'],
  );
  const files = exportRtl(designOf(modelOf(top, inner)));
  const fields = (direction, node) =>
    [`[7:0] ${node}_addr`, `${node}_has_addr`, `${node}_c`, `signed [2:0] ${node}_v`].map(
      (rest) => `${direction} ${rest}`,
    );
  expect(portsOf(files, 'top')).toEqual([
    ...['input clk', 'input rst', 'input src_valid', 'output src_ready', ...fields('input', 'src')],
    ...['output snk_valid', 'input snk_ready', ...fields('output', 'snk')],
    ...['input P_noisy_valid', 'output P_noisy_ready', 'output P_lossy_valid', 'input P_lossy_ready'],
  ]);
  expect(files.get('README.md')).toContain('| c | rsp | 1 |');
});

test.each(['tb', 'module', '2 × 2', 'сеть', '*/ `define x\n"$'])(
  'a design named %j with awkward names inside still runs',
  async (name) => {
    const names = ['always', 'clk', 'a b', 'a_b', 'A_b', 'c0_valid', '1', 'очередь', '__proto__', `${name}!`];
    const nodes = Object.fromEntries([
      [
        'first',
        { kind: 'source', emit: [JSON.parse('{"match": 1, "valid": 2, "two words": "</script>", "__proto__": 5}')] },
      ],
      ...names.map((node) => [node, { kind: 'queue' }]),
      ['first_has', { kind: 'sink' }],
    ]);
    const order = ['first', ...names, 'first_has'];
    const model = modelOf(
      moduleOf(
        name,
        nodes,
        order.slice(1).map((to, k) => `${order[k]}.o > ${to}.i`),
      ),
    );
    expect(await runTestbench(exportRtl(designOf(model), { cycles: 20 }))).toBe('PASS');
  },
);
