import { expect, test } from 'vitest';
import { prepare } from '../../compile/prepare';
import { STALL, TRANSFER } from '../../sim/channelState';
import { Simulation } from '../../sim/simulation';
import { amended, conformance, crowded, latencyOf, net } from '../../testing/analyses';
import { example } from '../../testing/drawings';
import { chain, designOf } from '../../testing/models';
import { derivationOf } from './latency';

const fabric = conformance('latency-fabric');

test("the paper's fabric has the published bounds, and shows how they add up", () => {
  const result = latencyOf(fabric);
  expect(['f', 'd', 'a'].map((path) => result.on(path).bound)).toEqual([6, 8, 18]);
  const steps = derivationOf(result, result.on('a'));
  expect(steps.map(({ lit, cycles }) => `${lit.nodes} ${cycles}`).join(', ')).toBe(
    'admit 18, half 1, enter 17, q1 8, sort 8, q3 8, serveQ 8, leave 1, snk 0',
  );
  const [route] = result.routes;
  expect(route).toMatchObject({ source: 'P', sink: 'snk', bound: 50, tighter: 14 + 2 * 8 + 2 * 7 });
  expect(route.terms.map(({ cycles, lit }) => `${lit.nodes} ${cycles}`)).toEqual(['P 18', 'q1 18', 'q2 14']);
  expect(route.lit.channels.join('')).toBe('abcdefgh');
});

test('the worst case is a scenario in which the channel waits just so long', () => {
  const { worst, exact } = latencyOf(fabric).on('a');
  const { design, scenario } = prepare({ ...fabric, scenario: worst.scenario });
  const simulation = new Simulation(design, scenario);
  simulation.run(worst.cycle);
  for (let k = 0; k <= exact; k++, simulation.run(1))
    expect(simulation.state(design.network.channelsByPath.get('a'))).toBe(k < exact ? STALL : TRANSFER);
});

test('no packet takes longer from end to end than its bound', () => {
  const design = designOf(amended(fabric, { P: { rate: 0.9 }, Q: { rate: 0.9 } }));
  const [a, h] = ['a', 'h'].map((path) => design.network.channelsByPath.get(path));
  const [offered, taken] = [[], []];
  const simulation = new Simulation(design);
  for (let held = false; simulation.cycle < 5000; simulation.run(1)) {
    if (simulation.packet(a) && !held) offered.push(simulation.cycle);
    held = simulation.state(a) === STALL;
    if (simulation.packet(h)?.flow === 'P') taken.push(simulation.cycle - offered[taken.length]);
  }
  const { tighter } = latencyOf(fabric).routes[0];
  expect(Math.max(...taken)).toBeLessThanOrEqual(tighter);
  // The longest that the paper's bounded search found.
  expect(Math.max(...taken)).toBe(22);
});

test.each([1, 3, 1000])('invariants bound a credit loop of %i', (k) => {
  const result = latencyOf(crowded(example('credit-loop')), { k });
  expect(result.exactness).toMatch(/^No exact waits/);
  expect([result.on('c1').bound, result.on('c0').bound]).toEqual([0, k === 1 ? 4 : 3]);
  expect(derivationOf(result, result.on('c1'))[0]).toMatchObject({
    text: 'iq has room then, by the invariants.',
    lit: { nodes: ['iq', 'dx'] },
  });
});

test('the shared link of two agents never stalls, though their sinks are only fair', () => {
  expect(latencyOf(crowded(example('two-agents'))).on('r_P').bound).toBe(0);
});

test('where there is no bound, it says why', () => {
  const behind = latencyOf(chain([{ kind: 'source' }, { kind: 'queue' }, { kind: 'sink', mode: 'fair' }]));
  const why = expect.stringMatching(/^n2 is fair/);
  expect(behind.on('c0')).toMatchObject({ bound: null, exact: null, unbounded: true, why });
  expect(behind.routes).toMatchObject([{ bound: null, tighter: null, why }]);

  const nodes = {
    a: { kind: 'source' },
    b: { kind: 'source' },
    m: { kind: 'merge', policy: 'priority' },
    z: { kind: 'sink' },
  };
  const { on } = latencyOf(net(nodes, ['a.o > m.i0', 'b.o > m.i1', 'm.o > z.i']));
  expect([on('c0').bound, on('c1').why]).toEqual([0, expect.stringMatching(/starve/)]);
  expect(latencyOf(crowded(conformance('spidergon8'))).on('c13').why).toMatch(/ring of waits/);
});

test('a long pipeline does not outgrow the call stack', () => {
  const queues = Array(3000).fill({ kind: 'queue', size: 1 });
  const { on, routes } = latencyOf(crowded(chain([{ kind: 'source' }, ...queues, { kind: 'sink' }])));
  expect([on('c0').bound, routes[0].terms.length]).toEqual([3000, 3001]);
});
