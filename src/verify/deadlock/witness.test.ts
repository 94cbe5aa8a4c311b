// What is said of a deadlock: its run, its first stuck cycle and its cause.
import { describe, expect, test } from 'vitest';
import { prepare } from '../../compile/prepare';
import { explain } from '../../debug/why/explain';
import { STALL, TRANSFER } from '../../sim/channelState';
import { Simulation } from '../../sim/simulation';
import { amended, crowded, latencyOf, net, solver, verdictOf } from '../../testing/analyses';
import { fromRoot } from '../../testing/cli';
import { dice, seeds } from '../../testing/dice';
import { chain, loadModel } from '../../testing/models';
import { smallNets } from '../../testing/smallNets';
import { classesOf } from '../classes/classes';
import { Budget } from '../../analysis/budget';
import { compileTyped } from '../../analysis/typedDesign';
import { Search } from './search';
import { verify } from './verify';
import { watchedChannels } from './watched';

const fixture = (name) => loadModel(fromRoot(`src/testing/cases/${name}.xmas.json`));
const source = (more = {}) => ({ kind: 'source', mode: 'fair', ...more });
const sink = (mode = 'fair', more = {}) => ({ kind: 'sink', mode, ...more });
const slowClock = [{ name: 'slow', period: 3 }];

function replay(model, scenario, cycle) {
  const prepared = prepare({ ...model, scenario });
  const simulation = new Simulation(prepared.design, prepared.scenario);
  simulation.run(cycle);
  return { simulation, index: (path) => prepared.network.channelsByPath.get(path) };
}

describe('a source with a burst', () => {
  const model = fixture('burst-deadlock');

  test.each([
    ['explored', model],
    ['simulated', crowded(model)],
    ['on a slow clock', { ...model, clocks: slowClock }],
  ])('deadlocks before a dead sink when %s', (_, own) => {
    expect(verdictOf(own)).toMatchObject({ deadlock: 'found', witness: { dead: ['u'] } });
  });

  test.each([undefined, slowClock])('has the states and the waits of one without, with the clocks %j', (clocks) => {
    const [plain, bursty] = [1, 5].map((burst) => ({
      ...chain([source({ burst }), { kind: 'queue' }, sink('pattern', { pattern: '001' })]),
      clocks,
    }));
    expect(latencyOf(bursty).exactness).toBe(latencyOf(plain).exactness);
    expect(latencyOf(bursty).on('c0').exact).toBe(latencyOf(plain).on('c0').exact);
  });
});

test.each(seeds(20))('on net %i, no option that only shapes chance changes the verdict or spoils a run', (seed) => {
  const d = dice(seed);
  const { model } = smallNets(seed, d.pick(['core', 'wider', 'restless'])).next().value;
  const plain = { ...model, clocks: d.pick([undefined, undefined, [{ name: 'slow', period: 2, phase: 1 }]]) };
  const random = model.modules[0].nodes.filter(({ mode }) => mode === 'fair' || mode === 'unfair');
  const changes = random.map(({ name, kind }) => [
    name,
    { rate: d.pick([0, 0.3, 1]), ...(kind === 'source' && { burst: d.pick([1, 2, 9]) }) },
  ]);
  const varied = amended(plain, Object.fromEntries(changes));
  const design = compileTyped(varied);
  const watched = watchedChannels(design.network);
  const [search, reference] = [design, compileTyped(plain)].map((own) => new Search(own, classesOf(own), new Budget()));
  for (const own of [search, reference]) own.explore(2 ** 14);
  expect(search.graph.states.size).toBe(reference.graph.states.size);
  const explored = search.deadLoopInGraph(watched);
  expect(explored?.text).toBe(reference.deadLoopInGraph(watched)?.text);

  const simulated = search.guidedSearch(watched)(14);
  if (search.graph.complete && !explored) expect(simulated).toBeUndefined();
  for (const witness of [explored, simulated].filter(Boolean)) {
    expect(witness.why).not.toMatch(/unknown|forced|undefined/);
    const { simulation, index } = replay(varied, witness.scenario, witness.cycle);
    for (; simulation.cycle < witness.until; simulation.run(1))
      for (const path of witness.dead) expect(simulation.state(index(path))).not.toBe(TRANSFER);
  }
});

describe('a run that simulation finds', () => {
  const model = fixture('pipelined-write-crossbar');
  const { method, witness } = verdictOf(model);

  test('is short, and its cycle is the first in which all is stuck', () => {
    expect(method).toBe('simulation');
    expect(witness.cycle).toBeLessThan(25);
    expect(JSON.stringify(witness.scenario).length).toBeLessThan(6000);
    const isStuck = (cycle) => {
      const { simulation, index } = replay(model, witness.scenario, cycle);
      const moves = model.modules[0].channels.some(({ name }) => simulation.state(index(name)) === TRANSFER);
      return !moves && witness.dead.every((path) => simulation.state(index(path)) === STALL);
    };
    expect([-1, 0, 1, 500].map((later) => isStuck(witness.cycle + later))).toEqual([false, true, true, true]);
  });

  test('has a ring that names each node once', () => {
    const [, ring] = witness.why.match(/^A ring of waits: (.*?)\./);
    const [first, ...rest] = ring.split(' → ');
    expect(rest.at(-1)).toBe(first);
    expect(rest.toSorted()).toEqual(['j00', 'j01', 'j10', 'j11', 'sel0', 'sel1', 'w0', 'w1']);
  });
});

describe('the cause is what lasts for the whole loop', () => {
  const starved = fixture('priority-starvation');
  const cause = 'The priority merge m starves its input i1: whenever a packet can go on, it grants another input.';

  test.each([
    ['explored', starved],
    ['simulated', crowded(starved)],
    ['before a slow sink', amended(starved, { k: { mode: 'pattern', pattern: '0001' } })],
    ['on a slow clock', { ...starved, clocks: slowClock }],
  ])('a priority merge, %s', (_, model) => {
    const { witness } = verdictOf(model);
    expect([witness.why, witness.ring.nodes]).toEqual([cause, ['m']]);
    const { simulation, index } = replay(model, witness.scenario, witness.whyCycle);
    expect(explain(simulation, index('b')).summary).toBe('m has granted i0 instead of i1.');
  });

  test('a priority merge beyond a queue', () => {
    const nodes = {
      a: source(),
      b: source(),
      q: { kind: 'queue' },
      m: { kind: 'merge', policy: 'priority' },
      z: sink(),
    };
    const { witness } = verdictOf(net(nodes, ['a.o > m.i0', 'b.o > q.i', 'q.o > m.i1', 'm.o > z.i']));
    expect([witness.why, witness.ring.nodes]).toEqual([cause, ['q', 'm']]);
  });

  test('a restless merge that shows an input in the wrong cycles', () => {
    const model = amended(starved, { m: { policy: 'restless' }, k: { mode: 'pattern', pattern: '01' } });
    expect(verdictOf(model).witness.why).toMatch(/^The restless merge m starves its input/);
  });

  test('a switch that sends everything elsewhere', () => {
    const nodes = {
      a: source({ emit: 'v < 2', patient: true }),
      w: { kind: 'switch', when: ['v == 0'] },
      b: source(),
      j: { kind: 'join' },
      y: sink(),
      z: sink(),
    };
    const model = net(nodes, ['a.o > w.i', 'w.o0 > y.i', 'w.o1 > j.i1', 'b.o > j.i0', 'j.o > z.i']);
    expect(verdictOf(model).witness.why).toBe('w sends no more packets to o1.');
  });

  test('an unfair sink, and not the forcing that plays it', () => {
    expect(verdictOf(chain([source(), sink('unfair')])).witness.why).toBe('n1 is unfair, and is never ready again.');
  });
});

test('with clocks, time is counted in ticks', () => {
  const model = { ...chain([source(), { kind: 'queue', size: 1 }, sink('dead')]), clocks: slowClock };
  expect(verdictOf(model).text).toMatch(/^Deadlock\. From tick 3 on/);
  const eager = amended(model, { n2: { mode: 'eager' }, c0: { assert: [{ maxWait: 9 }] } });
  const [{ text }] = verify(compileTyped(eager), solver, new Budget()).assertions;
  expect(text).toMatch(/^c0 waits at most 9 ticks/);
  expect(latencyOf(eager).exactness).toMatch(/They count ticks/);
});
