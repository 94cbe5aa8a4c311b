import { expect, test } from 'vitest';
import { prepare } from '../compile/prepare';
import { exportRtl } from '../rtl/export';
import { dice, seeds } from '../testing/dice';
import { chain, modelOf, moduleOf, traceOf } from '../testing/models';
import { runnableNet } from '../testing/randomNets';
import { referenceTrace } from '../testing/reference';
import { rtlTest } from '../testing/rtlTest';
import { runTestbench } from '../testing/rtlTools';
import { randomForcings, stalls } from '../testing/scenarios';
import { sample } from '../testing/suites';
import { checkExpectations } from './expectations';
import { Simulation } from './simulation';
import { Timeline } from './timeline';

function replay(model, forced, cycles) {
  const { design, scenario, problems } = prepare({ ...model, scenario: { forced } });
  expect(problems.filter(({ severity }) => severity === 'error')).toEqual([]);
  return traceOf(design, cycles, scenario.seed, scenario.forced);
}

test.each(seeds(20))('forcings on net %i give the trace of the reference simulator', (seed) => {
  const net = runnableNet(seed);
  const forced = randomForcings(dice(seed), net.model, 40, 50);
  const model = { ...net.model, scenario: { forced } };
  expect(replay(net.model, forced, 60)).toEqual(referenceTrace({ ...net, model }, 60));
});

test.each(sample(seeds(10), 2))('any steps, jumps and forcings on net %i equal a straight run', (seed) => {
  const d = dice(seed);
  const { model, design } = runnableNet(seed, { random: true });
  const timeline = new Timeline(new Simulation(design));
  const { simulation } = timeline;
  const scenario = { seed: 1, forced: [] };
  let cycle = 0;
  for (let round = 0; round < 25; round++) {
    const near = (forcing) => ({ ...forcing, cycle: Math.max(0, cycle + d.pick([0, 0, 1, -1, -600, 700])) });
    const added = d.chance(0.6) ? randomForcings(d, model, 1, 0).map(near) : [];
    const kept = ({ cycle, node }) => d.chance(0.95) && !added.some((own) => own.cycle === cycle && own.node === node);
    scenario.forced = [...scenario.forced.filter(kept), ...added];
    if (d.chance(0.1)) scenario.seed = d.int(0, 9);
    const bound = prepare({ ...model, scenario }).scenario;
    expect(bound.forced).toHaveLength(scenario.forced.length);
    timeline.rewrite(bound);
    cycle = d.pick([cycle, cycle + 1, Math.max(0, cycle - 1), d.int(0, 3000), 512 * d.int(0, 4)]);
    while (!timeline.seek(cycle, () => d.chance(0.7)));

    const straight = new Simulation(design, bound);
    straight.run(cycle);
    const view = (run) => [run.save(), design.netlist.channels.map((_, k) => [run.state(k), run.packet(k)])];
    expect(view(simulation), `round ${round}`).toEqual(view(straight));
  }
});

const drawn = chain([
  { kind: 'source', emit: 'v < 1000 && v != 5' },
  { kind: 'sink', mode: 'pattern', pattern: '0001' },
]);

test('a packet on offer stays, whatever is forced, and the forced one comes next', () => {
  const plain = replay(drawn, [], 9).map(({ channels }) => channels.c0);
  const forced = replay(drawn, [{ cycle: 1, node: 'n0', oracle: false, packet: { v: 7 } }], 9).map(
    ({ channels }) => channels.c0,
  );
  expect(forced.slice(0, 4)).toEqual(plain.slice(0, 4));
  expect(stalls(forced[1])).toBe(true);
  expect(forced.slice(4).map(({ data }) => data.v)).toEqual([7, 7, 7, 7, plain[8].data.v]);
  expect(plain[4].data.v).not.toBe(7);
});

test.each([
  [{ node: 'n00', oracle: true }, 'there is no source or sink of that name. Did you mean "n0"?'],
  [{ node: 'n0', packet: { v: 5 } }, 'it cannot send v=5. It emits v < 1000 && v != 5.'],
  [{ node: 'n0', packet: { v: -1 } }, 'cannot send v=-1'],
  [{ node: 'n0', packet: { v: 1.5 } }, 'cannot send v=1.5'],
  [{ node: 'n0', packet: { v: 1, w: 1 } }, 'cannot send v=1 w=1'],
  [{ node: 'n0', packet: { v: 'req' } }, 'cannot send v=req'],
  [{ node: 'n0', packet: {} }, 'cannot send token'],
  [{ node: 'n1', packet: {} }, 'a sink sends no packet'],
  [{ node: 'n1' }, 'neither an "oracle" nor a "packet"'],
  [{ node: 'n1', oracle: false }, 'already forced in that cycle'],
])('the forcing %j is refused', (forcing, message) => {
  const forced = [
    { cycle: 3, node: 'n1', oracle: true },
    { cycle: 3, ...forcing },
  ];
  const { problems, design } = prepare({ ...drawn, scenario: { forced } });
  expect(design).toBeUndefined();
  expect(problems).toMatchObject([
    { code: 'bad-scenario', place: { item: 1 }, message: expect.stringContaining(message) },
  ]);
});

const nested = {
  ...modelOf(
    moduleOf('main', { P: { kind: 'instance', module: 'part' }, snk: { kind: 'sink' } }, ['P.out > snk.i']),
    moduleOf('part', { src: { kind: 'source', emit: [{ v: 1 }, { v: 2 }, { v: 3 }] }, out: { kind: 'output' } }, [
      'src.o > out.i',
    ]),
  ),
  scenario: {
    forced: [
      { cycle: 1, node: 'P.src', oracle: false, packet: { v: 3 } },
      { cycle: 3, node: 'snk', oracle: false },
    ],
  },
};

test('expectations replay the scenario', () => {
  const model = {
    ...nested,
    expect: [{ cycles: 5, states: { c0: 'TRTST' }, packets: { c0: [{ v: 1 }, { v: 3 }, { v: 1 }] } }],
  };
  expect(checkExpectations(model)[0].failures).toEqual([]);
  expect(checkExpectations({ ...model, scenario: undefined })[0].failures).toHaveLength(2);
});

rtlTest('a forced node inside a module becomes a port, and the testbench replays its choices', async () => {
  const { design, scenario } = prepare(nested);
  const files = exportRtl(design, { ...scenario, cycles: 8 });
  expect(files.get('main.sv')).toContain('P_src_valid');
  expect(exportRtl(design, { cycles: 8 }).get('main.sv')).not.toContain('P_src_valid');
  expect(files.get('tb.sv')).not.toBe(
    exportRtl(design, { forced: scenario.forced.slice(0, 1), cycles: 8 }).get('tb.sv'),
  );
  expect(await runTestbench(files)).toBe('PASS');
});
