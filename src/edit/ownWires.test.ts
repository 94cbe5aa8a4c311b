// Nodes that share a name: how their wires are drawn, and edits of just one of them.
import { describe, expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { diffModels } from '../diff/diff';
import { channelsShown } from '../drawing/looks';
import { pinsOf } from '../drawing/pins';
import { drawSheet, wireCaption } from '../drawing/sheet';
import { unmarked, withoutMarks, withTwinsMarked } from '../elaborate/twins';
import { writeDot } from '../export/dot';
import { writeSvg } from '../export/svg/diagram';
import { openModel } from '../file/open';
import { writeGarland } from '../file/write';
import { example } from '../testing/drawings';
import { designOf, moduleOf, traceOf } from '../testing/models';
import { wiresAt } from './arrays/terminals';
import { selectionOf } from './change';
import { bundlePorts } from './declarations/bundlePorts';
import { unbundlePort } from './declarations/unbundle';
import { inline } from './inline';
import { reconnect } from './libraries/reconnect';
import { removeItems, renameNode, setProperty, withNode } from './nodes';
import { readPath } from './pathSteps';
import { sideEffects } from './sideEffects';
import { makeUnique } from './unique';

const TWIN = '\u2063';
const reopened = (model) => withTwinsMarked(openModel('saved', Buffer.from(writeGarland(model))).model);
const sheetOf = (model) => drawSheet(model, model.modules[0]);
const trace = (model) => traceOf(designOf(model), 30);
const endsOf = (model) => [...sheetOf(model).wires.values()].map(({ channel }) => `${channel.from} ${channel.to}`);
const modelOf = (nodes, channels, constants) =>
  withTwinsMarked({ format: 'garland', version: 2, top: 'm', constants, modules: [{ name: 'm', nodes, channels }] });

const mesh = example('mesh');
const unique = makeUnique(mesh, 'mesh', 'r', [1, 1]).model;

/** As `size` leaves a row: one queue is larger than the rest. */
const ROW = modelOf(
  [
    { name: 's', kind: 'source', for: 'i in [0..N-1]', at: [0, 0] },
    { name: 'q', kind: 'queue', for: 'i in [0..N-1]', if: '!(i == 2)', at: [200, 0] },
    { name: 'q', kind: 'queue', for: 'i in [0..N-1]', if: 'i == 2', size: 5, at: [200, 120] },
    { name: 'k', kind: 'sink', for: 'i in [0..N-1]', at: [400, 0] },
  ],
  [
    { name: 'a', for: 'i in [0..N-1]', from: 's[i].o', to: 'q[i].i' },
    { name: 'b', for: 'i in [0..N-1]', from: 'q[i].o', to: 'k[i].i' },
  ],
  { N: 4 },
);

describe('a wire that serves namesakes', () => {
  test('has a branch to each, which shows the copies that take it', () => {
    const { wires, scope } = sheetOf(ROW);
    const channels = [...wires.values()].map(({ channel }) => channel);
    expect(endsOf(ROW)).toEqual(['s.o q.i', `s.o q${TWIN}.i`, 'q.o k.i', `q${TWIN}.o k.i`]);
    expect(channels.map(wireCaption)).toEqual(['a ×3', '', 'b ×3', '']);
    const shownFor = (i) => channels.flatMap((channel) => channelsShown(channel, scope, new Map([['i', i]])));
    expect(shownFor(0n)).toEqual(['a[0]', 'a[2]', 'b[0]', 'b[2]']);
    expect(shownFor(2n)).toEqual(['a[2]', 'b[2]']);
  });

  test('has its own name on each branch of a figure', () => {
    for (const figure of [writeSvg(ROW), writeDot(ROW)]) {
      expect(figure).toContain('a ×3');
      expect(figure).toContain('a[2]');
      expect(figure).not.toContain('a.1');
    }
  });

  test('is listed at the ports of each', () => {
    const [host] = ROW.modules;
    const node = host.nodes[2];
    const names = pinsOf(ROW, host, node).map((pin) =>
      wiresAt(ROW, host, { node, pin }).map((wire) => wire.channel.name),
    );
    expect(names).toEqual([['a'], ['b']]);
  });

  test('leads to the one that is there, and is greyed to the one that is left out', () => {
    const nodes = [
      { name: 's', kind: 'source', at: [0, 0] },
      { name: 'x', kind: 'sink', if: 'FAST == 1', at: [200, 0] },
      { name: 'x', kind: 'sink', if: 'FAST == 0', at: [200, 100] },
    ];
    const { wires } = sheetOf(modelOf(nodes, [{ name: 'c', from: 's.o', to: 'x.i' }], { FAST: 0 }));
    expect([...wires.values()].map(({ channel }) => [channel.to, channel.look.isLeftOut])).toEqual([
      [`x${TWIN}.i`, false],
      ['x.i', true],
    ]);
  });

  test.each([
    [`q${TWIN}`, ['a[0]', 'a[1]', 'a[3]', 'b[0]', 'b[1]', 'b[3]']],
    ['q', ['a[2]', 'b[2]']],
  ])('keeps the copies of the other when one is deleted (%#)', (name, left) => {
    const model = removeItems(ROW, 'm', selectionOf({ nodes: [name] }));
    const { channels } = compile(model).network.top.module;
    expect(channels.map((channel) => channel.name)).toEqual(left);
  });
});

describe('a copy that was made unique', () => {
  const renamed = renameNode(renameNode(unique, 'router2', 'east', 'right'), 'router', 'west', 'left');

  test('can have its ports renamed, as can the rest of its array', () => {
    const again = renameNode(renameNode(reopened(renamed), 'router2', 'right', 'east'), 'router2', 'east', 'onward');
    const moving = (model) =>
      compile(model)
        .network.top.module.channels.map(({ name }) => name)
        .sort();
    for (const model of [renamed, reopened(renamed), again]) {
      expect(compile(model).problems).toEqual([]);
      expect(moving(model)).toEqual(moving(mesh));
    }
    expect(trace(renamed)).toEqual(trace(mesh));
    const { channels } = compile(renamed).network.top.module;
    expect(channels.find(({ name }) => name === 'row[1][1]:ahead')).toMatchObject({
      from: 'r[1][1].right:ahead',
      to: 'r[2][1].left:ahead',
    });
  });

  test('keeps its place and its wires in a grid', () => {
    const grid = (model) => {
      const { nodes, wires } = sheetOf(withNode(model, 'mesh', 'r', () => ({ unfolded: true })));
      return {
        places: Object.fromEntries([...nodes].map(([name, { node }]) => [unmarked(name), node.at])),
        paths: Object.fromEntries([...wires].map(([name, { path }]) => [unmarked(name), path])),
      };
    };
    const withOwnCore = makeUnique(unique, 'mesh', 'core', [0, 1]).model;
    for (const model of [unique, renamed, reopened(renamed), withOwnCore]) expect(grid(model)).toEqual(grid(mesh));
  });
});

describe('an edit of one station of a ring', () => {
  const station = moduleOf(
    'station',
    { in: { kind: 'input' }, q: { kind: 'queue', init: 1 }, out: { kind: 'output' } },
    ['in.o > q.i', 'q.o > out.i'],
  );
  const each = { for: 'i in [0..N-1]' };
  const top = modelOf(
    [{ name: 's', kind: 'instance', module: 'station', ...each, at: [0, 0] }],
    [{ name: 'c', ...each, from: 's[i].out', to: 's[(i+1) % N].in' }],
    { N: 4 },
  );
  const plain = { ...top, modules: [...top.modules, station], waves: [{ queue: 's[1].q' }, { queue: 's[2].q' }] };
  const ring = makeUnique(plain, 'm', 's', [2]).model;
  const links = (model) =>
    compile(model)
      .network.top.module.channels.map(({ name, from, to }) => `${name} ${from} ${to}`)
      .sort();
  const problems = (model) => compile(reopened(model)).problems;

  test.each(['station', 'station2'])('bundles the ports of %s, and takes them apart again', (module) => {
    const { model, selection } = bundlePorts(ring, module, new Set(['in', 'out']));
    expect(problems(model)).toEqual([]);
    expect(links(model)).toContain(
      'c[1] ' + (module === 'station' ? 's[1].link:out s[2].in' : 's[1].out s[2].link:in'),
    );
    expect(problems(unbundlePort(reopened(model), module, [...selection.nodes][0]).model)).toEqual([]);
  });

  test('takes a bundle port apart in a mesh', () => {
    expect(problems(unbundlePort(unique, 'router2', 'east').model)).toEqual([]);
  });

  test('renames it alone, and its paths follow', () => {
    const model = renameNode(ring, 'm', `s${TWIN}`, 'bridge');
    expect(links(model)).toEqual([
      'c[0] s[0].out s[1].in',
      'c[1] s[1].out bridge[2].in',
      'c[2] bridge[2].out s[3].in',
      'c[3] s[3].out s[0].in',
    ]);
    expect(model.waves).toEqual([{ queue: 's[1].q' }, { queue: 'bridge[2].q' }]);
    expect(problems(model)).toEqual([]);
  });

  test.each([
    [[`s${TWIN}`], ['s[0].out s[1].in', 's[1].out q[2].i', 'q[2].o s[3].in', 's[3].out s[0].in']],
    [['s'], ['q[0].o q[1].i', 'q[1].o s[2].in', 's[2].out q[3].i', 'q[3].o q[0].i']],
    [
      ['s', `s${TWIN}`],
      ['q[0].o q[1].i', 'q[1].o q2[2].i', 'q2[2].o q[3].i', 'q[3].o q[0].i'],
    ],
  ])('inlines it, or the others, or both (%#)', (names, expected) => {
    const model = names.reduce((result, name) => inline(result, 'm', name).model, ring);
    expect(links(model)).toEqual(expected.map((ends, k) => `c[${k}] ${ends}`));
    expect(problems(model)).toEqual([]);
  });

  const WITHOUT_INPUT = ['c[0] s[0].out s[1].in', 'c[2] s[2].out s[3].in', 'c[3] s[3].out s[0].in'];

  test('deletes a port, or changes its module, and loses only that wire', () => {
    const deleted = removeItems(ring, 'station2', selectionOf({ nodes: ['in'] }));
    expect(links(deleted)).toEqual(WITHOUT_INPUT);
    const other = { ...ring, modules: [...ring.modules, { ...deleted.modules[2], name: 'other' }] };
    expect(links(setProperty(other, 'm', `s${TWIN}`, 'module', 'other'))).toEqual(WITHOUT_INPUT);
  });

  test('follows a new version of its module', () => {
    const updated = (edited) => {
      const before = withoutMarks(ring);
      const after = { ...before, modules: before.modules.with(2, edited.modules[2]) };
      return reconnect({ before, after, replaced: new Set(['station2']), changes: diffModels(before, after) });
    };
    const renamed = updated(renameNode(ring, 'station2', 'in', 'entry'));
    expect(links(renamed.model)).toEqual(WITHOUT_INPUT.toSpliced(1, 0, 'c[1] s[1].out s[2].entry'));
    expect(renamed.losses).toEqual([]);
    const shorn = updated(removeItems(ring, 'station2', selectionOf({ nodes: ['in'] })));
    expect(links(shorn.model)).toEqual(WITHOUT_INPUT);
    expect(shorn.losses).toEqual([expect.stringContaining('kept only for the other nodes')]);
  });

  test('a path leads to the namesake that has the copy, even beyond the range', () => {
    const firstStep = (path) => readPath(ring, path, 'node')[0];
    expect(['s[1].q', 's[2].q', 's[9].q'].map((path) => firstStep(path).name)).toEqual(['s', `s${TWIN}`, 's']);
    expect(['s.q', 's[1][1].q'].map((path) => firstStep(path).module)).toEqual([undefined, undefined]);
  });
});

test('ports that share a name are renamed together, with a notice', () => {
  const model = modelOf(
    ['A == 0', 'A == 1'].map((condition) => ({ name: 'p', kind: 'input', if: condition })),
    [],
    { A: 0 },
  );
  expect(sideEffects(model, renameNode(model, 'm', 'p', 'west'))).toEqual([
    'All 2 nodes named "p" are now named "west".',
  ]);
});
