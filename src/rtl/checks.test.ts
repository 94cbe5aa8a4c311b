// The testbench and the assertions must notice what is wrong.
import { describe, expect, test } from 'vitest';
import { bufferOf } from '../netlist/cell';
import { add, constant, eq, not, or, slice, wordType } from '../netlist/logic';
import { Simulation } from '../sim/simulation';
import { fromRoot } from '../testing/cli';
import { chain, designOf, loadModel, modelOf, moduleOf } from '../testing/models';
import { rtlTest } from '../testing/rtlTest';
import { lint, prove, runTestbench } from '../testing/rtlTools';
import { runInYosys } from '../testing/yosys';
import { exportRtl } from './export';

function broken(files, name, from, to) {
  expect(files.get(name)).toContain(from);
  return new Map(files).set(name, files.get(name).replace(from, to));
}

const stalling = chain([
  { kind: 'source', emit: 'x < 100' },
  { kind: 'queue', size: 3 },
  { kind: 'sink', mode: 'pattern', pattern: '0001' },
]);

describe('the testbench', () => {
  test.each([runTestbench, runInYosys])('names the first mismatch (%#)', async (run) => {
    const files = exportRtl(designOf(stalling), { cycles: 30 });
    expect(await run(files)).toBe('PASS');
    expect(await run(broken(files, 'main.sv', '.SIZE(3)', '.SIZE(2)'))).toMatch(/^FAIL in cycle 2: n0_ready/);
    expect(await run(broken(files, 'main_queue.sv', 'slots[head]', 'slots[0]'))).toMatch(/^FAIL in cycle 4: n2_x/);
  });

  const agents = exportRtl(designOf(loadModel(fromRoot('examples/two-agents.xmas.json'))), { cycles: 100 });
  const MUTATIONS = [
    ['a queue that is full too soon', 'queue', "COUNT_BITS'(SIZE)", "COUNT_BITS'(SIZE - 1)"],
    ['a queue that writes to its head', 'queue', 'slots[tail]', 'slots[head]'],
    ['a pointer without a reset', 'queue', "head <= '0;", ''],
    ['a counter that starts wrong', 'queue_tokens', "COUNT_BITS'(INIT)", "COUNT_BITS'(1)"],
    ['an arbiter that never turns', 'merge2', "winner + 1'b1", 'winner'],
    ['a merge of the wrong data', 'merge2', 'i0_data : i1_data', 'i1_data : i0_data'],
    ['a join that does not wait', 'join2', 'i0_valid && i1_valid', 'i0_valid'],
    ['a fork that does not wait', 'fork2', 'o0_ready && o1_ready', 'o1_ready'],
    ['a switch turned round', 'agent', 'rx_type == TYPE_REQ', 'rx_type != TYPE_REQ'],
    ['a wrong label', 'agent', '= TYPE_RSP;', '= TYPE_REQ;'],
    ['a credit too many', 'agent', '.K(CREDITS)', '.K(CREDITS + 1)'],
  ];
  rtlTest.each(MUTATIONS, { every: 4 })('fails %s', async (_, module, from, to) => {
    expect(await runTestbench(broken(agents, `two_agents_${module}.sv`, from, to))).toMatch(/^FAIL in cycle/);
  });

  rtlTest('looks at the last cycle too', async () => {
    const smaller = (cycles) => broken(exportRtl(designOf(stalling), { cycles }), 'main.sv', '.SIZE(3)', '.SIZE(2)');
    expect(await runTestbench(smaller(2))).toBe('PASS');
    expect(await runTestbench(smaller(3))).toMatch(/^FAIL in cycle 2/);
  });
});

describe('the assertions', () => {
  /** It has no inputs, so a proof has nothing to choose. */
  function hidden(assert?) {
    const [inner] = chain([
      { kind: 'source', emit: [{ x: 1 }, { x: 2 }, { x: 3 }] },
      { kind: 'queue', size: 2 },
      { kind: 'sink', mode: 'pattern', pattern: '0001' },
    ]).modules;
    inner.channels[1].assert = assert;
    return designOf(modelOf(moduleOf('top', { P: { kind: 'instance', module: 'main' } }, []), inner));
  }

  rtlTest.each([[{}], [{ resetPolarity: 'low', resetStyle: 'async' }]])(
    'hold of a sound design, in a proof and in a run, with %j',
    async (style) => {
      const files = exportRtl(designOf(stalling), { ...style, cycles: 20 });
      expect(await prove(files, { cycles: 6 })).toBe(true);
      expect(await runTestbench(files, { assertions: true })).toBe('PASS');
    },
  );

  rtlTest.each([
    [2, 'P_n1_no_overflow', "count != COUNT_BITS'(SIZE)", "1'b1"],
    [1, 'P_n1_in_order', 'if (o_xfer) head', 'head'],
    [2, 'P_c1_persists', 'slots[head]', 'i_data'],
    [2, 'P_c1_persists', 'o_valid = occupied', 'o_valid = occupied && i_ready'],
  ])('in cycle %i of a broken queue, %s fails', async (cycle, name, from, to) => {
    const files = broken(exportRtl(hidden(), { cycles: 12 }), 'top_queue.sv', from, to);
    // The testbench's own comparisons could fail first.
    files.set('tb.sv', files.get('tb.sv').replace(/if \(.* !== .*\)$/gm, "if (1'b0)"));
    expect(await runTestbench(files, { assertions: true })).toBe(`FAIL in cycle ${cycle}: ${name}`);
    expect(await prove(files, { cycles: 6 })).toBe(false);
  });

  rtlTest.each([
    [{ maxWait: 2 }, 'P_c1_max_wait'],
    [{ maxWait: 0 }, 'P_c1_never_stalls'],
    [{ carries: 'x != 3' }, 'P_c1_carries'],
  ])('%j of the drawing fails in the same cycle as in the simulator', async (assertion, name) => {
    const design = hidden([assertion]);
    const simulation = new Simulation(design);
    while (!simulation.violates() && simulation.cycle < 20) simulation.run(1);
    const { cycle } = simulation;
    const files = exportRtl(design, { cycles: 20 });
    expect(await runTestbench(files, { assertions: true })).toBe(`FAIL in cycle ${cycle}: ${name}`);
    // A proof's first cycle is the reset.
    expect([await prove(files, { cycles: cycle + 1 }), await prove(files, { cycles: cycle + 2 })]).toEqual([
      true,
      false,
    ]);
  });

  test('a proof assumes that a port brings only what its source emits', async () => {
    const model = structuredClone(stalling);
    model.modules[0].channels[1].assert = [{ carries: 'x < 100' }];
    const files = exportRtl(designOf(model));
    expect(await prove(files, { cycles: 5 })).toBe(true);
    expect(await prove(broken(files, 'main_assertions.sv', '`GARLAND_ASSUME(n0_is_legal)', ''), { cycles: 5 })).toBe(
      false,
    );
  });

  test('those of queues are inductive by themselves', async () => {
    const queues = [{ size: 1 }, { size: 3, flow: true }, { size: 4, pipe: true, init: [{ x: 1 }] }];
    const nodes = [
      { kind: 'source', emit: 'x < 4' },
      ...queues.map((queue) => ({ kind: 'queue', ...queue })),
      { kind: 'sink' },
    ];
    expect(await prove(exportRtl(designOf(chain(nodes))))).toBe(true);
  });

  rtlTest('an added invariant lets one step of induction prove that the credit loop never stalls', async () => {
    const model = structuredClone(loadModel(fromRoot('examples/credit-loop.xmas.json')));
    model.modules[0].channels.find(({ to }) => to === 'iq.i').assert = [{ maxWait: 0 }];
    const design = designOf(model);
    const count = (path) => bufferOf(design.netlist.cells.find((cell) => cell.path === path)).count;
    const holds = eq(['dx', 'iq', 'cx', 'cq'].map(count).reduce(add), count('cc.out'));
    const files = exportRtl(design, {
      invariants: false,
      assertions: [{ name: 'credits', about: 'No credit is lost.', holds }],
    });
    expect(await prove(exportRtl(design, { invariants: false }))).toBe(false);
    expect(await prove(files)).toBe(true);
    expect(await lint(files, { assertions: true })).toBe('');
  });

  rtlTest.each([[[]], [[{ x: 7 }]]])(
    'an added assertion can read the slots of a queue that starts with %j',
    async (init) => {
      const model = structuredClone(stalling);
      Object.assign(model.modules[0].nodes[1], { init });
      const design = designOf(model);
      const { slots, head } = bufferOf(design.netlist.cells[1]);
      const { irdy, data } = design.netlist.channels[1];
      const shows = (address) => {
        const word = { op: 'read', ...wordType(7), memory: slots, args: [address] };
        const holds = or(not(irdy), eq(slice(word, 0, 7, false), slice(data, 0, 7, false)));
        return exportRtl(design, {
          cycles: 20,
          assertions: [{ name: 'shown', about: 'The head is on offer.', holds }],
        });
      };
      expect(await runTestbench(shows(head), { assertions: true })).toBe('PASS');
      expect(await prove(shows(head), { cycles: 5 })).toBe(true);
      expect(await prove(shows(constant(0)), { cycles: 5 })).toBe(false);
    },
  );
});
