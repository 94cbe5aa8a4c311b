import { describe, expect, onTestFinished, test } from 'vitest';
import { prepare } from '../../compile/prepare';
import { choice, flag } from '../../primitives/properties';
import { PRIMITIVES } from '../../primitives/registry';
import { STALL } from '../../sim/channelState';
import { Simulation } from '../../sim/simulation';
import { amended, conformance, crowded, latencyOf, net, solver, verdictOf } from '../../testing/analyses';
import { fromRoot } from '../../testing/cli';
import { example } from '../../testing/drawings';
import { chain, loadModel } from '../../testing/models';
import { classesOf } from '../classes/classes';
import { Budget } from '../../analysis/budget';
import { startExploring } from '../exploration/runs';
import { compileTyped } from '../../analysis/typedDesign';
import { verify } from './verify';

const [source, queue, sink] = ['source', 'queue', 'sink'].map((kind) => (more = {}) => ({ kind, ...more }));

/** As the editor does it: the scenario goes into the model, and the model through the usual checks. */
function replay(model, { scenario, cycle }, settings?) {
  const prepared = prepare({ ...model, scenario }, settings);
  const simulation = new Simulation(prepared.design, prepared.scenario);
  simulation.run(cycle);
  return { simulation, index: (path) => prepared.network.channelsByPath.get(path) };
}

const contest = (policy, mode = 'fair') =>
  net({ a: source({ mode }), b: source({ mode }), m: { kind: 'merge', policy }, z: sink() }, [
    'a.o > m.i0',
    'b.o > m.i1',
    'm.o > z.i',
  ]);

describe('a deadlock', () => {
  test.each([
    ['exploration', conformance('two-agents'), { credits: 2 }],
    ['simulation', crowded(conformance('two-agents')), { credits: 2 }],
    ['simulation', conformance('spidergon8'), {}],
  ])('found by %s comes with a scenario that shows it, and its ring of waits', (method, model, settings) => {
    const verdict = verdictOf(model, settings);
    const { witness } = verdict;
    expect(verdict).toMatchObject({ deadlock: 'found', method });
    expect(witness.why).toMatch(/^A ring of waits/);
    expect(witness.lit.nodes).toEqual(
      expect.arrayContaining(witness.ring.nodes.filter((path) => /_q$|^dx_/.test(path))),
    );
    const { simulation, index } = replay(model, witness, settings);
    for (; simulation.cycle < witness.until + 100; simulation.run(1))
      for (const path of witness.dead) expect(simulation.state(index(path))).toBe(STALL);
    expect(structuredClone(verdict)).toEqual(verdict);
  });

  test('may be starvation while other traffic flows', () => {
    for (const model of [contest('priority'), crowded(contest('priority'))]) {
      const { witness } = verdictOf(model);
      expect(witness.dead).toEqual(['c1']);
      expect(witness.text).toMatch(/while other traffic/);
    }
    expect(verdictOf(contest('round-robin'))).toMatchObject({ deadlock: 'free', method: 'equations' });
  });

  test.each([
    ['fair', 'free'],
    ['unfair', 'found'],
    ['dead', 'found'],
  ])('behind a %s sink: %s, whatever its rate', (mode, deadlock) => {
    for (const rate of [0, 1])
      expect(verdictOf(chain([source(), queue(), sink({ mode, rate })])).deadlock).toBe(deadlock);
  });

  test('is found where one value in 2^32 leads to it', () => {
    const model = net(
      {
        s: source({ emit: 'a < 2^32 && b < 2^32' }),
        q: queue(),
        w: { kind: 'switch', when: ['a == 123456789'] },
        trap: sink({ mode: 'dead' }),
        z: sink(),
      },
      ['s.o > q.i', 'q.o > w.i', 'w.o0 > trap.i', 'w.o1 > z.i'],
    );
    expect(verdictOf(model).witness.scenario.forced.map(({ packet }) => packet.a)).toContain(123456789);
  });

  test('is found in a lazy fork whose delays each wait for the other', () => {
    const delay = { kind: 'delay', cycles: 1 };
    const links = ['s.o > f.i', 'f.o0 > d0.i', 'f.o1 > d1.i', 'd0.o > z0.i', 'd1.o > z1.i'];
    const model = (mode) =>
      net({ s: source(), f: { kind: 'fork', mode }, d0: delay, d1: delay, z0: sink(), z1: sink() }, links);
    expect(['lazy', 'eager'].map((mode) => verdictOf(model(mode)).deadlock)).toEqual(['found', 'free']);
  });
});

describe('"free"', () => {
  test('needs no exploration on the 8×8 mesh, or with a million credits', () => {
    const mesh = loadModel(fromRoot('bench/baseline/mesh8.xmas.json'));
    expect(verdictOf(mesh)).toMatchObject({ deadlock: 'free', method: 'equations', states: 0, warnings: [] });
    const agents = crowded(conformance('two-agents'));
    expect(verdictOf(agents, { k: 1e6, credits: 1e6 })).toMatchObject({ deadlock: 'free', method: 'equations' });
  });

  test('holds with one credit too many, because the ring of queues cannot fill itself, but not with two', () => {
    const agents = example('two-agents');
    expect(verdictOf(agents, { k: 9, credits: 10 })).toMatchObject({ deadlock: 'free', method: 'equations' });
    expect(verdictOf(agents, { k: 9, credits: 11 }).deadlock).toBe('found');
  });

  // The rule for rings leaves out a queue with `pipe`, so here the equations cannot tell two credits from three.
  const piped = amended(example('two-agents'), { dx_P: { pipe: true } });
  const spurious = { k: 1, credits: 2 };

  test('comes from exploration where the candidate is unreachable', () => {
    expect(verdictOf(piped, spurious)).toMatchObject({ deadlock: 'free', method: 'exploration' });
  });

  test('is withheld where time runs out first, and the candidate is shown', () => {
    const verdict = verify(compileTyped(piped, spurious), solver, new Budget(0));
    expect(verdict).toMatchObject({
      deadlock: 'unknown',
      text: expect.stringMatching(/may be unreachable.*more time/),
    });
    expect(verdict.candidate.lit.nodes).toEqual(expect.arrayContaining(['dx_P', 'dx_Q', 'P.iq_req', 'Q.iq_req']));
    expect(verdict.candidate.queues).toContainEqual({
      path: 'dx_P',
      text: 'dx_P is full, with type in {req} at its head.',
    });
  });

  test('says what it watched, and warns of a dead channel that it did not', () => {
    const model = amended(contest('priority'), { b: { patient: true } });
    const verdict = verdictOf(model);
    expect(verdict).toMatchObject({ deadlock: 'free', watched: { channels: ['c0'] }, warnings: [] });
    expect(verdictOf(model, {}, ['c1']).deadlock).toBe('found');
    expect(verdictOf(contest('priority'), {}, ['c0']).warnings).toMatchObject([
      { code: 'dead-channel', witness: { dead: ['c1'] } },
    ]);
    expect(() => verdictOf(model, {}, ['c9'])).toThrow(/no channel "c9"/);
  });

  test('watches every channel of a model without sources, and warns of a ring without tokens', () => {
    const ring = (init) => verdictOf(net({ p: queue({ init }), q: queue({ init }) }, ['p.o > q.i', 'q.o > p.i']));
    expect(ring(1)).toMatchObject({ deadlock: 'free', watched: { channels: ['c0', 'c1'] }, warnings: [] });
    expect(ring(2).witness.dead).toEqual(['c0', 'c1']);
    expect(ring(0)).toMatchObject({
      deadlock: 'free',
      warnings: [{ code: 'never-moves', lit: { nodes: ['p', 'q'] } }],
    });
  });
});

test('exploration counts the states that the independent implementation does', () => {
  const design = compileTyped(conformance('two-agents'));
  const graph = startExploring(design, classesOf(design));
  graph.grow(Infinity, new Budget());
  expect([graph.complete, graph.states.size]).toEqual([true, 2641]);
});

describe('what the rules were not written for', () => {
  function register(kind, base, changes) {
    const old = PRIMITIVES.get(kind);
    const { properties, ...rest } = PRIMITIVES.get(base);
    PRIMITIVES.set(kind, { ...rest, kind, properties: { ...properties, ...changes } });
    onTestFinished(() => void (old ? PRIMITIVES.set(kind, old) : PRIMITIVES.delete(kind)));
  }
  const info = { label: '', help: '' };
  const brief = (model) => verify(compileTyped(crowded(model)), solver, new Budget(0));

  test.each([
    ['a new kind', 'relay', {}, { kind: 'relay' }, /n1 is a relay/],
    ['a new property', 'queue', { lossy: flag(info) }, queue({ lossy: true }), /n1 sets "lossy"/],
  ])('gets no proof and no bound, but is still explored: %s', (_, kind, properties, node, reason) => {
    register(kind, 'queue', properties);
    const model = (mode) => chain([source({ emit: 'v < 3' }), node, sink({ mode })]);
    expect(brief(model('eager'))).toMatchObject({ deadlock: 'unknown', text: expect.stringMatching(reason) });
    expect(verdictOf(model('fair'))).toMatchObject({ deadlock: 'free', method: 'exploration' });
    expect(verdictOf(model('unfair')).deadlock).toBe('found');
    expect(latencyOf(model('eager')).on('c0')).toMatchObject({
      bound: null,
      why: expect.stringMatching(reason),
      exact: 0,
    });
  });

  test('includes a new option, but not a new property at its default', () => {
    register('merge', 'merge', { policy: choice(['round-robin', 'oldest'], info), hold: flag(info) });
    expect(['oldest', 'round-robin'].map((policy) => brief(contest(policy)).deadlock)).toEqual(['unknown', 'free']);
  });
});

describe('assertions', () => {
  const fabric = (channel, assertion) => amended(conformance('latency-fabric'), { [channel]: { assert: [assertion] } });

  test.each([
    ['a', { maxWait: 18 }, /by the latency rules/],
    ['a', { maxWait: 14 }, /in all [\d,]+ states/],
    ['f', { carries: "flow == 'P'" }, /by its type/],
  ])('on %s, %j holds', (channel, assertion, grounds) => {
    expect(verdictOf(fabric(channel, assertion)).assertions).toMatchObject([
      { verdict: 'holds', text: expect.stringMatching(grounds) },
    ]);
  });

  test.each([
    ['a', { maxWait: 13 }],
    ['x', { maxWait: 40 }],
    ['h', { carries: "flow == 'P'" }],
  ])('on %s, %j fails, in the cycle that its run names', (channel, assertion) => {
    const model = fabric(channel, assertion);
    const [{ verdict, run }] = verdictOf(model).assertions;
    expect(verdict).toBe('fails');
    expect(replay(model, run).simulation.violations()).toMatchObject([{ channel }]);
  });

  test('hold by exploration where a type is wider than what can happen', () => {
    const model = chain([source({ emit: [{ v: 1 }, { v: 2 }] }), queue({ size: 1 }), sink({ mode: 'dead' })]);
    const [verdict] = verdictOf(amended(model, { c1: { assert: [{ carries: 'v == 1' }] } })).assertions;
    expect(verdict).toMatchObject({ verdict: 'holds', text: expect.stringMatching(/states/) });
  });

  test('stay unknown, or fail in a plain run, where there are too many states', () => {
    const verdicts = [14, 3].map((maxWait) => verdictOf(crowded(fabric('a', { maxWait }))).assertions[0].verdict);
    expect(verdicts).toEqual(['unknown', 'fails']);
  });
});
