import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { dice, seeds } from '../testing/dice';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { runnableNet } from '../testing/randomNets';
import { asserting, engineOf, goTo, stalls } from '../testing/scenarios';
import { checkExpectations } from './expectations';
import { Simulation } from './simulation';
import { Timeline } from './timeline';

test.each(seeds(12))('on net %i, play stops in just the cycles in which the trace breaks an assertion', (seed) => {
  const d = dice(seed);
  const { model, design } = runnableNet(seed, { random: true });
  const [waits, carries] = [d.pick(model.modules[0].channels).name, d.pick(model.modules[0].channels).name];
  const [maxWait, bound] = [d.int(0, 3), d.int(5, 11)];
  const trace = traceOf(design, 1500).map(({ channels }) => channels);
  const stalled = (cycle, name) => cycle >= 0 && stalls(trace[cycle][name]);
  const wrong = (cycle) => trace[cycle][carries].data?.v >= bound;
  const expected = [...trace.keys()].filter((cycle) => {
    const waited = [...Array(maxWait + 1).keys()].every((back) => stalled(cycle - back, waits));
    return (
      (waited && !stalled(cycle - maxWait - 1, waits)) ||
      (wrong(cycle) && !(stalled(cycle - 1, carries) && wrong(cycle - 1)))
    );
  });

  const assertions = { [waits]: [{ maxWait }] };
  assertions[carries] = [...(assertions[carries] ?? []), { carries: `v < ${bound}` }];
  const timeline = new Timeline(new Simulation(designOf(asserting(model, assertions))));
  const { simulation } = timeline;
  // The second pass has checkpoints to skip by.
  for (let pass = 0; pass < 2; pass++) {
    timeline.seek(0);
    const stops = simulation.violates() ? [0] : [];
    while (simulation.cycle < 1499) if (timeline.advance(1499, () => d.chance(0.5))) stops.push(simulation.cycle);
    expect(stops).toEqual(expected);
  }
});

const slow = chain(
  [{ kind: 'source', emit: [{ v: 1 }, { v: 9 }] }, { kind: 'delay', cycles: 2000 }, { kind: 'sink' }],
  { k: 3 },
);

test('the engine stops at a failure far ahead, also on ground that it knows, and goes on past it', () => {
  const engine = goTo(engineOf(asserting(slow, { c1: [{ carries: 'v < k' }] })), 5000);
  const play = () => {
    for (;;) {
      const reply = engine.advance(5000);
      if (reply.cycle === 5000 || reply.violations.length > 0) return reply;
    }
  };
  expect(engine.advance(0)).toEqual({ cycle: 0, violations: [] });
  const message = 'In cycle 4,001, c1 carries v=9, which does not meet v < k.';
  expect(play()).toMatchObject({
    cycle: 4001,
    violations: [{ channel: 'c1', message, place: { property: 'assert', item: 0 } }],
  });
  expect(engine.snapshot('').violations).toHaveLength(1);
  expect(play()).toEqual({ cycle: 5000, violations: [] });
});

test.each([
  [{ carries: 'v < 2 && w > 1' }, 'type-error', { start: 9, end: 10 }],
  [{ carries: "v == 'req'" }, 'type-error', expect.anything()],
  [{ carries: 'v + 1' }, 'bad-assertion', { start: 0, end: 5 }],
  [{ maxWait: '2 * j' }, 'bad-assertion', { start: 4, end: 5 }],
  [{ maxWait: -1 }, 'bad-assertion', undefined],
  [{ maxWait: 1, carries: 'true' }, 'bad-assertion', undefined],
  [{}, 'bad-assertion', undefined],
])('the assertion %j is an error', (assertion, code, span) => {
  const { problems, design } = compile(asserting(slow, { c1: [{ maxWait: 'k' }, assertion] }));
  expect(design).toBeUndefined();
  expect(problems).toMatchObject([{ code, place: { channel: 'c1', property: 'assert', item: 1 } }]);
  expect(problems[0].place.span).toEqual(span);
});

test("an assertion holds in each instance, with that instance's parameters", () => {
  const nodes = { src: { kind: 'source' }, gate: { kind: 'delay', cycles: 3 }, snk: { kind: 'sink' } };
  const part = asserting(modelOf(moduleOf('part', nodes, ['src.o > gate.i', 'gate.o > snk.i'], { n: 0 })), {
    c0: [{ maxWait: 'n' }],
  });
  const instance = (n) => ({ kind: 'instance', module: 'part', args: { n } });
  const model = modelOf(moduleOf('main', { A: instance(3), B: instance(2) }, []), part.modules[0]);
  const failures = (expectation?) => checkExpectations({ ...model, expect: expectation && [expectation] })[0].failures;
  expect(failures()).toEqual(['In cycle 2, B.c0 has waited more than 2 cycles.']);
  expect(failures({ cycles: 2, stalls: { 'A.c0': 2 } })).toEqual([]);
  expect(failures({ warmup: 5, states: { 'A.c0': 'S' } })).toEqual(failures());
  expect(failures({ cycles: 9, violates: ['B.c0'] })).toEqual([]);
  expect(failures({ cycles: 9, violates: ['A.c0', 'B.c0'] })).toEqual([
    'A.c0: expected an assertion to fail, but none did.',
  ]);
});

test('with clocks a failure is told in ticks', () => {
  const model = chain([{ kind: 'source' }, { kind: 'sink', mode: 'dead' }]);
  model.modules[0].channels[0].assert = [{ maxWait: 2 }];
  const simulation = new Simulation(designOf({ ...model, clocks: [{ name: 'slow', period: 3 }] }));
  simulation.run(2);
  expect(simulation.violations()[0].message).toBe('In tick 2, c0 has waited more than 2 ticks.');
});
