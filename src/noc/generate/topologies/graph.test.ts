import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../../compile/compile';
import { drawSheet } from '../../../drawing/sheet';
import { dice, seeds } from '../../../testing/dice';
import { designOf } from '../../../testing/models';
import { randomGraph } from '../../../testing/randomGraphs';
import { checkRouting } from '../../routing/check';
import { followRoutes } from '../../routing/routes';
import { generate, generateWithNotes } from '../generate';
import { range } from '../topology';
import { graph } from './graph';

const sample = (name) => readFileSync(new URL(`../../../testing/cases/${name}`, import.meta.url), 'utf8');
const upDown = (edges, settings) =>
  generate({ kind: 'graph', edges, settings: { routing: 'up-down', payload: 0, ...settings } });
const ring = (count, arrow = '') =>
  range(count)
    .map((k) => `${k} ${arrow} ${(k + 1) % count}\n`)
    .join('');

function expectSound(model, label) {
  const { routes, evacuation } = checkRouting(model, {}, 1, 60);
  expect(routes, label).toMatchObject({ failed: 0, unaddressed: [], cycle: undefined });
  expect(evacuation.outcome, label).toBe('evacuated');
  return routes;
}

function checkRandomGraph(seed, most) {
  const d = dice(seed);
  const { edges, counts } = randomGraph(d, d.int(3, most), { oneWay: d.pick([0, 0.5]) });
  const links = d.pick([{}, { link: 'stall-go' }, { link: 'credit' }, { vcs: 2 }, { vcs: 3 }]);
  const settings = { ...links, flits: d.pick([1, 3]), depth: d.int(1, 3), latency: d.pick([0, 0, 1]) };
  const { routes } = expectSound(upDown(edges, settings), `seed ${seed}`);
  expect(routes).toBe(counts.reduce((a, b) => a + b) ** 2);
}

test('small random graphs are routed without deadlock', () => seeds(3).forEach((seed) => checkRandomGraph(seed, 6)));
test('larger random graphs are routed without deadlock @slow', () =>
  seeds(40).forEach((seed) => checkRandomGraph(seed + 1000, 14)));

test('a mesh with a link missing has a cycle by table, which a note says, and none up and down', () => {
  const edges = sample('mesh-missing-link.txt');
  const { model, notes } = generateWithNotes({ kind: 'graph', edges });
  expect(followRoutes(designOf(model)).cycle).toBeDefined();
  expect(notes).toEqual([expect.stringMatching(/dependency cycle through router_.*up-down/)]);
  expect(expectSound(upDown(edges)).routes).toBe(256);
});

test('the note on a cycle agrees with the routing check', () => {
  const verdicts = seeds(12).map((seed) => {
    const d = dice(seed);
    const { model, notes } = generateWithNotes({ kind: 'graph', edges: `${ring(d.int(4, 7))}0 x\nx ${d.int(1, 3)}` });
    const isCyclic = followRoutes(designOf(model)).cycle !== undefined;
    expect(
      notes.some((note) => note.includes('dependency cycle')),
      `seed ${seed}`,
    ).toBe(isCyclic);
    return isCyclic;
  });
  expect(new Set(verdicts).size).toBe(2);
});

test('on a whole mesh, up and down is as short as XY', () => {
  const mesh = (routing) => generate({ kind: 'mesh', settings: { width: 4, height: 3, routing } });
  expect(expectSound(mesh('up-down')).hops).toEqual(followRoutes(designOf(mesh('xy'))).hops);
});

test('a one-way ring is routed by table, and up and down once it has two channels or two links', () => {
  const edges = sample('one-way.txt');
  expect(followRoutes(designOf(generate({ kind: 'graph', edges })))).toMatchObject({ failed: 0, hops: [3, 3, 3] });
  expect(() => upDown(edges)).toThrow(/no routing without deadlock was found .* Set "vcs" to 2/);
  expect(expectSound(upDown(edges, { vcs: 2 })).hops).toEqual([3, 3, 3]);
  expectSound(upDown(ring(4, '->').repeat(2)));
});

function checkOneWayGraph(seed) {
  const d = dice(seed);
  const size = d.int(4, 8);
  const chords = d
    .list(0, 3, () => d.int(0, size - 1))
    .map((k) => `${k} -> ${(k + d.int(2, size - 1)) % size} ${d.int(1, 3)}`);
  const edges = `${ring(size, '->')}${chords.join('\n')}\n1 has ${d.int(0, 2)}`;
  const choice = d.pick([{}, { arbiter: 'priority' }, { 'vc-allocation': 'any' }]);
  expectSound(upDown(edges, { ...choice, vcs: d.int(2, 3), flits: d.pick([1, 3]), depth: 2 }), `seed ${seed}`);
}

test('random graphs of one-way links are sound on two channels or more @slow', () =>
  seeds(20).forEach(checkOneWayGraph));

test('a torus of one-way links is routed without deadlock', () => {
  const links = range(9).flatMap((k) => [`${k} -> ${k - (k % 3) + ((k + 1) % 3)}`, `${k} -> ${(k + 3) % 9}`]);
  expectSound(upDown(links.join('\n')));
});

test.each([
  ['table', sample('parallel-links.txt')],
  ['up-down', 'a b\na b\na b\na has 3\nb has 3'],
])('%s uses every parallel link', (routing, edges) => {
  const model = generate({ kind: 'graph', edges, settings: { routing } });
  const links = model.modules[0].channels.filter(({ to }) => to.endsWith('_in')).length;
  const terminals = model.modules[0].channels.filter(({ from }) => from.endsWith('.tx')).length;
  expect(followRoutes(designOf(model))).toMatchObject({ failed: 0, queues: links + terminals });
});

test('a shared router, an empty one and a dead end', () => {
  expect(expectSound(upDown(sample('shared-router.anynet'))).hops).toEqual([5, 0, 4]);
  const { model, notes } = generateWithNotes({ kind: 'graph', edges: 'a b\nb c\nc has none\nd has none' });
  expect(notes).toEqual(['No route passes router_c, router_d.']);
  expectSound(model);
  expect(expectSound(upDown('router 0 node 0 node 1 node 2')).hops).toEqual([9]);
});

test('the leaves of a star share a module, and the table of its hub is a valid expression @slow', () => {
  const model = upDown(
    range(64)
      .map((k) => `hub leaf${k}`)
      .join('\n'),
  );
  expect(model.modules.filter(({ name }) => name.includes('router'))).toHaveLength(2);
  expect(followRoutes(designOf(model))).toMatchObject({ failed: 0, hops: [65, 128, 64 * 63] });
});

test('terminals that are not numbered in a row reach their own ports', () => {
  const lines = range(12).map((node) => `node ${node} router ${node % 2}`);
  expect(expectSound(upDown(`${lines.join('\n')}\nrouter 0 router 1`)).hops).toEqual([72, 72]);
});

test('a mesh is drawn as one, and every wire of a graph is drawn', () => {
  const { routers } = graph({ routing: 'table' }, sample('mesh-missing-link.txt'));
  expect(routers.map(({ at }) => at)).toEqual(range(16).map((k) => [k % 4, Math.floor(k / 4)]));
  const model = upDown(randomGraph(dice(3), 8).edges);
  expect(drawSheet(model, model.modules[0]).wires.size).toBe(model.modules[0].channels.length);
  expect(compile(model).problems.filter(({ severity }) => severity === 'error')).toEqual([]);
});

test.each([
  ['torus', { width: 2, height: 2 }],
  ['torus', { width: 2, height: 5, vcs: 3, flits: 2 }],
  ['torus', { width: 5, height: 2, vcs: 5, latency: 1 }],
  ['ring', { nodes: 6, vcs: 3, flits: 3, latency: 2 }],
  ['ring', { nodes: 5, vcs: 5, routing: 'clockwise' }],
])('a %s with %j is sound', (kind, settings) => {
  expectSound(generate({ kind, settings: { payload: 0, ...settings } }));
});

test.each([
  ['fat-tree', { arity: 2, levels: 3 }, [16, 0, 16, 0, 32]],
  ['fat-tree', { arity: 3, levels: 2, vcs: 2, flits: 2 }, [27, 0, 54]],
  ['fat-tree', { arity: 3, levels: 1 }, [9]],
  ['crossbar', { nodes: 5, vcs: 2, flits: 2 }, [25]],
])('a %s with %j takes terminals directly', (kind, settings, hops) => {
  expect(expectSound(generate({ kind, settings: { attach: 'direct', ...settings } })).hops).toEqual(hops);
});
