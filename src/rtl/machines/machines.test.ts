// Exported machines in Verilator, Yosys and Icarus.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NASTY } from '../../testing/awkward';
import { fromRoot } from '../../testing/cli';
import { seeds } from '../../testing/dice';
import { open } from '../../testing/imports';
import { conformanceFile, designOf, loadModel } from '../../testing/models';
import { randomMachines } from '../../testing/randomMachines';
import { drawnModule, version2 } from '../../testing/rtlModels';
import { rtlTest } from '../../testing/rtlTest';
import { corruptions, lint, portsOf, prove, rtlCycles, runTestbench, synthesise } from '../../testing/rtlTools';
import { sample } from '../../testing/suites';
import { exportRtl } from '../export';

const STYLES = [{}, { ports: 'axi-stream' }, { resetPolarity: 'low', resetStyle: 'async' }, {}, {}];

const caseOf = (name) => loadModel(conformanceFile(`v2/${name}.xmas.json`));
const filesOf = (model, options = {}, settings?) =>
  exportRtl(designOf(model, settings), { cycles: rtlCycles(100), ...options });
const machinesIn = (files) => [...files.keys()].filter((name) => files.get(name).startsWith('// Machine'));
const hasAssertions = (files) => [...files.keys()].some((name) => name.endsWith('_assertions.sv'));

async function expectClean(files) {
  const assertions = hasAssertions(files);
  expect(await lint(files, { assertions })).toBe('');
  // Yosys drops the divider of a rule that can never fire, and tidies up its wires only on the way to gates.
  expect((await synthesise(files, { gates: false })) && (await synthesise(files))).toBe('');
  expect(await runTestbench(files, { assertions })).toBe('PASS');
}

/** One machine between a source and a sink. */
function between(machine, source = { emit: 'v < 8' }, params?) {
  const nodes = {
    src: { kind: 'source', ...source },
    m: { kind: 'machine', inputs: ['i'], outputs: ['o'], ...machine },
    snk: { kind: 'sink', mode: 'pattern', pattern: '011' },
  };
  return version2([drawnModule('top', nodes, ['src.o > m.i', 'm.o > snk.i'], params)]);
}

rtlTest.each(sample(seeds(80), 3), { every: 12 })('random machines %i lint, synthesise and pass', async (seed) => {
  await expectClean(filesOf(randomMachines(seed).model, { ...STYLES[seed % STYLES.length], seed }));
});

rtlTest.each(sample(seeds(36), 3), { every: 12 })('random machines %i pass without queues too', async (seed) => {
  const { model } = randomMachines(seed);
  const [{ nodes, channels }] = model.modules;
  for (const node of nodes.filter(({ kind }) => kind === 'machine'))
    Object.assign(node, { sending: ['ready', 'steady', 'restless'][seed % 3], slots: undefined });
  // Without a queue in each channel, the machines would form combinational cycles.
  const subscript = nodes[0].for ? '[k]' : '';
  for (const channel of [...channels]) {
    const name = `behind_${channel.name}`;
    nodes.push({ name, kind: 'queue', size: 1, for: channel.for });
    channels.push({ ...channel, name: `${name}_o`, from: `${name}${subscript}.o` });
    channel.to = `${name}${subscript}.i`;
  }
  await expectClean(filesOf(model, { seed }));
});

const traced = JSON.parse(readFileSync(conformanceFile('v2/expected.json'), 'utf8')).filter(({ trace }) => trace);

rtlTest.each(
  sample(traced, ({ model }) => /bursts|coherence/.test(model)),
  { every: 4 },
)('the RTL of $trace lints, synthesises and passes', async ({ model, set }) => {
  await expectClean(filesOf(loadModel(conformanceFile(`v2/${model}`)), {}, set));
});

const examples = readdirSync(fromRoot('examples'))
  .filter((name) => name.endsWith('.xmas.json'))
  .map((name) => [name, loadModel(fromRoot(`examples/${name}`))])
  .filter(([, { modules }]) => modules.some(({ nodes }) => nodes.some(({ kind }) => kind === 'machine')));

rtlTest.each(
  sample(examples, ([name]) => name === 'weighted.xmas.json'),
  { every: 4 },
)('the example %s lints, synthesises and passes', async (_, model) => {
  await expectClean(filesOf(model, { cycles: rtlCycles(400) }));
});

rtlTest('an imported Match lints, synthesises and passes', async () => {
  const text = `struct pkt { n : [1:0]; }; struct key { k : [0:0]; };
    pred fits(p : pkt, q : key) { p.n % 2 == q.k };
    chan t, f := Match(fits, Source(key), Source(pkt)); Sink(Queue(1, t)); Sink(f);`;
  await expectClean(filesOf(open({ 'net.madl': text }).model));
});

test('the caches are one module that reads like a controller', () => {
  const files = filesOf(caseOf('coherence'), {}, { N: 3 });
  expect(machinesIn(files).sort()).toEqual(['coherence_cache.sv', 'coherence_home.sv']);
  expect(files.get('coherence.sv')).toContain('coherence_cache #(.SLOTS(1), .K(k)) cache (');
  const cache = files.get('coherence_cache.sv');
  expect(cache).toMatch(/typedef enum logic \[2:0\] \{\s+STATE_I = 3'd0,[^}]*\} state_e;\s+state_e state;/);
  expect(cache).toMatch(/Rule yield late\n.*in +MI\n.*take fwd\n.*when t == 'Fwd'\n.*send reply: t := 'Data'/);
  expect(cache).toContain('assign store_enabled = (state == STATE_I) && cpu_valid && req_has_room;');
  expect(cache).toMatch(/2'\(K\), +\/\/ \.src/);
  expect(cache).toContain('if (fill_fires) state <= STATE_M;');
  expect(cache).toContain('coherence_queue #(.WIDTH(6), .SIZE(SLOTS)) req_queue (');
  expect(cache.match(/(?<=logic )\w+_before_\w+/g)).toEqual(['yield_before_evict']);
  expect(files.get('coherence_home.sv')).not.toContain('_before_');
});

rtlTest('an index rules out no conflict, so the copies share a module that is right for each', async () => {
  const each = { for: 'k in [0..2]' };
  const rules = [
    { take: ['i'], when: 'v == k', send: { o: 'by := 0' } },
    { take: ['i'], when: 'v == 1', send: { o: 'by := 1' } },
    { take: ['i'], when: 'v != 1 && v != k', set: 'seen := (seen + k) % 4' },
  ];
  const nodes = {
    src: { kind: 'source', emit: 'v < 3', ...each },
    m: { kind: 'machine', inputs: ['i'], outputs: ['o'], vars: { seen: { max: 3, init: 'k + 1' } }, rules, ...each },
    snk: { kind: 'sink', ...each },
  };
  const links = ['src[k].o > m[k].i', 'm[k].o > snk[k].i'].map((link) => `${link}; ${each.for}`);
  const files = filesOf(version2([drawnModule('top', nodes, links)]));
  expect(machinesIn(files)).toEqual(['top_m.sv']);
  expect(files.get('top_m.sv').match(/(?<=logic )\w+_before_\w+/g)).toEqual(['rule1_before_rule0']);
  expect(files.get('top_m.sv')).toContain("seen <= 2'(K + 1);");
  await expectClean(files);
});

rtlTest('slots stay a free parameter, and those of rules and bounds are limited to the instances', async () => {
  const rules = [
    { take: ['i'], when: 'n < MOST', set: 'n := n + 1' },
    { take: ['i'], when: 'n >= MOST', send: { o: 'v := (v + STEP) % 8' }, set: 'n := 0' },
  ];
  const ctl = { kind: 'machine', inputs: ['i'], outputs: ['o'], slots: 'DEPTH', vars: { n: { max: 'MOST' } }, rules };
  const inner = drawnModule(
    'every',
    { i: { kind: 'input', type: 'item' }, ctl, o: { kind: 'output', type: 'item' } },
    ['i.o > ctl.i', 'ctl.o > o.i'],
    { MOST: 2, STEP: 1, DEPTH: 2 },
  );
  const instance = (args) => ({ kind: 'instance', module: 'every', args });
  const nodes = {
    src: { kind: 'source', type: 'item' },
    a: instance({ MOST: 2, STEP: 1, DEPTH: 1 }),
    b: instance({ MOST: 3, STEP: 5, DEPTH: 3 }),
    c: instance({ MOST: 4 }),
    snk: { kind: 'sink' },
  };
  const top = drawnModule('top', nodes, ['src.o > a.i', 'a.o > b.i', 'b.o > c.i', 'c.o > snk.i']);
  const files = filesOf(version2([top, inner], { types: { item: { v: { bits: 3 } } } }), { cycles: rtlCycles(300) });
  // The variable of c needs a third bit.
  expect(machinesIn(files).sort()).toEqual(['top_every_ctl.sv', 'top_every_ctl_2.sv']);
  expect(files.get('top_every.sv')).toMatch(/MOST = 2,.*instances: 2 to 3\.\n.*STEP = 1,.*1, 5\.\n.*int DEPTH = 1\n/);
  await expectClean(files);
});

const AWKWARD = [
  'clk',
  'rst',
  'begin',
  'a b',
  'a_b',
  'i_valid',
  'state',
  'состояние',
  'verilator lint_off',
  '*/ `x',
  '0',
];

rtlTest.each(['top', 'state', NASTY])('awkward names stay safe in the machine %#', async (name) => {
  const states = [...AWKWARD, 'A B', NASTY];
  const variables = ['clk', 'begin', 'unused', 'state_e', 'SLOTS', 'STATE_CLK', 'clk_valid', 'rule0_fires', 'top', 'm'];
  const vars = Object.fromEntries(variables.map((key, k) => [key, k % 2 ? { max: 2 } : { labels: states }]));
  const rules = states.map((state, k) => ({
    name: k % 4 === 3 ? 'begin' : state,
    in: [state],
    take: [AWKWARD[k % AWKWARD.length]],
    send: { [`${AWKWARD[k % 2]}_ready`]: 'verilator := v, synthesis := begin' },
    set: 'begin := (begin + 1) % 3, clk := state, unused := clk',
    goto: states[(k + 1) % states.length],
  }));
  const outputs = ['clk_ready', 'rst_ready'];
  const nodes = { [name]: { kind: 'machine', inputs: AWKWARD, outputs, states, vars, rules } };
  const links = [...AWKWARD, ...outputs].map((port, k) => {
    const isInput = k < AWKWARD.length;
    nodes[`end${k}`] = isInput ? { kind: 'source', emit: 'v < 4' } : { kind: 'sink' };
    return isInput ? `end${k}.o > ${name}.${port}` : `${name}.${port} > end${k}.i`;
  });
  await expectClean(filesOf(version2([drawnModule('top', nodes, links)])));
});

rtlTest.each([
  ['no rules', between({})],
  ['no state', between({ rules: [{ take: ['i'] }], outputs: ['o'] })],
  ['tokens', between({ rules: [{ take: ['i'], send: { o: '' } }] }, {})],
  [
    'a variable that is always 0',
    between({ vars: { z: { max: 0 } }, rules: [{ send: { o: 'v := z' }, set: 'z := 0' }] }),
  ],
  ['one label', between({ vars: { c: { labels: ['a'] } }, rules: [{ send: { o: 'v := c' }, set: "c := 'a'" }] })],
  ['a wide start', between({ vars: { w: { bits: 70, init: '2^69 + 1' } }, rules: [{ send: { o: 'v := w' } }] })],
  [
    'no ports',
    version2([drawnModule('top', { m: { kind: 'machine', states: ['a', 'b'], rules: [{ goto: 'b' }] } }, [])]),
  ],
])('a machine with %s lints, synthesises and passes', async (_, model) => {
  await expectClean(filesOf(model));
});

rtlTest('a machine runs on a clock of its own', async () => {
  const rules = [
    { take: ['i'], send: { o: 'v := (v + n) % 8' }, set: 'n := v' },
    { peek: ['i'], send: { o: '' } },
  ];
  const nodes = {
    src: { kind: 'source', emit: 'v < 8', clock: 'fast' },
    cross: { kind: 'synchroniser' },
    m: { kind: 'machine', inputs: ['i'], outputs: ['o'], vars: { n: { bits: 3 } }, rules, clock: 'slow' },
    snk: { kind: 'sink', clock: 'slow' },
  };
  const top = drawnModule('top', nodes, ['src.o > cross.i', 'cross.o > m.i', 'm.o > snk.i']);
  const clocks = [
    { name: 'fast', period: 2 },
    { name: 'slow', period: 3 },
  ];
  const files = filesOf(version2([top], { clocks }));
  expect(files.get('top.sv')).toMatch(/top_m .* m \(\n +\.clk\(clk_slow\), \.rst\(rst_slow\)/);
  await expectClean(files);
});

rtlTest('packets that end in a machine are compared', async () => {
  const rules = [{ take: ['a'], send: { o: 'drop *' } }, { take: ['b'] }];
  const nodes = {
    one: { kind: 'source', emit: 'v < 8' },
    two: { kind: 'source', emit: 'v < 8' },
    p: { kind: 'queue' },
    q: { kind: 'queue', flow: true },
    m: { kind: 'machine', inputs: ['a', 'b'], outputs: ['o'], rules },
    snk: { kind: 'sink' },
  };
  const links = ['one.o > p.i', 'two.o > q.i', 'p.o > m.a', 'q.o > m.b', 'm.o > snk.i'];
  const files = filesOf(version2([drawnModule('top', nodes, links)]));
  expect(portsOf(files, 'top')).toEqual(expect.arrayContaining(['output [2:0] obs_m_a_v', 'output [2:0] obs_m_b_v']));
  await expectClean(files);
  expect(await runTestbench(corruptions(files).get('top_queue.sv'))).toMatch(/^FAIL in cycle \d+: obs_m_a_v/);
  expect(await runTestbench(corruptions(files).get('top_queue_flow.sv'))).toMatch(/^FAIL in cycle \d+: obs_m_b_v/);
});

rtlTest('one step of induction proves the ranges, handshakes and queues, and fails for a broken bound', async () => {
  const rules = [
    { in: ['a', 'b'], take: ['i'], when: 'n < 4', send: { o: '' }, set: 'n := n + 1', goto: 'c' },
    { in: ['c'], send: { o: 'v := n' }, goto: 'b' },
    { when: 'n == 4', set: 'n := 0', goto: 'a' },
  ];
  const files = filesOf(between({ states: ['a', 'b', 'c'], vars: { n: { max: 4 } }, slots: 3, rules }));
  const checker = files.get('top_assertions.sv');
  for (const name of ['m_state_in_range', 'm_n_in_range', 'm_o_no_overflow', 'm_o_in_order', 'c1_persists'])
    expect(checker).toContain(`GARLAND_ASSERT(${name})`);
  expect(await prove(files)).toBe(true);
  const broken = new Map(files).set('top_m.sv', files.get('top_m.sv').replace("n + 3'd1", "n + 3'd3"));
  expect(await prove(broken, { cycles: 8 })).toBe(false);
});
