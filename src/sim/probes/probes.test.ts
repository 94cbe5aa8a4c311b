import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { CheckedRun } from '../../debug/checkedRun';
import { CellBuilder } from '../../netlist/builder';
import { seeds } from '../../testing/dice';
import { chain, conformanceFile, designOf, loadModel, traceOf } from '../../testing/models';
import { randomProbe, referenceProbe, withChecks } from '../../testing/probeReference';
import { runnableNet } from '../../testing/randomNets';
import { failedAssertions } from '../assertionLog';
import { checkExpectations } from '../expectations';
import { Simulation } from '../simulation';
import { Timeline } from '../timeline';
import { probeCircuit } from './circuit';

const CYCLES = 1200;
const SLOTS = 6;

function probedNet(seed) {
  const { model, design: plain } = runnableNet(seed, { random: true, size: 8 });
  const { probe, meaning } = randomProbe(seed, model.modules[0]);
  const design = designOf(withChecks(model, { probes: [probe] }));
  return { plain, design, expected: referenceProbe(plain, probe, meaning, CYCLES) };
}

function listen(simulation) {
  const closed = [];
  simulation.probes[0].listener = { closed: ({ start }, cycle) => closed.push([start, cycle]) };
  return closed;
}

test.each(seeds(24))('on net %i, a run times and checks as the plain rules do', (seed) => {
  const { plain, design, expected } = probedNet(seed);
  expect(traceOf(design, 40)).toEqual(traceOf(plain, 40));

  const simulation = new Simulation(design);
  const closed = listen(simulation);
  new CheckedRun(simulation, true).runTo(CYCLES);
  expect(closed).toEqual(expected.closed);
  const logged = failedAssertions(design, simulation.scenario, CYCLES).map(({ first, times }) => [first.cycle, times]);
  expect(logged).toEqual(expected.failures.slice(0, 1).map(({ cycle }) => [cycle, expected.failures.length]));

  const timeline = new Timeline(new Simulation(design));
  const played = timeline.simulation;
  // The second pass has checkpoints to skip by.
  for (let pass = 0; pass < 2; pass++) {
    timeline.seek(0);
    const stops = played.violates() ? [0] : [];
    while (played.cycle < CYCLES - 1) if (timeline.advance(CYCLES - 1)) stops.push(played.cycle);
    expect(stops).toEqual(expected.failures.map(({ cycle }) => cycle));
  }
  for (const cycle of [1100, 512, 700, 3]) {
    timeline.seek(cycle);
    expect(played.probes[0].open().map(({ start }) => start)).toEqual(expected.openBefore[cycle]);
  }
});

test.each(seeds(24))('on net %i, the circuit fails as the plain rules do, until it overflows', (seed) => {
  const { design, expected } = probedNet(seed);
  const [probe] = design.network.probes;
  const builder = new CellBuilder('');
  const slots = Math.min(SLOTS, probe.max);
  const { fails, overflows } = probeCircuit(design, probe, builder, slots);
  const simulation = new Simulation(design, { meters: [builder.cell] });
  const causes = Object.keys(fails).sort();
  const readout = simulation.readout([overflows, ...causes.map((cause) => fails[cause])]);
  const failures = [];
  let last = 0;
  for (; last < CYCLES - 1; last++, simulation.run(1)) {
    readout.sample();
    const raised = causes.filter((_, k) => readout.integer(k + 1) === 1);
    if (raised.length > 0) failures.push({ cycle: last, causes: raised });
    expect(readout.integer(0) === 1).toBe(expected.openBefore[last + 1].length > slots);
    if (readout.integer(0) === 1) break;
  }
  const end = Math.min(last, CYCLES - 2);
  expect(failures).toEqual(expected.failures.filter(({ cycle }) => cycle <= end));
});

const cases = JSON.parse(readFileSync(conformanceFile('v2/expected.json'), 'utf8'));

test.each(cases.filter(({ probes }) => probes))('$model has its latencies', ({ model, cycles, probes }) => {
  const own = { ...loadModel(conformanceFile(`v2/${model}`)), expect: [{ cycles, probes }] };
  expect(checkExpectations(own)).toEqual([{ about: 'expectation 1', failures: [] }]);
});

/** One packet in each cycle, each three cycles on its way. */
const pipeline = (probe, emit = [{ id: 1 }, { id: 2 }]) =>
  withChecks(
    chain([{ kind: 'source', emit }, { kind: 'queue' }, { kind: 'queue' }, { kind: 'queue' }, { kind: 'sink' }]),
    {
      probes: [{ name: 'p', start: 'c0', end: 'c3', ...probe }],
    },
  );

function firstFailure(model) {
  const run = new CheckedRun(new Simulation(designOf(model)), false);
  run.runTo(70_000);
  return run.violations[0]?.message;
}

test.each([
  [{}, undefined],
  [{ within: 3, max: 3 }, undefined],
  [{ within: 2 }, 'In cycle 3, p has seen no end within 2 cycles of the start id=1 of cycle 0.'],
  [{ max: 2 }, 'In cycle 2, p has more than 2 transactions open.'],
  [{ end: 'c0', max: 0, within: 0 }, undefined],
  [{ startWhen: 'id == 1', key: 'id' }, 'In cycle 4, p sees the end id=2 on c3, but nothing is open with the key 2.'],
  [{ start: 'c3', end: 'c0' }, 'In cycle 0, p sees the end id=1 on c0, but nothing is open.'],
  [{ endWhen: 'false' }, 'In cycle 65,536, p has more than 65,536 transactions open.'],
  [
    { endWhen: 'id == 2', check: 'start.id == end.id' },
    'In cycle 4, p pairs the start id=1 of cycle 0 with the end id=2, and they do not meet start.id == end.id.',
  ],
])('the probe %j gives %s', (probe, message) => {
  expect(firstFailure(pipeline(probe))).toBe(message);
});

test('wide keys are told apart by their highest bits, in a run and in the circuit', () => {
  const emit = [`0x1${'0'.repeat(30)}`, `0x2${'0'.repeat(30)}`].map((int) => ({ id: { int } }));
  const startWhen = `id == ${emit[0].id.int}`;
  const model = pipeline({ key: 'id', check: 'start.id == end.id', startWhen, max: 4 }, emit);
  expect(firstFailure(model)).toMatch(/^In cycle 4, p sees the end .* nothing is open/);

  const design = designOf(model);
  const builder = new CellBuilder('');
  const { fails } = probeCircuit(design, design.network.probes[0], builder);
  const meters = [builder.cell];
  const totals = [builder.total(fails.unopened), builder.total(fails.check)];
  const simulation = new Simulation(design, { meters });
  simulation.run(7);
  expect(totals.map((total) => simulation.numberOf(total))).toEqual([2, 0]);
});

test('with clocks, transfers count at edges and latencies in ticks', () => {
  const model = { ...pipeline({}), clocks: [{ name: 'slow', period: 4 }] };
  const expectation = { cycles: 40, probes: { p: { count: 7, min: 12, max: 12, mean: 12 } } };
  expect(checkExpectations({ ...model, expect: [expectation] })[0].failures).toEqual([]);
});

test('a checkpoint holds only the transactions that are open', () => {
  const simulation = new Simulation(designOf(pipeline({ key: 'id' })));
  simulation.run(5000);
  expect(simulation.save().byteLength).toBeLessThan(400);
});

test.each([
  [{ probes: { p: { count: 7, mean: [2.5, 3.5] } } }, []],
  [{ warmup: 10, probes: { p: { count: 10 } } }, []],
  [{ probes: { p: { max: [4, 6] } } }, ['p: expected a max of 4 to 6, got 3.']],
  [{ cycles: 2, probes: { p: { min: 0 } } }, ['p: expected a min of 0, but no transaction closed.']],
  [{ probes: { p: {} } }, ['p: it states nothing to check.']],
  [{ probes: { pp: { count: 1 } } }, ['There is no probe "pp".']],
  [{ violates: ['p'] }, ['p: expected an assertion to fail, but none did.']],
])('the expectation %j gives %j', (expectation, failures) => {
  const model = { ...pipeline({}), expect: [{ cycles: 10, ...expectation }] };
  expect(checkExpectations(model)[0].failures).toEqual(failures);
});

test('a probe that fails must be expected to, also in a model without expectations', () => {
  const model = pipeline({ max: 2 });
  expect(checkExpectations(model)[0].failures).toHaveLength(1);
  expect(checkExpectations({ ...model, expect: [{ cycles: 10, violates: ['p'] }] })[0].failures).toEqual([]);
});
