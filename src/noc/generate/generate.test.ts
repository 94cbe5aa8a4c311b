import { describe, expect, test } from 'vitest';
import { drawSheet } from '../../drawing/sheet';
import { writeGarland } from '../../file/write';
import { openModel } from '../../file/open';
import { exportRtl } from '../../rtl/export';
import { Simulation } from '../../sim/simulation';
import { designOf } from '../../testing/models';
import { rtlTest } from '../../testing/rtlTest';
import { rtlCycles, runTestbench } from '../../testing/rtlTools';
import { checkRouting } from '../routing/check';
import { followRoutes } from '../routing/routes';
import { Walker } from '../routing/walk';
import { generate } from './generate';

const small = { width: 3, height: 3 };
const edges = 'cpu cache\ncpu,dma # a comment\n\ncache -- memory\ndma memory\nmemory io';
const routesOf = (kind, settings) => followRoutes(designOf(generate({ kind, settings: { payload: 0, ...settings } })));

/** How many pairs of terminals are 0, 1, 2… links apart, by a search of the drawn top module. */
function distances({ modules }) {
  const links = modules[0].channels
    .filter(({ to }) => to.endsWith('_in'))
    .map(({ from, to }) => [from, to].map((end) => end.split('.')[0]));
  const terminals = modules[0].channels
    .filter(({ to }) => to.endsWith('.inject'))
    .map(({ to }) => ({ name: to.split('.')[0] }));
  const counts = [];
  for (const { name } of terminals) {
    const far = new Map([[name, 0]]);
    for (const [at, count] of far)
      for (const [from, to] of links) if (from === at && !far.has(to)) far.set(to, count + 1);
    for (const other of terminals) counts[far.get(other.name)] = (counts[far.get(other.name)] ?? 0) + 1;
  }
  return Array.from(counts, (count = 0) => count);
}

const NETWORKS = [
  ['mesh', { width: 3, height: 2, routing: 'yx', link: 'credit', depth: 1 }],
  ['mesh', { ...small, routing: 'west-first', flits: 3, link: 'stall-go' }],
  ['mesh', { width: 2, height: 3, routing: 'xy-yx', vcs: 2, flits: 2 }],
  ['mesh', { width: 3, height: 2, routing: 'table', arbiter: 'priority', outdepth: 2 }],
  ['mesh', { width: 1, height: 3, vcs: 3, burst: 4 }],
  ['torus', { width: 4, height: 3, flits: 3, depth: 2 }],
  ['torus', { width: 2, height: 3, vcs: 3 }],
  ['ring', { nodes: 5, vcs: 4 }],
  ['ring', { nodes: 7, vcs: 5, flits: 2 }],
  ['spidergon', { nodes: 10 }],
  ['fat-tree', { arity: 2, levels: 3, flits: 2 }],
  ['graph', {}],
];

describe.each(NETWORKS)('a %s with %j', (kind, settings) => {
  test('routes by shortest paths without a cycle, empties, and has every wire drawn', () => {
    const model = generate({ kind, settings, edges: kind === 'graph' ? edges : undefined });
    const { routes, evacuation } = checkRouting(model, {}, 1, 100);
    expect(routes).toMatchObject({ failed: 0, unaddressed: [], cycle: undefined });
    expect(evacuation.outcome).toBe('evacuated');
    const [orders, shortest] = [/west|xy-/.test(settings.routing) ? 2 : 1, distances(model)];
    // A fat tree's terminal reaches itself through its switch.
    if (kind === 'fat-tree') shortest.splice(0, 3, 0, 0, shortest[0] + shortest[2]);
    expect(routes.hops).toEqual(shortest.map((count) => count * orders));
    expect(drawSheet(model, model.modules[0]).wires.size).toBe(model.modules[0].channels.length);
    expect(openModel('net', Buffer.from(writeGarland(model))).model).toEqual(model);
  });
});

rtlTest('wormholes, bursts and virtual channels give RTL that passes its testbench', async () => {
  const model = generate({ kind: 'ring', settings: { nodes: 4, flits: 3, rate: 0.9, burst: 3, payload: 4 } });
  expect(await runTestbench(exportRtl(designOf(model), { cycles: rtlCycles(100) }))).toBe('PASS');
});

test.each([
  [8, 11 / 7],
  [12, 23 / 11],
  [16, 39 / 15],
])('an Octagon of %i nodes takes a quarter as many hops at most', (nodes, mean) => {
  const { hops, cycle } = routesOf('octagon', { nodes, vcs: 1 });
  expect(hops.length - 1).toBe(nodes / 4);
  expect(hops.reduce((sum, count, length) => sum + count * length, 0) / (nodes * (nodes - 1))).toBeCloseTo(mean, 10);
  expect(cycle).toHaveLength(nodes);
});

test.each([
  [2, 2],
  [3, 3],
  [5, 2],
])('XY routing on %i×%i ports has the published number of dependencies', (width, height) => {
  expect(routesOf('mesh', { width, height, outdepth: 1 })).toMatchObject({
    queues: 10 * width * height - 4 * (width + height),
    dependencies: 21 * width * height - 14 * (width + height) + 4,
  });
});

describe('traffic', () => {
  const sent = (kind, settings, path) => {
    const design = designOf(generate({ kind, settings }));
    return new Walker(design).packetsOf(design.network.nodes.findIndex((node) => node.path === path));
  };

  test.each([
    ['transpose', 2, 1],
    ['bit-complement', 3, 2],
    ['tornado', 3, 4],
    ['neighbour', 2, 3],
  ])('%s sends from (1, 2) to (%i, %i)', (traffic, x, y) => {
    expect(sent('mesh', { width: 5, height: 5, traffic }, 'r1_2.src')).toEqual([{ x, y }]);
  });

  test('a hot spot gets its share on top of a uniform one', () => {
    const simulation = new Simulation(
      designOf(generate({ kind: 'crossbar', settings: { nodes: 4, traffic: 'hot-spot', hot: 2, share: 40 } })),
    );
    simulation.run(20_000);
    expect(simulation.received()['t2.snk'] / 8000).toBeCloseTo(0.4 + 0.6 / 4, 1.4);
  });

  test('a trace is sent in full and on time, though its lines are out of order', () => {
    const trace = 'cycle,source,destination\n99,1,1\n0,0,3\n0,0,2\n10,3,0\r\n';
    const simulation = new Simulation(designOf(generate({ kind: 'mesh', settings: { width: 2, height: 2 }, trace })));
    const received = [13, 1, 87].map((cycles) => (simulation.run(cycles), Object.values(simulation.received())));
    expect(received).toEqual([
      [0, 0, 1, 1],
      [1, 0, 1, 1],
      [1, 1, 1, 1],
    ]);
  });
});

test.each([
  [{ kind: 'mash' }, 'Did you mean "mesh"'],
  [{ kind: 'mesh', settings: { widht: 2 } }, 'no setting "widht"'],
  [{ kind: 'mesh', settings: { width: 2.5 } }, '"width" must be a whole number from 1 to 64'],
  [{ kind: 'mesh', settings: { vcs: 2, link: 'stall-go' } }, 'need credit links'],
  [{ kind: 'mesh', settings: { width: 2, traffic: 'transpose' } }, 'square'],
  [{ kind: 'mesh', trace: '0,0,16' }, 'Line 1 of the trace names terminal 16'],
  [{ kind: 'octagon', settings: { nodes: 10 } }, 'multiple of 4'],
  [{ kind: 'graph', edges: 'a b\nc d\nb e' }, 'no path joins "a" and "c"'],
  [{ kind: 'graph', edges: 'a b\nc' }, 'Line 2 of the edge list'],
])('%j is refused', (request, message) => {
  expect(() => generate(request)).toThrow(message);
});
