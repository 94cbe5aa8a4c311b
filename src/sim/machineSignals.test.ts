import { expect, test } from 'vitest';
import { machineAt, signalsOf } from '../edit/signals';
import { rowsOf } from '../edit/waves';
import { writeWavesSvg } from '../export/svg/waves';
import { VcdWriter } from '../export/waves/vcd';
import { writeWaveDrom } from '../export/waves/wavedrom';
import { FIRING, valueText } from '../model/machineSignals';
import { BURST, machineCase, machineTrace, oneMachine, TRACED } from '../testing/machineNets';
import { designOf } from '../testing/models';
import { answer, engineOf } from '../testing/scenarios';
import { checkExpectations } from './expectations';
import { Simulation } from './simulation';
import { recordWaves } from './waveTable';

const wavesOf = (engine, rows, scale, columns) =>
  answer(() => engine.waves({ rows, from: 0, scale, columns, end: scale * columns })).waves;
const bursts = oneMachine(BURST, { emit: [{ len: 2 }], mode: 'pattern', pattern: '10000' });

test.each(TRACED)('the waves of the machines in %s are those of its trace', (name) => {
  const model = machineCase(name);
  const trace = machineTrace(name).slice(0, 64);
  const rows = Object.entries(trace[0].machines).flatMap(([machine, values]) =>
    Object.keys(values).flatMap((part) =>
      part === 'state' && machineAt(model, machine).states.length === 1 ? [] : { machine, part },
    ),
  );
  const waves = wavesOf(engineOf(model), rows, 1, trace.length);
  rows.forEach(({ machine, part }, k) => {
    const texts = [...waves[k].high].map((value) => valueText(value, waves[k].value.labels));
    expect(texts).toEqual(trace.map(({ machines }) => String(machines[machine][part])));
  });
});

test('a wide variable shows its whole value, and where it changes from afar', () => {
  const big = 2n ** 70n + 5n;
  const machine = { vars: { w: { bits: 72 } }, rules: [{ take: ['i'], send: { o: '' }, set: 'w := v' }] };
  const engine = engineOf(oneMachine(machine, { emit: [{ v: { int: `0x${big.toString(16)}` } }] }));
  const rows = [
    { machine: 'm', part: 'w' },
    { machine: 'm', part: FIRING },
  ];
  const [wide, firing] = wavesOf(engine, rows, 1, 3);
  expect([wide.value.words, [...firing.high]]).toEqual([
    [0n, big, big],
    [1, 1, 1],
  ]);
  const [{ low, high }] = wavesOf(engine, rows, 64, 2);
  expect([low[0] === high[0], low[1] === high[1]]).toEqual([false, true]);
});

test('a small model shows its machine and the queues behind it, and offers them as signals', () => {
  expect(rowsOf(bursts)).toEqual(expect.arrayContaining([{ machine: 'm' }, { queue: 'm.o' }]));
  expect(signalsOf(machineCase('bursts'))).toEqual(
    expect.arrayContaining([{ machine: 'memory[1]' }, { queue: 'memory[1].r' }]),
  );
});

test('an expectation can state the occupancy of the queue behind an output', () => {
  const failures = (counts) => checkExpectations({ ...bursts, expect: [{ occupancy: { 'm.o': counts } }] })[0].failures;
  expect(failures([0, 1, 1, 1, 0])).toEqual([]);
  expect(failures([0, 1, 2])).toHaveLength(1);
});

test('figures and VCD have the rule by name, and each variable', () => {
  const table = recordWaves(new Simulation(designOf(bursts)), [{ machine: 'm' }], 5);
  expect(JSON.parse(writeWaveDrom(table)).signal.slice(1)).toEqual([
    { name: 'm.rule', wave: '=.=x.', data: ['more', 'last'] },
    { name: 'm.beat', wave: '====.', data: ['0', '1', '2', '0'] },
  ]);
  expect(writeWavesSvg(table)).toMatch(/>m\.rule<.*>more<.*>last<.*>m\.beat</s);

  const simulation = new Simulation(designOf(bursts));
  const writer = new VcdWriter(simulation);
  const header = writer.header();
  expect(header).toContain('$comment "m_rule": 0 none, 1 "more", 2 "last" $end');
  expect(header).toMatch(/ m_o_count /);
  simulation.run(2);
  const codeOf = (name) => new RegExp(`wire 2 (\\w+) ${name} `).exec(header)[1];
  expect(writer.cycle().split('\n')).toEqual(
    expect.arrayContaining([`b10 ${codeOf('m_rule')}`, `b10 ${codeOf('m_beat')}`]),
  );
});

test('coverage lists the rules that never fired and the states never entered, and no channel that nobody drew', () => {
  const rules = [
    { name: 'pass', in: ['a'], take: ['i'], send: { o: '' }, goto: 'b' },
    { name: 'rare', in: ['c'], goto: 'a' },
  ];
  const engine = engineOf(oneMachine({ states: ['a', 'b', 'c'], rules }));
  const coverage = (from) => answer(() => engine.statistics({ from, to: 20 })).statistics.coverage;
  expect(coverage(0)).toEqual({
    neverTransferred: [],
    neverStalled: ['c1'],
    neverFired: [{ machine: 'm', name: 'rare' }],
    neverEntered: [{ machine: 'm', name: 'c' }],
  });
  expect(coverage(10).neverFired.map(({ name }) => name)).toEqual(['pass', 'rare']);
});
