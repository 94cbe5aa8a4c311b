import { describe, expect, test } from 'vitest';
import { Budget } from '../../analysis/budget';
import { compileTyped } from '../../analysis/typedDesign';
import { bindScenario } from '../../compile/scenario';
import { checkAllExpectations } from '../../services/expectations';
import { Simulation } from '../../sim/simulation';
import { conformance, crowded, net, solver, verdictOf } from '../../testing/analyses';
import { seeds } from '../../testing/dice';
import { chain, designOf } from '../../testing/models';
import { randomProbe, referenceProbe, withChecks } from '../../testing/probeReference';
import { runnableNet } from '../../testing/randomNets';
import { headlineOf } from '../deadlock/headline';
import { verify } from '../deadlock/verify';
import { AssertionCheck } from './assertions';
import { ProbeSearch } from './probes';
import { Replayer } from './runs';

/** The paths of those that fail in the cycle that a verdict's run names. */
function failingIn(model, { scenario, cycle }, settings?) {
  const design = designOf(model, settings);
  const simulation = new Simulation(design, bindScenario(design.network, scenario).scenario);
  simulation.run(cycle);
  return simulation.violations().map(({ name }) => name);
}

function outcomeOf(model, settings?) {
  const [only] = verdictOf(model, settings).assertions;
  if (only.verdict === 'fails') expect(failingIn(model, only.run, settings)).toEqual([only.name]);
  return only;
}

test('coherence has one writer, unless its directory is hasty', () => {
  const model = conformance('v2/coherence');
  expect(outcomeOf(model)).toMatchObject({ name: 'one_writer[0][1]', verdict: 'holds' });
  expect(outcomeOf(model, { HASTY: 1 })).toMatchObject({
    verdict: 'fails',
    text: expect.stringContaining('cache[0].state is M, cache[1].state is M'),
    lit: { nodes: ['cache[0]', 'cache[1]'] },
  });
});

test('the reads of bursts are proved without a max', () => {
  expect(outcomeOf(conformance('v2/bursts'))).toMatchObject({ name: 'read', verdict: 'holds' });
});

test('on random nets, a probe that is proved passes the plain rules, and one that is refuted fails on the engine', () => {
  const outcomes = seeds(30).map((seed) => {
    const { model, design } = runnableNet(seed, { random: true, size: 5 });
    const { probe, meaning } = randomProbe(seed, model.modules[0]);
    const probed = withChecks(model, { probes: [probe] });
    const typed = compileTyped(probed);
    const outcome = new ProbeSearch(typed, typed.network.probes[0], new Budget()).explore(2 ** 13);
    if (outcome.grounds) expect(referenceProbe(design, probe, meaning, 500).failures).toEqual([]);
    if (outcome.scenario) expect(failingIn(probed, { ...outcome, cycle: outcome.cycles - 1 })).toEqual(['p']);
    return Object.keys(outcome)[0];
  });
  expect(outcomes).toEqual(expect.arrayContaining(['grounds', 'scenario']));
});

const fair = { kind: 'sink', mode: 'fair' };
const buffer = (size, emit = 'id in [0..1]', sink = fair) =>
  chain([{ kind: 'source', mode: 'fair', emit }, { kind: 'queue', size }, sink]);
const probed = (model, probe, end = 'c1') => withChecks(model, { probes: [{ name: 'p', start: 'c0', end, ...probe }] });

test.each([
  [{ key: 'id', check: 'start.id == end.id' }, 'holds'],
  [{ check: 'start.id == end.id', max: 6 }, 'holds'],
  [{ max: 5 }, 'fails'],
  [{ within: 30 }, 'fails'],
  [{ startWhen: 'id == 1', endWhen: 'id == 1' }, 'holds'],
  [{ startWhen: 'id == 0' }, 'fails'],
  [{ check: 'start.id == 0' }, 'fails'],
  [{ check: 'end.id == 0' }, 'fails'],
])('across a queue of six, the probe %j %s', (probe, verdict) => {
  expect(outcomeOf(probed(buffer(6), probe)).verdict).toBe(verdict);
});

test('`within` is settled to the cycle', () => {
  const model = buffer(2, 'id in [0..1]', { kind: 'sink' });
  expect([0, 1].map((within) => outcomeOf(probed(model, { within })).verdict)).toEqual(['fails', 'holds']);
});

test('packets that only a probe tells apart are all tried', () => {
  const damaging = chain(
    [
      { kind: 'source', mode: 'fair', emit: 'id in [0..99] && noise in [0..1000000]' },
      { kind: 'queue', size: 1 },
      { kind: 'function', apply: 'id := id == BAD ? 0 : id' },
      fair,
    ],
    { BAD: 77 },
  );
  for (const probe of [{ key: 'id' }, { check: 'start.id == end.id' }]) {
    expect(outcomeOf(probed(damaging, probe, 'c2')).verdict).toBe('fails');
    expect(outcomeOf(probed(damaging, probe, 'c2'), { BAD: 100 }).verdict).toBe('holds');
  }
});

test('with too many keys to try, one that fails is never passed over', () => {
  const model = chain([
    { kind: 'source', mode: 'fair', emit: 'id in [0..4000000000]' },
    { kind: 'function', apply: 'id := id == 123456789 ? 0 : id' },
    fair,
  ]);
  expect(outcomeOf(probed(model, { key: 'id' })).verdict).not.toBe('holds');
});

test('overtaking breaks a probe without a key, and no probe with one', () => {
  const model = net(
    {
      src: { kind: 'source', mode: 'fair', emit: 'id in [0..1]' },
      split: { kind: 'switch', when: ['id == 0'] },
      a: { kind: 'queue' },
      b: { kind: 'queue' },
      both: { kind: 'merge' },
      snk: fair,
    },
    ['src.o > split.i', 'both.o > snk.i', 'split.o0 > a.i', 'split.o1 > b.i', 'a.o > both.i0', 'b.o > both.i1'],
  );
  const check = 'start.id == end.id';
  expect(outcomeOf(probed(model, { check })).verdict).toBe('fails');
  // The order between two keys is no part of a state, so the probe adds none.
  const plain = outcomeOf(probed(model, {}));
  const keyed = outcomeOf(probed(model, { check, key: 'id' }));
  expect(keyed.verdict).toBe('holds');
  expect(keyed.text.match(/in all .*/)[0]).toBe(plain.text.match(/in all .*/)[0]);
});

test('without a bound on the open transactions, the verdict asks for a max', () => {
  const model = probed(
    chain([{ kind: 'source', mode: 'pattern', pattern: '100000000' }, fair]),
    { endWhen: 'false' },
    'c0',
  );
  expect(outcomeOf(model)).toMatchObject({ verdict: 'unknown', text: expect.stringContaining('a small "max"') });
});

test('in a model too large to explore, trials find what the plain run misses, and nothing is said to hold', () => {
  const model = crowded(chain([{ kind: 'source', mode: 'fair', rate: 0.05 }, { kind: 'queue', size: 20 }, fair]));
  const checked = withChecks(model, {
    assert: [{ name: 'room', always: 'n1.count < 20' }],
    probes: [{ name: 'p', start: 'c0', end: 'c1', max: 19 }],
  });
  const { assertions } = verdictOf(checked);
  expect(assertions.map(({ verdict }) => verdict)).toEqual(['fails', 'fails']);
  for (const { name, run } of assertions) expect(failingIn(checked, run)).toContain(name);

  const sound = withChecks(model, {
    assert: [{ name: 'a', always: 'n1.count != 21' }],
    probes: [{ name: 'p', start: 'c0', end: 'c1' }],
  });
  const late = verify(compileTyped(sound), solver, new Budget(0));
  expect(late.assertions.map(({ verdict }) => verdict)).toEqual(['unknown', 'unknown']);
});

test('a probe adds nothing to the states of the verdict on deadlock', () => {
  const model = conformance('v2/bursts');
  expect(verdictOf(model).states).toBe(verdictOf(withChecks(model, { probes: [] })).states);
});

test('a `set` that inference leaves to the run is an assertion', () => {
  const counter = (word) =>
    chain([
      { kind: 'source' },
      { kind: 'memory', size: 1, bits: 8, init: [{ value: word }], read: 'v := 0' },
      {
        kind: 'machine',
        inputs: ['i'],
        vars: { n: { max: 3 } },
        rules: [{ name: 'load', take: ['i'], set: 'n := v' }],
      },
    ]);
  expect(outcomeOf(counter(3))).toMatchObject({ name: 'n2.load.n', verdict: 'holds' });
  expect(outcomeOf(counter(4))).toMatchObject({ verdict: 'fails', text: expect.stringContaining('outside [0..3]') });
});

test.each([
  [{ assertions: { 'one_writer[0][1]': 'holds' } }, []],
  [{ set: { HASTY: 1 }, assertions: { 'one_writer[0][1]': 'fails' } }, []],
  [{ set: { HASTY: 1 }, assertions: { 'one_writer[0][1]': 'holds' } }, [expect.stringContaining('got "fails"')]],
  [{ assertions: { 'one_writer[0][2]': 'holds' } }, [expect.stringContaining('There is no assertion or probe')]],
  [{ assertions: {} }, [expect.stringContaining('nothing to check')]],
])('the expectation %j', (expectation, failures) => {
  const model = { ...conformance('v2/coherence'), expect: [expectation] };
  expect(checkAllExpectations(model, solver)[0].failures).toEqual(failures);
});

test('assertions are settled in a model without a channel', () => {
  const alone = net({ m: { kind: 'machine', vars: { n: { max: 9 } }, rules: [{ set: 'n := (n + 1) % 8' }] } }, []);
  const asserting = (always) => withChecks(alone, { assert: [{ name: 'a', always }] });
  expect(outcomeOf(asserting('m.n != 7'))).toMatchObject({ verdict: 'fails', run: { cycle: 7 } });
  expect(outcomeOf(asserting('m.n != 8')).verdict).toBe('holds');
  expect(headlineOf(verdictOf(asserting('m.n != 8'))).text).toBe('There is no channel to deadlock.');
  expect(() => verdictOf({ ...alone, version: 2 })).toThrow('nothing to verify');
});

describe('a long limit on a wait is broken by holding back', () => {
  /** By a few trial runs alone. */
  function tried(model) {
    const design = compileTyped(model);
    const check = new AssertionCheck(design, new Replayer(design), new Budget());
    check.inSimulation(16);
    const [only] = check.verdicts;
    if (only.run) expect(failingIn(model, only.run)).toEqual(['p']);
    return only.verdict;
  }

  test.each([300, 5000])('a sink, for %i cycles', (within) => {
    expect(tried(probed(buffer(3), { within }))).toBe('fails');
  });

  test('a source whose packet is awaited', () => {
    const nodes = {
      asks: { kind: 'source' },
      q: { kind: 'queue' },
      permits: { kind: 'source', mode: 'fair' },
      j: { kind: 'join' },
      snk: { kind: 'sink' },
    };
    const model = net(nodes, ['asks.o > q.i', 'q.o > j.i0', 'permits.o > j.i1', 'j.o > snk.i']);
    expect(tried(probed(model, { within: 5000 }, 'c3'))).toBe('fails');
  });

  test('but no sink that is always ready', () => {
    expect(tried(probed(buffer(3, 'id in [0..1]', { kind: 'sink' }), { within: 300 }))).toBe('unknown');
  });
});
