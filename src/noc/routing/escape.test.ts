import { expect, test } from 'vitest';
import { designOf } from '../../testing/models';
import { generate } from '../generate/generate';
import { checkRouting } from './check';
import { followRoutes } from './routes';

const grid = (settings, kind = 'mesh') =>
  generate({ kind, settings: { width: 2, height: 2, payload: 0, routing: 'adaptive-escape', ...settings } });
const routesOf = (model) => followRoutes(designOf(model));

/** Each change is by `module.item`, and gives new properties or, with `null`, removes the item. */
function edited(model, changes) {
  const edit = (module, items) =>
    items.flatMap((item) => {
      const change = changes[`${module.name}.${item.name}`];
      return change === null ? [] : { ...item, ...change?.(item) };
    });
  const modules = model.modules.map((module) => ({
    ...module,
    nodes: edit(module, module.nodes),
    channels: edit(module, module.channels),
  }));
  return { ...model, modules };
}

const rewriting = (from, to) => (node) => {
  const key = node.allow ? 'allow' : 'apply';
  expect(node[key]).toMatch(from);
  return { [key]: node[key].replace(from, to) };
};

test.each([
  // A 3×3 mesh has 28 ways straight on or from x to y, and 16 turns from y to x. Each turn model allows 8 of those.
  ['xy', 28],
  ['adaptive-west-first', 36],
  ['adaptive-odd-even', 36],
])('%s has all its turns in the graph, and no cycle', (routing, betweenLinks) => {
  const routes = routesOf(grid({ width: 3, height: 3, routing }));
  expect(routes).toMatchObject({ routes: 81, failed: 0, cycle: undefined, dependencies: 24 + betweenLinks });
  expect(routes.hops).toEqual([9, 24, 28, 16, 4]);
});

test('with every turn allowed and no escape, the packets of the cycle have no other way', () => {
  const model = edited(grid({ routing: 'adaptive-west-first' }), {
    'router.route': rewriting('other := x < X ? 1 :', 'other := y == Y && x < X ? 1 :'),
  });
  const { escape, cycle } = routesOf(model);
  expect(escape).toMatchObject({ verdict: 'bad', text: expect.stringContaining('can fill every queue') });
  expect(cycle).toHaveLength(4);
});

test.each([[{ flits: 1 }], [{ flits: 3 }], [{ flits: 2, stages: 2, outdepth: 1, latency: 2 }]])(
  'escape channels meet the condition with %j',
  (settings) => {
    const { findings, routes } = checkRouting(grid(settings), {}, 1, 100);
    expect(findings.map(({ verdict }) => verdict)).toEqual(['good', 'good', 'good', 'good']);
    expect(findings[2].text).toContain("and cycles. Duato's condition holds");
    expect(findings[3].text).not.toContain('start with');
    expect(routes.cycle).toBeUndefined();
  },
);

test.each([
  ['is never allowed', { 'router.allocate': rewriting('escape == output / 4', 'false') }],
  ['takes any turn', { 'router.channels': rewriting('last := VCS - 2', 'last := VCS - 1') }],
])('an escape channel that %s fails', (_, changes) => {
  expect(routesOf(edited(grid(), changes))).toMatchObject({ escape: { verdict: 'bad' }, cycle: expect.any(Array) });
});

test('the escape channels of a torus need their dateline', () => {
  const torus = grid({ width: 4 }, 'torus');
  expect(routesOf(torus).escape.verdict).toBe('good');
  expect(routesOf(edited(torus, { 'router.channels': rewriting('? 0 : 1', '? 0 : 0') })).escape.verdict).toBe('bad');
});

test('north-last escape channels serve single flits, but wormholes close a cycle through the other channels', () => {
  const northLast = ({ allow }) => ({ allow: `${allow} || other == 4 && output == 4 * escape + 3` });
  const escapeWith = (flits) => routesOf(edited(grid({ width: 3, flits }), { 'router.allocate': northLast })).escape;
  expect(escapeWith(1).verdict).toBe('good');
  expect(escapeWith(4)).toMatchObject({ verdict: 'bad', text: expect.stringContaining('through wormholes') });
});

test('wormholes need exclusive channels', () => {
  const sharing = edited(grid({ flits: 2 }), {
    'router.allocate': () => ({ exclusive: false }),
    'router.left': null,
    'output_unit.left': ({ kind }) => kind && { optional: true },
  });
  expect(routesOf(sharing).escape).toMatchObject({ verdict: 'bad', text: expect.stringContaining('not exclusive') });
});

test('tokens that come back from the wrong virtual channel leave it unknown', () => {
  const crossed = edited(grid({ flits: 2 }), { 'router.left': () => ({ from: 'output[p].left[1 - v]' }) });
  expect(routesOf(crossed).escape).toMatchObject({
    verdict: 'unknown',
    text: expect.stringContaining('allocate.left'),
  });
});

test('a packet that is allowed no output is a fault', () => {
  const model = edited(grid(), { 'router.allocate': ({ allow }) => ({ allow: `x == 0 && (${allow})` }) });
  expect(routesOf(model).faults[0].message).toMatch(/x=1 .* reaches router0_0\.allocate, which allows it no output/);
});

test('requests and responses are followed from endpoint to endpoint, each class on its own channels', () => {
  const model = grid({ endpoint: 'request-response', 'response-flits': 2 });
  const { findings, routes } = checkRouting(model, {}, 1, 100);
  expect(findings.map(({ verdict }) => verdict)).toEqual(['good', 'good', 'good', 'good']);
  expect(routes).toMatchObject({ routes: 32, hops: [8, 16, 8], unaddressed: [] });
  expect(findings[2].text).toContain('protocol deadlock is not covered');
});

test('a protocol deadlock shows in the flood, though the graph has no cycle', () => {
  const model = grid({ routing: 'xy', endpoint: 'request-response', classes: 'shared', depth: 1, outstanding: 32 });
  expect(checkRouting(model, {}, 1, 200)).toMatchObject({
    routes: { cycle: undefined },
    evacuation: { outcome: 'deadlock' },
  });
});

test('a response that goes to the wrong endpoint is found', () => {
  const model = edited(grid({ routing: 'xy', endpoint: 'request-response' }), {
    'router.route': ({ by }) => ({ by: `class == 1 && X == 1 ? 0 : ${by}` }),
  });
  expect(routesOf(model).faults[0].message).toMatch(/^From r\d_\d\.tx, class=1 .* whose assertion it breaks/);
});
