// What the files say.
import { describe, expect, test } from 'vitest';
import { awkwardNet, HOSTILE_TEXTS } from '../testing/awkwardNets';
import { fromRoot } from '../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, portsOf, runTestbench } from '../testing/rtlTools';
import { preview } from '../worker/rtl';
import { exportRtl } from './export';

const example = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));
const filesOf = (model, options?) => exportRtl(designOf(model), { cycles: 20, ...options });
const modulesOf = (files) => files.get('files.f').trim().replaceAll('.sv', '').split('\n').sort();

describe('modules', () => {
  test('there is one for each drawn module and each kind, with the names and the labels of the drawing', () => {
    const files = filesOf(example('two-agents'));
    const kinds =
      'agent credit_counter fork2 function join2 merge2 queue queue_tokens random_delay sink source switch2';
    expect(modulesOf(files)).toEqual(['two_agents', ...kinds.split(' ').map((kind) => `two_agents_${kind}`)]);
    const agent = files.get('two_agents_agent.sv');
    expect(agent).toContain('two_agents_queue #(.WIDTH(1), .SIZE(K)) iq_req (');
    expect(agent).toContain('.when0(rx_type == TYPE_REQ)');
    expect(agent).toContain("localparam logic TYPE_RSP = 1'b1;");
    expect(files.get('two_agents.sv')).toContain('logic r_P_valid, r_P_ready;');
    expect(files.get('two_agents_queue_tokens.sv')).not.toMatch(/slots\[|_data/);
  });

  test('queues of any size and width share one', () => {
    const queues = [1, 2, 3, 8].flatMap((size) => [
      { kind: 'queue', size },
      { kind: 'function', apply: 'x := 2 * x' },
    ]);
    const files = filesOf(chain([{ kind: 'source', emit: 'x < 2' }, ...queues, { kind: 'sink' }]));
    expect(modulesOf(files)).toEqual(['main', 'main_function', 'main_queue']);
  });

  rtlTest('instances whose parameters differ share one, even where conditions read them', () => {
    const ports = { i: { kind: 'input' }, o: { kind: 'output' } };
    const hop = moduleOf(
      'hop',
      { ...ports, here: { kind: 'switch', when: ['dst <= n'] }, local: { kind: 'sink' } },
      ['i.o > here.i', 'here.o0 > local.i', 'here.o1 > o.i'],
      { n: 0 },
    );
    const hops = [0, 3, 7].map((n) => ({ kind: 'instance', module: 'hop', args: { n } }));
    const [top] = chain([{ kind: 'source', emit: 'dst < 8' }, ...hops, { kind: 'sink' }]).modules;
    const files = filesOf(modelOf(top, hop));
    expect(modulesOf(files)).toEqual(['main', 'main_hop', 'main_sink', 'main_switch2']);
    expect(files.get('main.sv')).toContain('main_hop #(.N(3)) n2 (');
    return expect(lint(files)).resolves.toBe('');
  });
});

rtlTest('arithmetic is written once, with a signal for each rewritten field and no alias', async () => {
  const apply = 'd := (d + k) / 3, m := d % 5, p := d * e + 1, q := d * e > 3 ? e : 0, r := e % 3';
  const nodes = [{ kind: 'source', emit: 'd in [-8..7] && e < 8' }, { kind: 'function', apply }, { kind: 'sink' }];
  const files = filesOf(chain(nodes, { k: -2 }));
  const [logic] = files.get('main.sv').match(/(?<=\/\/ Function.*\n)[^]*?(?=main_function)/);
  expect(logic).toMatch(/c1_data = \{n1_r\S*, n1_q, n1_p, n1_m, c0_e, n1_d\};/);
  expect(logic).toContain('n1_sum[4] ?');
  expect([logic.match(/\*/g).length, logic.match(/\(K\)/g).length]).toEqual([1, 1]);
  expect(logic).not.toMatch(/= \w+;|32'/);
  expect(await lint(files)).toBe('');
  expect(await runTestbench(files)).toBe('PASS');
});

describe('parameters', () => {
  const timed = chain(
    [
      { kind: 'source', emit: 'x < 9', mode: 'fair', rate: 0.9 },
      { kind: 'queue', size: 'k', init: [{ x: 5 }] },
      { kind: 'delay', cycles: 'k - 1' },
      { kind: 'shaper', packets: 2, cycles: 'k > 4 ? 2^k / 4 : k + 1' },
      { kind: 'queue', size: '2 * k - 1' },
      { kind: 'sink', mode: 'fair', rate: 0.2 },
    ],
    { k: 2 },
  );

  rtlTest.each([
    ['a chain', timed, 1],
    ['a chain', timed, 5],
    ['the credit loop', example('credit-loop'), 8],
  ])('%s still matches the simulator when its RTL is given another value', async (_, model, k) => {
    const top = `${model.top}.sv`;
    const testbench = exportRtl(designOf(model, { k }), { cycles: 60 }).get('tb.sv');
    const files = filesOf(model).set('tb.sv', testbench);
    expect(await runTestbench(files)).toMatch(/^FAIL/);
    files.set(top, files.get(top).replace(/parameter int K = \d+/, `parameter int K = ${k}`));
    expect(await runTestbench(files)).toBe('PASS');
    expect(await lint(files)).toBe('');
  });

  test.each([
    ['a source', { emit: 'x < k' }, ''],
    ['a rewrite', { emit: 'x < 4' }, 'x := x + k'],
    ['a divisor', { emit: 'x < 4' }, 'x := x % k'],
  ])('one that sets widths through %s cannot be overridden', (_, source, apply) => {
    const nodes = [
      { kind: 'source', ...source },
      { kind: 'function', apply },
      { kind: 'queue', size: 'k' },
      { kind: 'sink' },
    ];
    const files = filesOf(chain(nodes, { k: 3 }));
    expect(files.get('main.sv')).toContain('localparam int K = 3;');
    expect(files.get('main.sv')).not.toContain('parameter int');
    expect(files.get('README.md')).toContain('| k | 3 | export again |');
  });
});

describe('ports', () => {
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
  const nodes = { src: { kind: 'input', emit }, snk: { kind: 'sink' }, P: { kind: 'instance', module: 'part' } };
  const model = modelOf(moduleOf('top', nodes, ['src.o > snk.i']), inner);

  test('are as documented', () => {
    const files = filesOf(model);
    const fields = (direction, node) =>
      [`[7:0] ${node}_addr`, `${node}_has_addr`, `${node}_c`, `signed [2:0] ${node}_v`].map(
        (rest) => `${direction} ${rest}`,
      );
    expect(portsOf(files, 'top')).toEqual([
      ...['input clk', 'input rst', 'input src_valid', 'output src_ready', ...fields('input', 'src')],
      ...['output snk_valid', 'input snk_ready', ...fields('output', 'snk')],
      ...['input P_noisy_valid', 'output P_noisy_ready', 'output P_lossy_valid', 'input P_lossy_ready'],
      ...['output obs_P_steady_valid', 'output obs_P_steady_ready'],
    ]);
    expect(files.get('README.md')).toContain('| c | rsp | 1 |');
    expect(files.get('README.md')).toContain('| 12:10 | v | signed |');
  });

  test('can have the names of AXI-Stream', () => {
    expect(portsOf(filesOf(model, { ports: 'axi-stream' }), 'top').slice(0, 8)).toEqual([
      ...['input aclk', 'input aresetn'],
      ...['input s_axis_src_tvalid', 'output s_axis_src_tready', 'input [15:0] s_axis_src_tdata'],
      ...['output m_axis_snk_tvalid', 'input m_axis_snk_tready', 'output [15:0] m_axis_snk_tdata'],
    ]);
  });

  test.each([
    [{}, '@(posedge clk) begin\n    if (rst)'],
    [{ resetPolarity: 'low' }, '@(posedge clk) begin\n    if (!rst_n)'],
    [{ resetStyle: 'async' }, '@(posedge clk or posedge rst) begin\n    if (rst)'],
    [{ resetPolarity: 'low', resetStyle: 'async' }, '@(posedge clk or negedge rst_n) begin\n    if (!rst_n)'],
  ])('the reset follows %j', (options, text) => {
    expect(filesOf(example('pipeline'), options).get('pipeline_queue.sv')).toContain(text);
  });

  test('keep their names when other nodes come, go or change places', () => {
    const portsByNode = (names) => {
      const pairs = names.flatMap((name) => [
        [name, { kind: 'source', emit: [{ b_valid: 1, valid: 1 }] }],
        [`to ${name}`, { kind: 'sink' }],
      ]);
      const links = names.map((name) => `${name}.o > to ${name}.i`);
      const readme = filesOf(modelOf(moduleOf('main', Object.fromEntries(pairs), links))).get('README.md');
      return readme.split('\n').filter((line) => /` \| (in|out)put \|/.test(line));
    };
    const names = ['a b', 'a-b', 'a_b', 'A_b', 'a', 'module'];
    const before = portsByNode(names);
    expect(new Set(before.map((row) => row.split('`')[1])).size).toBe(48);
    expect(before.join()).toMatch(/`a_b_valid` \| input \| 1 \| a\\_b .*`module_valid`/);
    expect(portsByNode(['other', ...names.toReversed()])).toEqual(expect.arrayContaining(before));
    expect(before).toEqual(expect.arrayContaining(portsByNode(names.slice(0, 3))));
  });
});

test('two exports of one model are the same', () => {
  expect(exportRtl(awkwardNet(3).design)).toEqual(exportRtl(awkwardNet(3).design));
});

rtlTest.each(HOSTILE_TEXTS)('%j stays text in every file', async (text) => {
  const nodes = {
    [text]: { kind: 'source', emit: [{ [text]: text }, { [text]: 'b' }] },
    q: { kind: 'queue' },
    snk: { kind: 'sink' },
  };
  const module = moduleOf(text, nodes, [`${text}.o > q.i`, 'q.o > snk.i']);
  module.channels[1].name = text;
  const notes = [{ text: `${'a long line '.repeat(8)}of ${text}\n${text}`, at: [0, 0] }];
  const files = filesOf({ ...modelOf({ ...module, description: text, notes }), title: text, description: text });
  expect(await runTestbench(files)).toBe('PASS');
  for (const name of files.get('files.f').trim().split('\n'))
    expect(files.get(name)).not.toMatch(/`|\/\*|\*\/|\\$|\r|\u202e|\/\/ *(verilator|synopsys)/m);
  const prose = files.get('README.md').replace(/```sh.*?```|`[\w.]+`/gs, '');
  expect(prose).not.toMatch(/[<`\r\u202e]|^# c|a\|b/m);
});

test('the folder has the diagram and a core file that lists its sources', () => {
  const files = filesOf(example('credit-loop'));
  expect(files.get('README.md')).toContain('](diagram.svg)');
  expect(files.get('diagram.svg')).toContain('>spend<');
  const listed = [...files.get('credit_loop.core').matchAll(/^ +- (.*)$/gm)].map(([, name]) => name);
  expect(listed.sort()).toEqual([...files.keys()].filter((name) => name.endsWith('.sv')).sort());
});

test.each([
  ['faulty', /deliberately faulty.*It loses packets\./],
  ['behavioural', /behavioural only.*It loses packets\./],
])('a model marked as %s is refused with its reason', (mark, message) => {
  expect(() => filesOf({ ...example('pipeline'), [mark]: 'It loses packets.' })).toThrow(message);
});

test('the preview has the exported files, and knows the lines of every node', () => {
  const model = example('two-agents');
  const { files, sources } = structuredClone(preview(model, { resetPolarity: 'low' }));
  const exported = filesOf(model, { resetPolarity: 'low' });
  for (const [name, text] of files) expect(text).toBe(exported.get(name));
  const linesOf = (instance, node) => {
    const { file, first, last } = sources.get(instance).nodes.get(node);
    return files
      .get(file)
      .split('\n')
      .slice(first - 1, last)
      .join('\n');
  };
  expect(linesOf('Q.cc_req', 'out')).toMatch(/^ {2}\/\/ Queue out\n[^;]* out \([^;]*\);$/);
  expect(linesOf('P', 'rx')).toMatch(/^.* rx_valid,.*\n.* rx_ready,\n.* rx_data,.*$/);
  expect(sources.get('').nodes.get('P')).toMatchObject({ file: 'two_agents.sv', definition: 'two_agents_agent.sv' });
  for (const [instance, name] of [
    ['', 'two_agents'],
    ['P', 'agent'],
    ['P.think', 'random_delay'],
  ])
    for (const node of model.modules.find((module) => module.name === name).nodes)
      expect(linesOf(instance, node.name)).toContain(node.name);
});
