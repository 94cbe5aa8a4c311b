import { expect, test } from 'vitest';
import { fromRoot } from '../../testing/cli';
import { seeds } from '../../testing/dice';
import { chain, loadModel, modelOf, moduleOf, traceOf } from '../../testing/models';
import { runnableNet } from '../../testing/randomNets';
import { answer, engineOf, goTo, transfers } from '../../testing/scenarios';
import { sample } from '../../testing/suites';

const why = (model, channel, cycle) => goTo(engineOf(model), cycle).explain(channel);
const told = ({ links, chain }) => chain.map((k) => links[k].text);
const [source, sink, dead] = [{ kind: 'source' }, { kind: 'sink' }, { kind: 'sink', mode: 'dead' }];
const flat = (nodes, ...links) => modelOf(moduleOf('main', nodes, links));

test('a stall leads to the sink that is not ready, and idleness to the source', async () => {
  const model = chain([
    { ...source, mode: 'pattern', pattern: '1111000000000' },
    { kind: 'queue' },
    { kind: 'function' },
    { ...sink, mode: 'pattern', pattern: '0000011111111' },
  ]);
  const stalled = await why(model, 'c0', 3);
  expect(told(stalled)).toEqual(['n1 is full.', 'n2 cannot pass anything on.', 'n3 is not ready.']);
  expect(stalled).toMatchObject({ roots: [2], ring: [], permanent: false, summary: 'n3 is not ready.' });
  expect(told(await why(model, 'c0', 5))).toEqual(['n1 is full, and has room in the next cycle.']);
  expect(told(await why(model, 'c2', 11))).toEqual(['n2 gets nothing.', 'n1 is empty.', 'n0 offers nothing.']);
  expect((await why(model, 'c0', 0)).links).toEqual([]);
});

const meeting = (node, b, end = sink) =>
  flat({ a: source, b, x: node, end }, 'a.o > x.i0', 'b.o > x.i1', 'x.o > end.i');
const parting = (node, emit?) =>
  flat({ src: { ...source, emit }, x: node, a: sink, b: dead }, 'src.o > x.i', 'x.o0 > a.i', 'x.o1 > b.i');
const routed = parting({ kind: 'switch', when: ['v == 1'] }, [{ v: 2 }]);
const never = 'b is never ready.';

test.each([
  ['a lost arbitration', meeting({ kind: 'merge' }, source), 'c1', 0, ['x has granted i0 instead of i1.']],
  [
    'a stalled winner',
    meeting({ kind: 'merge' }, source, dead),
    'c1',
    0,
    ['x has granted i0 instead of i1.', 'end is never ready.'],
  ],
  [
    'a missing partner',
    meeting({ kind: 'join' }, { ...source, mode: 'dead' }),
    'c0',
    0,
    ['x waits for a partner on i1.', 'b never offers anything.'],
  ],
  ['a lazy fork', parting({ kind: 'fork' }), 'c1', 0, ['x waits for o1 to be ready.', never]],
  [
    'an eager fork',
    parting({ kind: 'fork', mode: 'eager' }),
    'c1',
    1,
    ['x is done with o0 until its input is taken.', 'x waits for o1 to be ready.', never],
  ],
  ['a blocked switch', routed, 'c1', 0, ['x sends v=2 to o1.', 'x waits for o1 to be ready.', never]],
  [
    'a delay',
    chain([source, { kind: 'delay', cycles: 5 }, sink]),
    'c0',
    2,
    ['n1 lets nothing through until its time is up.'],
  ],
  [
    'a shaper',
    chain([source, { kind: 'shaper', packets: 1, cycles: 9 }, sink]),
    'c1',
    2,
    ['n1 lets nothing through until its time is up.'],
  ],
  [
    'a forcing',
    { ...chain([source, sink]), scenario: { forced: [{ cycle: 2, node: 'n1', oracle: false }] } },
    'c0',
    2,
    ['n1 is forced not to be ready.'],
  ],
])('%s is explained', async (_, model, channel, cycle, texts) => {
  const explanation = await why(model, channel, cycle);
  expect(told(explanation)).toEqual(texts);
  expect(explanation.links).toHaveLength(texts.length);
});

test('a sender without credit is told so, and the cause is followed into a module', async () => {
  const model = loadModel(fromRoot('examples/credit-loop.xmas.json'));
  const forced = Array.from({ length: 30 }, (_, cycle) => ({ cycle, node: 'snk', oracle: false }));
  const { links, roots } = await why({ ...model, scenario: { forced } }, 'c0', 25);
  expect(links[0]).toMatchObject({ reason: 'credit', node: 'spend' });
  expect(links.map(({ channels }) => channels)).toContainEqual(['c4', 'cc.c1']);
  expect(roots.map((k) => links[k].node)).toEqual(['snk']);
});

test('the deadlocked agents show a ring of waits through both of them', async () => {
  const engine = engineOf(loadModel(fromRoot('examples/two-agents-deadlock.xmas.json')));
  expect(answer(() => engine.runUntil({ from: 0, until: { kind: 'standstill' } }))).toEqual({
    outcome: 'found',
    cycle: 25,
  });
  const { links, ring, summary } = await goTo(engine, 25).explain('r_P');
  expect(summary).toBe('A ring of waits: dx_P → Q.iq_req → dx_Q → P.iq_req → dx_P. r_P can never transfer again.');
  ring.forEach((k, at) => expect(links[k].causes).toContain(ring[(at + 1) % ring.length]));
  expect(ring.flatMap((k) => links[k].channels)).toEqual(expect.arrayContaining(['r_P', 'P.c8', 'Q.think.c0', 'r_Q']));
});

test('a restless balancer waits for its outputs, and not for time, unless one of them is ready', async () => {
  const nodes = (b) => ({ src: source, x: { kind: 'balancer', mode: 'restless' }, a: dead, b });
  const links = ['src.o > x.i', 'x.o0 > a.i', 'x.o1 > b.i'];
  expect(told(await why(flat(nodes(dead), ...links), 'c0', 0))[0]).toBe('x waits for o0 or o1 to be ready.');
  expect(told(await why(flat(nodes(sink), ...links), 'c0', 0))[0]).toBe(
    'x has an output that is ready, but tries another one first.',
  );
});

test('an empty loop that a source can still feed is no ring of waits', async () => {
  const nodes = { src: { ...source, mode: 'pattern', pattern: '0001' }, m: { kind: 'merge' }, q: { kind: 'queue' } };
  const { ring, summary } = await why(flat(nodes, 'src.o > m.i0', 'm.o > q.i', 'q.o > m.i1'), 'c2', 0);
  expect([ring, summary]).toEqual([[], 'src offers nothing.']);
});

test.each(sample(seeds(30), 8))('on net %i every link is true of the trace, and no root is unknown', async (seed) => {
  const { model, design } = runnableNet(seed, { random: true });
  const [{ nodes, channels }] = model.modules;
  const trace = traceOf(design, 400);
  const engine = engineOf(model);
  const ends = (name) =>
    channels.filter((c) => c.name === name).flatMap(({ from, to }) => [from.split('.')[0], to.split('.')[0]]);
  for (const cycle of [0, 3, 11, 50]) {
    goTo(engine, cycle);
    for (const { name } of channels) {
      const { links, ring, roots, permanent } = await engine.explain(name);
      const where = `${name} in cycle ${cycle}`;
      expect(links.length === 0, where).toBe(transfers(trace[cycle].channels[name]));
      if (links.length > 0) expect(ring.length + roots.length, where).toBeGreaterThan(0);
      if (permanent || ring.length > 0)
        expect(
          trace.slice(cycle).some((line) => transfers(line.channels[name])),
          `${where}, permanent: ${permanent}`,
        ).toBe(false);
      for (const {
        channels: [channel],
        wire,
        node,
        reason,
        causes,
      } of links) {
        const { kind, size } = nodes.find((own) => own.name === node);
        const fits = {
          full: trace[cycle].queues[node] === size,
          empty: trace[cycle].queues[node] === 0,
          arbitration: kind === 'merge',
          routed: kind === 'switch',
          partner: kind === 'join',
          timer: kind === 'delay' || kind === 'shaper',
          unknown: new Set(ends(channel)).size === 1,
        };
        const driver = ends(channel)[wire === 'irdy' ? 0 : 1];
        const adjacent = causes.every((k) => ends(links[k].channels[0]).includes(node));
        if (trace[cycle].channels[channel][wire] !== 0 || driver !== node || !adjacent || fits[reason] === false)
          expect.fail(`${where}: ${channel}.${wire} at ${node}, ${reason}`);
      }
    }
  }
});
