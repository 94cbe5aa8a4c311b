// Version 2 models in Verilator, Icarus and Yosys: arrays as loops, the package, and modules with typed ports.
import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { awkwardNet } from '../../testing/awkwardNets';
import { fromRoot } from '../../testing/cli';
import { seeds } from '../../testing/dice';
import { conformanceFile, designOf, loadModel } from '../../testing/models';
import { randomArrays } from '../../testing/randomArrays';
import { drawnModule, randomFormulas, repeated, version2, wormholeMesh } from '../../testing/rtlModels';
import { rtlTest } from '../../testing/rtlTest';
import { corruptions, lint, portsOf, prove, rtlCycles, runTestbench, synthesise } from '../../testing/rtlTools';
import { sample } from '../../testing/suites';
import { exportRtl, previewRtl } from '../export';
import { rtlRefusal } from '../refusal';

const crossbar = loadModel(conformanceFile('v2/crossbar.xmas.json'));
const creditedRow = loadModel(conformanceFile('v2/credited-row.xmas.json'));

const rtlOf = (model, settings = {}, options = {}) =>
  exportRtl(designOf(model, settings), { cycles: rtlCycles(60), ...options });
const filesNamed = (files, stem) => [...files.keys()].filter((name) => name.startsWith(stem));
const headerOf = (text) => text.slice(text.indexOf('\n) (') + 1, text.indexOf('\n);'));

async function expectClean(files) {
  const assertions = filesNamed(files, '').some((name) => name.endsWith('_assertions.sv'));
  expect(await lint(files, { assertions })).toBe('');
  expect(await synthesise(files, { gates: false })).toBe('');
  expect(await runTestbench(files, { assertions })).toBe('PASS');
}

describe('the tools accept', { timeout: 300_000 }, () => {
  rtlTest.each([
    ['crossbar', {}, crossbar, {}],
    ['crossbar', { N: 1, M: 2 }, crossbar, { ports: 'axi-stream' }],
    ['credited-row', {}, creditedRow, { ports: 'axi-stream' }],
    ['credited-row', { STAGES: 0, VCS: 3 }, creditedRow, {}],
  ])('%s with %j', (_, settings, model, options) => expectClean(rtlOf(model, settings, options)));

  rtlTest.each(sample(seeds(30), (seed) => seed < 2))('random arrays %i', (seed) =>
    expectClean(rtlOf(randomArrays(seed).model)),
  );

  rtlTest.each(sample(seeds(30), (seed) => seed < 1))('a ring of awkward nets %i', (seed) => {
    const model = repeated(awkwardNet(seed).model, seed, { first: (seed % 3) - 1 });
    return expectClean(rtlOf(model, {}, { seed, invariants: false, ports: seed % 4 === 1 ? 'axi-stream' : 'plain' }));
  });

  const examples = readdirSync(fromRoot('examples'))
    .filter((name) => name.endsWith('.xmas.json'))
    .map((name) => [name, loadModel(fromRoot(`examples/${name}`))])
    .filter(([, model]) => model.version === 1 && !rtlRefusal(model))
    .filter(([, model]) => designOf(model).network.nodes.length < 200);
  rtlTest.each(sample(examples, ([name]) => name === 'gals.xmas.json'))('an array of %s', (_, model) =>
    expectClean(rtlOf(repeated(model, 0, { twist: 0 }), {}, { invariants: false })),
  );

  rtlTest.each(sample(seeds(40), (seed) => seed === 6 || seed === 12))(
    'random formulas %i, in one module',
    async (seed) => {
      const files = rtlOf(randomFormulas(seed), {}, { invariants: false });
      await expectClean(files);
      expect(filesNamed(files, 'top_lane')).toEqual(['top_lane.sv']);
    },
  );

  rtlTest('names that clash with keywords and with each other', async () => {
    const own = 'clk in [0..N-1]';
    // The parameter hides the constant N, which the bundle still reads.
    const relay = drawnModule(
      'pkg',
      {
        i: { kind: 'input', bundle: 'bus', for: own, optional: true },
        o: { kind: 'output', bundle: 'bus', for: own, optional: true },
        wire: { kind: 'instance', module: 'wire', for: own },
      },
      [`i[clk].o > wire[clk].i; ${own}`, `wire[clk].o > o[clk].i; ${own}`],
      { N: 1 },
    );
    const lanes = 'n in [0..N-1]';
    const wire = drawnModule(
      'wire',
      {
        i: { kind: 'input', bundle: 'bus' },
        o: { kind: 'output', bundle: 'bus' },
        unused: { kind: 'function', for: lanes, apply: "type := type == 'end' ? 'a b' : 'a_b'" },
      },
      [`i.o:logic[n] > unused[n].i; ${lanes}`, `unused[n].o > o.i:logic[n]; ${lanes}`],
    );
    const top = drawnModule(
      'top',
      {
        top: { kind: 'input', bundle: 'bus', mode: 'fair' },
        top_pkg: { kind: 'instance', module: 'pkg', for: 'begin in [0..2]', args: { N: '1 + begin % 2' } },
        g_top_pkg: { kind: 'output', bundle: 'bus', mode: 'fair' },
      },
      ['top.o > top_pkg[0].i[0]', 'top_pkg[n].o[0] > top_pkg[n+1].i[0]; n in [0..1]', 'top_pkg[2].o[0] > g_top_pkg.i'],
    );
    const types = {
      int: { type: { labels: ['end', 'a b', 'a_b'] }, int_t: { bits: 1 }, one: { labels: ['only'] }, zero: { max: 0 } },
      other: { type: { labels: ['end'] } },
      token: {},
    };
    const bundles = { bus: [{ name: 'logic', for: lanes, type: 'int' }] };
    const constants = { N: 2, TYPE_END: -1, huge: 2 ** 40 };
    await expectClean(rtlOf(version2([top, relay, wire], { constants, types, bundles })));
  });

  rtlTest('ranges and conditions that Verilog cannot say, and copies that differ', async () => {
    const IJ = 'i in [0..3], j in [i..3]';
    const kept = 'i + j in {1, 3, 4}';
    const top = drawnModule(
      'top',
      {
        src: { kind: 'source', for: IJ, if: kept, emit: 'v < 9' },
        f: { kind: 'function', for: IJ, if: `${kept} && i == 0`, apply: "colour := 'red', drop v" },
        g: { kind: 'function', for: IJ, if: `${kept} && i > 0`, apply: 'v := v % (j + 1) + 2 ^ (10 * i) % 7' },
        q: { kind: 'queue', for: IJ, if: kept, size: '2 ^ (20 * i) % 5 + 1', init: 0 },
        snk: { kind: 'sink', for: IJ, if: kept, mode: 'pattern', pattern: '001' },
      },
      [
        `src[i][j].o > f[i][j].i; ${IJ}; ${kept} && i == 0`,
        `f[i][j].o > q[i][j].i; ${IJ}; ${kept} && i == 0`,
        `src[i][j].o > g[i][j].i; ${IJ}; ${kept} && i > 0`,
        `g[i][j].o > q[i][j].i; ${IJ}; ${kept} && i > 0`,
        `q[i][j].o > snk[i][j].i; ${IJ}; ${kept}`,
      ],
    );
    await expectClean(rtlOf(version2([top])));
  });
});

describe('a module with typed ports', { timeout: 300_000 }, () => {
  const mesh = rtlOf(wormholeMesh(), {}, { invariants: false });

  rtlTest('is one RTL module in a mesh, with its place as parameters', async () => {
    expect(filesNamed(mesh, 'mesh_router')).toEqual(['mesh_router.sv']);
    expect(mesh.get('mesh_router.sv')).toMatch(/parameter int X.*\n.*parameter int Y/);
    expect(mesh.get('mesh_router.sv')).toContain('input  mesh_pkg::flit_t rx_4_lane_1_data');
    expect(mesh.get('mesh.sv')).toContain('mesh_router #(.X(a), .Y(b)) r (');
    expect(mesh.get('mesh.sv')).toContain('if (a < W - 1) begin');
    expect(mesh.get('mesh.sv')).toContain('assign r_rx_lane_valid[a+1][b][2][c] = r_tx_lane_valid[a][b][1][c];');
    // The open ports at the edges are tied off inside.
    expect(portsOf(mesh, 'mesh').filter((port) => !/ (clk|rst|src_\w+|snk_\w+)$/.test(port))).toEqual([]);
    await expectClean(rtlOf(wormholeMesh(), { W: 2, H: 2 }, { ports: 'axi-stream', invariants: false }));
  });

  test('has its type in the package, with the labels in their declared order', () => {
    const text = mesh
      .get('mesh_pkg.sv')
      .replace(/ +\/\/.*/g, '')
      .replace(/\s+/g, ' ');
    expect(text).toContain('localparam int LANES = 2;');
    expect(text).toContain("typedef enum logic [0:0] { PART_TAIL = 1'b0, PART_HEAD = 1'b1 } part_e;");
    expect(text).toContain('typedef struct packed { part_e part; logic [1:0] y; logic [1:0] x; } flit_t;');
    expect(mesh.get('files.f')).toMatch(/^mesh_pkg.sv\n/);
    expect(mesh.get('mesh.core')).toMatch(/files:\n +- mesh_pkg.sv/);
  });

  const types = {
    small: { op: { labels: ['write', 'read'] }, n: { max: 2 } },
    large: { n: { bits: 6 }, op: { labels: ['read', 'flush', 'write'] } },
    other: { z: { bits: 3 } },
  };
  const stage = (name, type) =>
    drawnModule(
      name,
      {
        i: { kind: 'input', type },
        o: { kind: 'output', type },
        q: { kind: 'queue' },
        spare: { kind: 'input', type, optional: true },
        m: { kind: 'merge', hold: "op == 'write'" },
      },
      ['i.o > m.i0', 'spare.o > m.i1', 'm.o > q.i', 'q.o > o.i'],
    );
  const small = "n < 3 && op in {'read', 'write'}";
  const alone = drawnModule(
    'top',
    {
      src: { kind: 'source', emit: [{ n: 1, op: 'read' }] },
      a: { kind: 'instance', module: 'narrow' },
      snk: { kind: 'sink' },
    },
    ['src.o > a.i', 'a.o > snk.i'],
  );
  const mixed = drawnModule(
    'top',
    {
      src: { kind: 'input', type: 'small', emit: small },
      a: { kind: 'instance', module: 'narrow' },
      b: { kind: 'instance', module: 'wide' },
      more: { kind: 'input', type: 'other', emit: 'z < 8' },
      m: { kind: 'merge' },
      snk: { kind: 'sink' },
    },
    ['src.o > a.i', 'a.o > b.i', 'b.o > m.i0', 'more.o > m.i1', 'm.o > snk.i'],
  );
  const withStages = (top) => version2([top, stage('narrow', 'small'), stage('wide', 'large')], { types });

  rtlTest('is one RTL module, whether or not its packets meet those of other types', async () => {
    const K = 'k in [0..1]';
    const top = drawnModule(
      'top',
      {
        src: { kind: 'source', for: 'k in [0..2]', type: 'small', mode: 'fair' },
        a: { kind: 'instance', module: 'narrow', for: 'k in [0..2]' },
        plain: { kind: 'sink' },
        through: { kind: 'instance', module: 'widen', for: K },
        more: { kind: 'source', for: K, type: 'other', mode: 'fair' },
        m: { kind: 'merge', for: K },
        sort: { kind: 'switch', for: K, when: ['has(z)'] },
        b: { kind: 'instance', module: 'wide', for: K },
        snk: { kind: 'sink', for: `${K}, j in [0..1]`, mode: 'fair' },
      },
      [
        'src[k].o > a[k].i; k in [0..2]',
        'a[2].o > plain.i',
        ...[
          'a[k].o > through[k].i',
          'through[k].o > m[k].i0',
          'more[k].o > m[k].i1',
          'm[k].o > sort[k].i',
          'sort[k].o0 > snk[k][0].i',
          'sort[k].o1 > b[k].i',
          'b[k].o > snk[k][1].i',
        ].map((link) => `${link}; ${K}`),
      ],
    );
    const widen = drawnModule('widen', { i: { kind: 'input', type: 'small' }, o: { kind: 'output', type: 'large' } }, [
      'i.o > o.i',
    ]);
    const model = withStages(top);
    const files = rtlOf({ ...model, modules: [...model.modules, widen] });
    expect(filesNamed(files, 'top_narrow')).toEqual(['top_narrow.sv']);
    expect(files.get('top_narrow.sv')).toBe(rtlOf(withStages(alone)).get('top_narrow.sv'));
    await expectClean(files);
    expect(await prove(files, { cycles: 3 })).toBe(true);
  });

  rtlTest.each(['plain', 'axi-stream'])('keeps its interface among other types, with %s ports', async (ports) => {
    const files = rtlOf(withStages(mixed), {}, { ports });
    const expected = rtlOf(withStages(alone), {}, { ports });
    expect(headerOf(files.get('top_narrow.sv'))).toBe(headerOf(expected.get('top_narrow.sv')));
    expect(files.get('top_narrow.sv')).toContain('output top_pkg::small_t o_data');
    if (ports === 'plain') expect(portsOf(files, 'top')).toContain('input [1:0] src_n');
    await expectClean(files);
  });
});

describe('a typed input', { timeout: 300_000 }, () => {
  const K = 'k in [0..1]';
  const pipe = drawnModule(
    'pipe',
    {
      i: { kind: 'input', type: 'beat', optional: true },
      o: { kind: 'output', type: 'beat' },
      swap: { kind: 'function', apply: 'data := mask, mask := data, id := data == mask ? 0 : id' },
      q: { kind: 'queue' },
    },
    ['i.o > swap.i', 'swap.o > q.i', 'q.o > o.i'],
  );
  const top = drawnModule(
    'top',
    {
      rx: { kind: 'input', type: 'beat' },
      p: { kind: 'instance', module: 'pipe', for: K },
      tx: { kind: 'output', type: 'beat', for: K },
    },
    ['rx.o > p[0].i', `p[k].o > tx[k].i; ${K}`],
  );
  const beat = { id: { max: 2 }, op: { labels: ['a', 'b', 'c'] }, data: { bits: 'BITS' }, mask: { bits: 'BITS' } };
  const model = version2([top, pipe], { constants: { BITS: 1024 }, types: { beat } });

  rtlTest.each(['plain', 'axi-stream'])('carries fields of 1,024 bits through %s ports', async (ports) => {
    const files = rtlOf(model, {}, { ports, cycles: 20 });
    expect(files.get('top_pkg.sv')).toContain('logic [1023:0] data;');
    await expectClean(files);
    const queue = files.get('top_queue.sv').replace('slots[head]', "slots[head] ^ {1'b1, {(WIDTH-1){1'b0}}}");
    expect(await runTestbench(new Map(files).set('top_queue.sv', queue))).toMatch(/^FAIL/);
  });

  test('is assumed to stay within its type', async () => {
    const assert = [{ carries: "id < 3 && op in {'a', 'b', 'c'}" }];
    const checked = { ...top, channels: top.channels.map((channel) => ({ ...channel, assert })) };
    expect(await prove(rtlOf({ ...model, modules: [checked, pipe] }, { BITS: 2 }), { cycles: 4 })).toBe(true);
  });
});

describe('the folder of an array', { timeout: 300_000 }, () => {
  const files = rtlOf(crossbar);

  test('has one instance for each drawn node, whatever the size', () => {
    const text = rtlOf(crossbar, { N: 8, M: 8 }).get('crossbar.sv');
    expect(text.match(/^ +crossbar_\w+ /gm)).toHaveLength(4);
    expect(text).toContain('for (i = 0; i < N; i++) begin : g_q');
    expect(text).toContain('// Fixed at export: N = 8, M = 8.');
  });

  rtlTest('refuses an edit to a constant', async () => {
    const edited = new Map(files).set('crossbar_pkg.sv', files.get('crossbar_pkg.sv').replace('N = 3', 'N = 2'));
    expect(await lint(edited)).toContain('export_again_to_change_N');
  });

  rtlTest.each([crossbar, creditedRow])('fails each corruption of its data path (%#)', async (model) => {
    const corrupted = corruptions(rtlOf(model));
    expect(corrupted.size).toBeGreaterThan(1);
    for (const broken of corrupted.values()) expect(await runTestbench(broken)).toMatch(/^FAIL/);
  });

  test('has assertions that Yosys proves, and that see into the loops', async () => {
    const small = rtlOf(creditedRow, { STAGES: 1 });
    expect(await prove(small, { cycles: 4 })).toBe(true);
    const forgetful = small.get('row_queue.sv').replace('slots[head]', 'i_data');
    expect(await prove(new Map(small).set('row_queue.sv', forgetful), { cycles: 5 })).toBe(false);
  });

  test('maps each drawn node to its loop', () => {
    const { files: texts, sources } = previewRtl(designOf(creditedRow));
    const { file, first, last, definition } = sources.get('hop[2]').nodes.get('q');
    const lines = texts
      .get(file)
      .split('\n')
      .slice(first - 1, last);
    expect([file, definition]).toEqual(['row_hop.sv', 'row_queue.sv']);
    expect([lines[0], lines.at(-1)]).toEqual(['  // Queue q', '  end']);
    expect([...sources.get('first').nodes.keys()].sort()).toEqual(['arb', 'credits', 'lane', 'spend', 'tx']);
  });
});
