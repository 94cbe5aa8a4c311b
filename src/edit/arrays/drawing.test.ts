import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { describeProblem } from '../../compile/problems';
import { example } from '../../testing/drawings';
import { designOf, modelOf, moduleOf, traceOf, transfersOf } from '../../testing/models';
import { selectionOf } from '../change';
import { applyPattern, connect, dissolve, patternsFor, reconnect, splice } from '../channels';
import { addNode, blankNode, removeItems, setProperty, setRouting } from '../nodes';
import { sideEffects } from '../sideEffects';
import { setNodeCondition, setNodeRange, setSubscript } from './rangeEdits';
import { repeat } from './repeat';
import { unrepeat } from './unrepeat';

const I = 'i in [0..N-1]';
const J = 'j in [0..M-1]';
const XY = 'x in [0..N-1], y in [0..M-1]';
const sheet = (nodes, links = [], ...others) => ({
  ...modelOf(moduleOf('main', nodes, links), ...others),
  version: 2,
  constants: { N: 3, M: 2 },
});
const only = (...nodes) => selectionOf({ nodes });
const repeated = (model, nodes, index = 'i', last = 'N-1') =>
  repeat(model, 'main', only(...nodes), { index, first: '0', last });
const errorsOf = (model) =>
  compile(model)
    .problems.filter(({ severity }) => severity === 'error')
    .map(describeProblem);
const wiresOf = ({ modules }) =>
  modules[0].channels.map(({ from, to, for: ranges, if: condition }) =>
    [`${from} > ${to}`, ranges, condition].filter(Boolean).join(' | '),
  );
const nodeOf = ({ modules }, name) => modules[0].nodes.find((node) => node.name === name);
const likely = (model, from, to, module = 'main') =>
  [...patternsFor(model, module, from, to)].filter(({ isLikely }) => isLikely).map(({ title }) => title);

const ROW = sheet(
  {
    src: { kind: 'source', emit: 'dst in [0..M-1]' },
    sw: { kind: 'switch', when: ['true'] },
    arb: { kind: 'merge' },
    snk: { kind: 'sink' },
  },
  ['src.o > sw.i', 'sw.o0 > arb.i0', 'arb.o > snk.i'],
);
const station = (optional) =>
  moduleOf('station', { west: { kind: 'input', optional }, q: { kind: 'queue' }, east: { kind: 'output', optional } }, [
    'west.o > q.i',
    'q.o > east.i',
  ]);

describe('repeating', () => {
  test('both halves of a row, each by its own count, gives a crossbar', () => {
    const model = repeated(repeated(ROW, ['src', 'sw']).model, ['arb', 'snk'], 'j', 'M-1').model;
    expect(wiresOf(model)).toEqual([
      `src[i].o > sw[i].i | ${I}`,
      `sw[i].o[j] > arb[j].i[i] | ${I}, ${J}`,
      `arb[j].o > snk[j].i | ${J}`,
    ]);
    expect(nodeOf(model, 'sw')).toEqual({ name: 'sw', kind: 'switch', for: I, by: 'dst', outputs: 'M' });
    expect(errorsOf(model)).toEqual([]);
  });

  test('a gather makes room among the other inputs, grows with a second index, and can be taken back', () => {
    const source = { kind: 'source' };
    const before = sheet({ a: source, b: source, arb: { kind: 'merge' }, snk: { kind: 'sink' } }, [
      'a.o > arb.i0',
      'b.o > arb.i1',
      'arb.o > snk.i',
    ]);
    const once = repeated(before, ['a']).model;
    expect(wiresOf(once).slice(0, 2)).toEqual([`a[i].o > arb.i[i] | ${I}`, 'b.o > arb.i[N]']);
    expect(sideEffects(before, once)).toEqual(['"arb" now has N+1 inputs.']);
    expect(errorsOf(once)).toEqual([]);
    expect(unrepeat(once, 'main', only('a')).model.modules[0].channels).toEqual(before.modules[0].channels);

    const both = repeated(before, ['a', 'b']).model;
    expect(errorsOf(repeated(both, ['a', 'b'], 'j', 'M-1').model)).toEqual([]);
  });

  test('a wire that cannot spread stays with the first copy, until its other end is repeated too', () => {
    const before = {
      ...sheet({ src: { kind: 'source' }, snk: { kind: 'sink' } }, ['src.o > snk.i']),
      waves: [{ channel: 'c0' }],
    };
    const half = repeated(before, ['src']);
    expect(wiresOf(half.model)).toEqual(['src[0].o > snk.i']);
    expect(half.remarks[0]).toMatch(/Only the first copy has the wire to snk.i/);
    const whole = repeated(half.model, ['snk']).model;
    expect(wiresOf(whole)).toEqual([`src[i].o > snk[i].i | ${I}`]);
    expect(whole.waves).toEqual([{ channel: 'c0[0]' }]);
    expect(unrepeat(whole, 'main', only('src', 'snk')).model).toEqual(before);
  });

  test('an index may not hide a field or a constant', () => {
    expect(() => repeated(ROW, ['src'], 'dst')).toThrow(/already an index or a field/);
    expect(() => repeated(ROW, ['src'], 'N')).toThrow(/is a constant/);
  });
});

describe('connecting', () => {
  test('offers what fits, the likeliest first, and each of them is sound', () => {
    const nodes = {
      src: { kind: 'source', for: I, emit: 'dst in [0..1]' },
      q: { kind: 'queue', for: I },
      sw: { ...blankNode('switch'), for: I },
      arb: { kind: 'merge', for: I },
      one: { kind: 'merge' },
      fan: { kind: 'fork' },
    };
    const model = sheet(nodes);
    expect(likely(model, 'src.o', 'q.i')).toEqual(['One to one']);
    expect(likely(model, 'q.o', 'one.i0')).toEqual(['Gather', 'One copy']);
    expect(likely(model, 'fan.o0', 'q.i')).toEqual(['Scatter', 'One copy']);
    expect(likely(model, 'sw.o0', 'arb.i0')).toEqual(['All to all', 'One to one']);
    for (const [from, to] of [
      ['src.o', 'q.i'],
      ['q.o', 'one.i0'],
      ['fan.o0', 'q.i'],
      ['sw.o0', 'arb.i0'],
    ]) {
      for (const pattern of patternsFor(model, 'main', from, to)) {
        const { problems } = compile(applyPattern(model, 'main', pattern));
        expect(problems.filter(({ code }) => code !== 'open-port').map(describeProblem), pattern.title).toEqual([]);
      }
    }
  });

  test('a ring wraps around, and follows a new range', () => {
    const ring = connect(
      sheet({ s: { kind: 'instance', module: 'station', for: I } }, [], station(undefined)),
      'main',
      's.east',
      's.west',
    );
    expect(wiresOf(ring)).toEqual([`s[i].east > s[(i+1) % N].west | ${I}`]);
    expect(() => connect(ring, 'main', 's.east', 's.west')).toThrow(/already has a channel/);
    const other = setNodeRange(ring, 'main', new Set(['s']), 0, { index: 'i', first: '1', last: 'M' });
    expect(wiresOf(other)).toEqual(['s[i].east > s[i % M+1].west | i in [1..M]']);
    expect(errorsOf(other)).toEqual([]);
    expect(wiresOf(unrepeat(ring, 'main', only('s')).model)).toEqual([]);
  });

  test('optional ports end at the edge', () => {
    const grid = sheet({ s: { kind: 'instance', module: 'station', for: XY } }, [], station(true));
    expect(wiresOf(connect(grid, 'main', 's.east', 's.west'))).toEqual([
      `s[x][y].east > s[x+1][y].west | ${XY} | x < N-1`,
    ]);
  });

  test('the mesh of the gallery can be wired again with the first offers alone', () => {
    const mesh = example('mesh');
    let model = mesh;
    for (const { name, channels } of mesh.modules)
      model = removeItems(model, name, selectionOf({ channels: channels.map((channel) => channel.name) }));
    const wires = {
      mesh: 'core.net r.local, r.east r.west, r.south r.north',
      router:
        'local.o q.i, west.o q.i, east.i q.i, north.o q.i, south.i q.i, q.o route.i, route.o arb.i, arb.o local.o, arb.o west.o, arb.o east.i, arb.o north.o, arb.o south.i',
      endpoint: 'src.o net.i, net.i snk.i',
    };
    for (const [module, list] of Object.entries(wires))
      for (const pins of list.split(', ')) model = connect(model, module, ...pins.split(' '));
    const queuesOf = (drawn) => traceOf(designOf(drawn), 40).map(({ queues }) => queues);
    expect(queuesOf(model)).toEqual(queuesOf(mesh));
    expect(queuesOf(model).flatMap(Object.values)).toContain(2);
  });

  test("the manual's mesh of numbered ports delivers each packet to its place", () => {
    const port = (kind) => ({ kind, optional: true });
    const parts = {
      in: port('input'),
      q: { kind: 'queue' },
      sw: { kind: 'switch', when: ['true'] },
      merge: { kind: 'merge' },
      out: port('output'),
    };
    const router = moduleOf('router', parts, ['in.o > q.i', 'q.o > sw.i', 'merge.o > out.i'], { X: 0, Y: 0 });
    const src = { kind: 'source', emit: 'dx in [0..N-1] && dy in [0..M-1]' };
    const r = { kind: 'instance', module: 'router', args: { X: 'x', Y: 'y' } };
    const nodes = { src: { ...src, for: XY }, r: { ...r, for: XY }, snk: { kind: 'sink', for: XY } };
    let model = { ...sheet(nodes, [], router), constants: { N: 4, M: 4 } };
    model = repeat(model, 'router', only(...Object.keys(parts)), { index: 'p', first: '0', last: '4' }).model;
    model = connect(model, 'router', 'sw.o0', 'merge.i0');
    model = setRouting(model, 'router', 'sw', 'dx < X ? 1 : dx > X ? 2 : dy < Y ? 3 : dy > Y ? 4 : 0');
    model = connect(connect(model, 'main', 'src.o', 'r.in'), 'main', 'r.out', 'snk.i');
    for (const wanted of ['Previous x', 'Next x', 'Previous y', 'Next y']) {
      const pattern = [...patternsFor(model, 'main', 'r.out', 'r.in')].find(
        ({ title, isLikely }) => isLikely && title === wanted,
      );
      model = applyPattern(model, 'main', pattern);
    }
    for (const [k, facing] of [...'2143'].entries())
      model = setSubscript(model, 'main', `c${k + 2}`, 'to', 'port', 0, facing);
    const [{ packets }] = transfersOf(designOf(model, { N: 3, M: 2 }), ['c1[2][1]'], 60);
    expect(new Set(packets.map(({ dx, dy }) => `${dx} ${dy}`))).toEqual(new Set(['2 1']));
  });

  test('a moved end keeps its pattern', () => {
    const queue = { kind: 'queue', for: I };
    const model = sheet({ a: queue, b: queue, c: queue });
    const previous = [...patternsFor(model, 'main', 'a.o', 'b.i')].find(({ title }) => title === 'Previous i');
    const moved = reconnect(applyPattern(model, 'main', previous), 'main', 'c0', 'a.o', 'c.i');
    expect(wiresOf(moved)).toEqual([`a[i].o > c[i-1].i | ${I} | i > 0`]);
  });
});

describe('other edits', () => {
  const crossbar = example('crossbar');

  test('a node that is put into a bus gets its copies, and dissolving it gives the bus back', () => {
    const added = addNode(crossbar, 'crossbar', { name: 'stage', kind: 'queue' }, [0, 0]).model;
    const spliced = splice(added, 'crossbar', 'stage', 'cross');
    expect(nodeOf(spliced, 'stage').for).toBe('i in [0..N-1], o in [0..M-1]');
    expect(errorsOf(spliced)).toEqual([]);
    expect(dissolve(spliced, 'crossbar', 'stage')).toEqual(crossbar);
    expect(() => dissolve(crossbar, 'crossbar', 'arb')).toThrow(/no one wire to keep/);
  });

  test('a bundle takes no queue', () => {
    const added = addNode(example('mesh'), 'mesh', blankNode('queue'), [0, 0]).model;
    expect(() => splice(added, 'mesh', 'q', 'row')).toThrow(/carries the bundle "link"/);
  });

  test("wires follow a node's condition, and stay through a change of a port count", () => {
    const some = setNodeCondition(crossbar, 'crossbar', 'route', 'i != 1');
    expect(some.modules[0].channels.map((channel) => channel.if)).toEqual([undefined, 'i != 1', 'i != 1', undefined]);
    expect(setNodeCondition(some, 'crossbar', 'route', '')).toEqual(crossbar);
    const fixed = setProperty(crossbar, 'crossbar', 'route', 'outputs', 4);
    const conditions = setRouting(fixed, 'crossbar', 'route', undefined);
    expect(traceOf(designOf(conditions), 30)).toEqual(traceOf(designOf(crossbar), 30));
  });
});
