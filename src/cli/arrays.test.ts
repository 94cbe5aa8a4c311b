// The commands on models with arrays, bundles and open ports.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';

const MESH = [fromRoot('examples/mesh.xmas.json'), '--set', 'W=2', '--set', 'H=1'];

test('no report of a mesh counts its open ports', () => {
  const { json } = workspace();
  const ends = ['core[0][0].snk', 'core[1][0].snk'];
  expect(json('check', ...MESH)).toEqual({ status: 0, primitives: 2 * (15 + 2), problems: [] });
  expect(Object.keys(json('sim', ...MESH, '--cycles', '50').sinks)).toEqual(ends);
  expect(json('sim', ...MESH, '--cycles', '500', '--coverage').coverage.neverTransferred).toEqual([]);
  const { types, warnings } = json('types', ...MESH);
  expect([Object.keys(types), warnings]).toEqual([ends.map((sink) => `${sink}.i`), []]);
  expect(json('routes', ...MESH)).toMatchObject({ status: 0, routes: 4, failed: 0, unaddressed: [] });
  expect(json('verify', ...MESH, '--channel', 'row')).toMatchObject({
    deadlock: 'free',
    watched: ['row[0][0]:ahead', 'row[0][0]:back'],
    warnings: [],
  });
  expect(json('throughput', ...MESH, '--channel', 'row').error).toContain('stands for 2 channels');
});

test('a sweep runs over a constant', () => {
  const crossbar = fromRoot('examples/crossbar.xmas.json');
  const options = ['--rates', '1', '--param', 'M=1,2', '--cycles', '2000', '--set', 'N=2', '--jobs', '1'];
  const { points } = workspace().json('sweep', crossbar, ...options);
  // Two saturated inputs share one output, or lose a quarter of their cycles to each other at two.
  expect(points.map(({ accepted }) => accepted)).toEqual([expect.closeTo(0.5, 2), expect.closeTo(0.75, 1)]);
});

/** N lanes, each with a short way that is too small beside a long one. The short queue of lane 1 is large enough. */
function lanes() {
  const each = { for: 'k in [0..N-1]' };
  const node = (name, kind, more = {}) => ({ name, kind, ...each, ...more });
  const wire = (name, from, to) => ({ name, ...each, from: from.replace('.', '[k].'), to: to.replace('.', '[k].') });
  const nodes = [
    node('src', 'source', { emit: [{ v: 1 }, { v: 2 }, { v: 3 }] }),
    node('A', 'fork', { mode: 'eager' }),
    node('f', 'function', { apply: 'v := v + k', logicDelay: 3 }),
    node('g', 'function', { apply: 'v := 2 * v', logicDelay: 3 }),
    ...['a', 'b', 'c'].map((name) => node(name, 'queue')),
    node('short', 'queue', { size: 'k == 1 ? 4 : 2' }),
    node('B', 'join', { apply: 'v := v + i1.v' }),
    node('snk', 'sink'),
  ];
  const links = ['src.o A.i', 'A.o0 f.i', 'f.o g.i', 'g.o a.i', 'a.o b.i', 'b.o c.i', 'c.o B.i0', 'A.o1 short.i'];
  const channels = [...links, 'short.o B.i1', 'B.o snk.i'].map((link, k) => wire(`w${k}`, ...link.split(' ')));
  return {
    format: 'garland',
    version: 2,
    constants: { N: 2 },
    top: 'top',
    modules: [{ name: 'top', nodes, channels }],
  };
}

test('size changes just the copies that need it, and writes the constants that were set', () => {
  const { json, path } = workspace({ lanes: lanes() });
  const { slots } = json('size', 'lanes', '--set', 'N=3', '-o', 'out');
  expect(slots).toEqual({ 'short[0]': 2, 'short[2]': 2 });
  expect(JSON.parse(readFileSync(path('out'), 'utf8')).constants).toEqual({ N: 3 });
  expect(json('size', 'out')).toMatchObject({ added: 0, throughput: '1/1' });
});

test.each([['retime'], ['schedule'], ['size', '--buffers'], ['pipeline', '--channel', 'w2']])(
  '%s keeps the streams of an array',
  (...command) => {
    const { json } = workspace({ lanes: lanes() });
    expect(json(...command, 'lanes', '-o', 'out').status).toBe(0);
    const { flows, streams } = json('compare', 'lanes', 'out', '--packets', '50');
    expect([flows, Object.keys(streams)]).toEqual(['same', ['snk[0]', 'snk[1]']]);
  },
);

test('types are found at a whole bundle port, and at a numbered port as a channel writes it', () => {
  const { json } = workspace();
  const at = (file, port) => Object.keys(json('types', ...file, '--at', port).types);
  expect(at(MESH, 'r[0][0].east')).toEqual(['r[0][0].east:ahead', 'r[0][0].east:back']);
  expect(at([fromRoot('examples/crossbar.xmas.json')], 'route[0].o[1]')).toEqual(['route[0].o[1]']);
  expect(json('types', ...MESH, '--at', 'r[0][0].eas').error).toContain('There is no port or channel');
});
