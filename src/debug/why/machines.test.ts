import { expect, test } from 'vitest';
import { Simulation } from '../../sim/simulation';
import { machinesOf } from '../../sim/machines';
import { verdictOf } from '../../testing/analyses';
import { seeds } from '../../testing/dice';
import { BURST, machineCase, machineNet, oneMachine, TRACED } from '../../testing/machineNets';
import { designOf } from '../../testing/models';
import { randomMachines } from '../../testing/randomMachines';
import { explain } from './explain';
import { ruleFacts } from './rules';

function at(model, cycle) {
  const simulation = new Simulation(designOf(model));
  simulation.run(cycle);
  return simulation;
}
const lacksAt = (model, cycle) => {
  const simulation = at(model, cycle);
  return ruleFacts(simulation, machinesOf(simulation.design)[0].node).map(({ lacks }) => lacks);
};
const why = (model, cycle, path) => {
  const simulation = at(model, cycle);
  return explain(simulation, simulation.design.network.channelsByPath.get(path));
};
const chainOf = ({ chain, links }) => chain.map((k) => links[k].text);
const PASS = { name: 'pass', take: ['i'], send: { o: '' } };

test('each rule says what it lacks: a state, an offer, the false part of its condition, room or its turn', () => {
  const rules = [
    PASS,
    { in: ['b', 'c'], take: ['i'] },
    { take: ['i'], when: 'v == 1 && (v + 1) * 2 > (n + 9) && !has(x)' },
    { take: ['i'], when: "has(x) && x == 0 && (state == 'b' || n > 0)" },
    { take: ['i'] },
  ];
  const machine = { states: ['a', 'b', 'c'], vars: { n: { max: 1 } }, policy: 'priority', slots: 1, rules };
  const model = oneMachine(machine, { emit: [{ v: 1 }, { v: 1, x: 1 }] }, { mode: 'dead' });
  expect(lacksAt(model, 0)).toEqual([
    [],
    ['state b or c'],
    ['(v + 1) * 2 > (n + 9)'],
    ['has(x)', expect.stringMatching(/^\(?state == 'b' \|\| n > 0\)?$/)],
    ['its turn, after rule pass'],
  ]);
  expect(lacksAt(model, 1)[0]).toEqual(['room in o']);
  const silent = oneMachine(machine, { emit: [{ v: 1, x: 1 }], mode: 'dead' });
  expect(lacksAt(silent, 0)[2]).toEqual(['a packet on i']);
});

const RUNS = [
  ...TRACED.map((name) => [name, () => machineCase(name)]),
  ...seeds(12).map((seed) => [`random net ${seed}`, () => randomMachines(seed).model]),
];

test.each(RUNS)(
  'on %s, a rule lacks only its turn just when its logic enables it, and every wait has drawn causes',
  (_, modelOf) => {
    const simulation = at(modelOf(), 0);
    const { design } = simulation;
    const { channelsByPath } = design.network;
    const machines = machinesOf(design).map((machine) => ({
      ...machine,
      enabled: machine.nets.rules.map(({ enabled }) => simulation.sampler(enabled)),
    }));
    for (; simulation.cycle < 20; simulation.run(1)) {
      for (const { node, enabled } of machines) {
        const possible = ruleFacts(simulation, node).map(
          ({ picked, needs }) => picked || needs.every(({ kind }) => kind === 'turn'),
        );
        expect(possible).toEqual(enabled.map((read) => read() === 1));
      }
      for (const channel of simulation.cycle % 4 === 3 ? channelsByPath.values() : []) {
        const { links, summary } = explain(simulation, channel);
        expect(links.flatMap(({ channels }) => channels).filter((path) => !channelsByPath.has(path))).toEqual([]);
        expect(summary + links.map(({ text }) => text).join()).not.toMatch(/undefined|unknown reason|root is unknown/);
      }
    }
  },
);

test('a stall leads through a rule and its full queue to the sink, and an idle channel back to the source', () => {
  expect(chainOf(why(oneMachine({ rules: [PASS] }, {}, { mode: 'dead' }), 5, 'c0'))).toEqual([
    'm takes nothing from i: rule pass waits for room in o.',
    'm.o is full.',
    'snk is never ready.',
  ]);
  expect(chainOf(why(oneMachine({ rules: [PASS] }, { mode: 'dead' }), 5, 'c1'))).toEqual([
    'm.o is empty.',
    'm sends nothing to o: rule pass waits for i.',
    'src never offers anything.',
  ]);
});

test('a packet that no rule takes waits for the rules that would change that', () => {
  expect(chainOf(why(oneMachine(BURST, { emit: [{ len: 2 }] }), 0, 'c0'))).toEqual([
    'm takes nothing from i: no rule takes len=2 until beat >= len; rule more fires now.',
  ]);
  const rules = [
    { name: 'fill', in: ['IM'], take: ['data'], goto: 'M' },
    { name: 'yield', in: ['M'], take: ['fwd'] },
  ];
  const nodes = {
    home: { kind: 'source', emit: [{ t: 'Fwd' }] },
    memory: { kind: 'source', mode: 'dead' },
    cache: { kind: 'machine', inputs: ['fwd', 'data'], states: ['IM', 'M'], rules },
  };
  const explanation = why(machineNet(nodes, ['home.o > cache.fwd', 'memory.o > cache.data']), 0, 'c0');
  expect(chainOf(explanation)).toEqual([
    'cache takes nothing from fwd: no rule takes t=Fwd in state IM; rule fill waits for data.',
    'memory never offers anything.',
  ]);
  expect(explanation.permanent).toBe(true);
});

test('a machine without queues waits for its output to be ready', () => {
  const model = oneMachine({ sending: 'steady', rules: [PASS] }, {}, { mode: 'dead' });
  expect(chainOf(why(model, 1, 'c0'))).toEqual([
    'm takes nothing from i: rule pass waits for o to be ready.',
    'snk is never ready.',
  ]);
});

test('a loop through a machine is a ring only if none of its rules leads out of it', () => {
  const looped = (more) =>
    machineNet(
      {
        src: { kind: 'source' },
        aside: { kind: 'source', mode: 'pattern', pattern: '00000001' },
        m: {
          kind: 'machine',
          inputs: ['i', 'back', 'key'],
          outputs: ['o'],
          slots: 1,
          rules: [PASS, { take: ['back'], peek: ['key'], send: { o: '' } }, ...more],
        },
      },
      ['src.o > m.i', 'm.o > m.back', 'aside.o > m.key'],
    );
  expect(why(looped([]), 2, 'c0').summary).toMatch(/^A ring of waits: m\.o → m → m\.o\./);
  expect(why(looped([{ take: ['back', 'key'] }]), 2, 'c0')).toMatchObject({
    ring: [],
    summary: 'aside offers nothing.',
  });
});

test('the deadlock of coherence on one network is told as a message that blocks the data behind it', () => {
  const { witness } = verdictOf(machineCase('coherence'), { N: 3, NETS: 1 });
  expect(witness.why).toMatch(/^A ring of waits: .*no rule takes .*t=Fwd.* in state IM; rule fill waits for data\./);
}, 60_000);

test('the witness of a starved rule says that it never fires again', () => {
  const { witness } = verdictOf(oneMachine({ policy: 'priority', rules: [{ name: 'spin' }, PASS] }));
  expect(witness.why).toBe(
    'No rule of m that takes from i ever fires again. In this cycle it takes nothing from i: rule pass waits for its turn, after rule spin. c0 can never transfer again.',
  );
});
