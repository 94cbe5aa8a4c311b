import { readFileSync } from 'node:fs';
import ELK from 'elkjs/lib/elk.bundled.js';
import { describe, expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { withoutMarks, withTwinsMarked } from '../elaborate/twins';
import { writeDot } from '../export/dot';
import { writeSvg } from '../export/svg/diagram';
import { writeGarland } from '../file/write';
import { placeMissing } from './arrange';
import { chosenCopy, countCopies, findCopy, instanceAtPath, neighbourCopy } from './copies';
import { channelsShown, withoutRoom, withRoom } from './looks';
import { pinAt, pinKey, pinsOf } from './pins';
import { overlap } from './plane';
import { boundsOf, drawSheet, wireCaption } from './sheet';
import { unfoldingRefusal } from './unfold';

const example = (name) => JSON.parse(readFileSync(`examples/${name}.xmas.json`, 'utf8'));
const values = (object) => new Map(Object.entries(object).map(([name, value]) => [name, BigInt(value)]));
const modelOf = (nodes, channels, rest = {}, modules = []) => ({
  format: 'garland',
  version: 2,
  top: 'main',
  modules: [{ name: 'main', nodes, channels }, ...modules],
  ...rest,
});

function mesh(constants, unfolded) {
  const model = { ...example('mesh'), constants };
  model.modules[0].nodes.find(({ name }) => name === 'r').unfolded = unfolded;
  return model;
}

const CROSSBAR = modelOf(
  [
    { name: 'src', kind: 'source', for: 'i in [0..N-1]', emit: 'dst in [0..M-1]' },
    { name: 'route', kind: 'switch', for: 'i in [0..N-1]', by: 'dst', outputs: 'M' },
    { name: 'arb', kind: 'merge', for: 'o in [0..M-1]', inputs: 3 },
    { name: 'snk', kind: 'sink', for: 'o in [0..M-1]' },
    { name: 'spare', kind: 'source', if: 'N > 9' },
  ],
  [
    { name: 'made', for: 'i in [0..N-1]', from: 'src[i].o', to: 'route[i].i' },
    { name: 'cross', for: 'i in [0..N-1], o in [0..M-1]', from: 'route[i].o[o]', to: 'arb[o].i[i]' },
    { name: 'leave', for: 'o in [0..M-1]', from: 'arb[o].o', to: 'snk[o].i' },
    { name: 'extra', if: 'N > 9', from: 'spare.o', to: 'arb[0].i2' },
  ],
  { constants: { N: 3, M: 4 } },
);

describe('pins', () => {
  const [main] = CROSSBAR.modules;

  test('numbered ports share one if a formula counts them or a wire picks them by subscript', () => {
    expect(pinsOf(CROSSBAR, main, main.nodes[1]).at(-1)).toEqual({ name: 'o', isInput: false, count: 'M' });
    expect(pinsOf(CROSSBAR, main, main.nodes[2])[0]).toEqual({ name: 'i', isInput: true, count: 3 });
    expect(pinsOf(CROSSBAR, undefined, main.nodes[2]).map(({ name }) => name)).toEqual(['i0', 'i1', 'i2', 'o']);
    expect(pinKey(pinAt(CROSSBAR, main, 'arb[0].i2'))).toBe('arb.i');
    expect(pinAt(CROSSBAR, main, 'arb[0].x')).toBeUndefined();
  });

  test('a model without positions is laid out, with counts, subscripts and what is left out', async () => {
    const model = await placeMissing(CROSSBAR, new ELK());
    const { nodes, wires } = drawSheet(model, model.modules[0]);
    const xs = ['src', 'route', 'arb', 'snk'].map((name) => nodes.get(name).node.at[0]);
    expect(xs).toEqual(xs.toSorted((a, b) => a - b));
    const captions = [...wires.values()].map(({ channel }) => wireCaption(channel));
    expect(captions).toEqual(['made ×3', 'cross ×12', 'leave ×4', 'extra if N > 9']);
    expect(wires.get('made').picks).toEqual([]);
    expect(wires.get('cross').picks.map(({ text }) => text)).toEqual(['[i].o[o]', '[o].i[i]']);
    expect(nodes.get('spare').node.look.isLeftOut).toBe(true);
    expect(wires.get('cross').path.at(-1)).not.toEqual(wires.get('extra').path.at(-1));
    for (const figure of [writeSvg(model), writeDot(model)]) {
      expect(figure).toContain('cross ×12');
      expect(figure).toContain('i in 0..N-1');
    }
  });

  test('every wire of the mesh is drawn, also a reverse member', () => {
    const model = mesh({ W: 3, H: 3 });
    for (const module of model.modules)
      expect([...drawSheet(model, module).wires.keys()]).toEqual(module.channels.map(({ name }) => name));
  });
});

describe('copies', () => {
  const pairs = { name: 'p', for: 'a in [0..N-1], b in [0..N-1]', if: 'a != b' };
  const scope = values({ N: 3 });

  test('are counted and chosen without being listed', () => {
    const huge = { name: 'q', for: 'k in [1..1000000000]' };
    expect(countCopies(huge, scope)).toBe(1e9);
    expect(chosenCopy(huge, scope, values({ k: 77 }))).toMatchObject({ suffix: '[77]', isExact: true });
    expect(countCopies(pairs, scope)).toBe(6);
    expect(countCopies({ name: 't', for: 'a in [0..N-1], b in [a..N-1]' }, scope)).toBe(6);
    expect(countCopies({ name: 'bad', for: 'k in [0..' }, scope)).toBeUndefined();
  });

  test('a choice that an array lacks gives the nearest, and stepping skips it', () => {
    expect(chosenCopy(pairs, scope, values({ a: 2, b: 2 }))).toMatchObject({ suffix: '[1][2]', isExact: false });
    expect(neighbourCopy(pairs, scope, values({ a: 1, b: 0 }), 1)).toEqual(values({ a: 1, b: 2 }));
    expect(neighbourCopy(pairs, scope, values({ a: 0, b: 1 }), -1)).toEqual(values({ a: 2, b: 1 }));
  });

  test('each name in a compiled model leads back to the item that expansion made it from', () => {
    const model = mesh({ W: 3, H: 2 });
    const pending = [compile(model).network.top];
    for (const instance of pending) {
      const { module, scope } = instanceAtPath(model, instance.path);
      expect(scope).toEqual(instance.scope);
      for (const [name, { drawn, indices, member }] of instance.expanded.channelSources)
        expect(findCopy(module.channels, name, scope)).toMatchObject({ item: drawn, indices, member: member?.name });
      pending.push(...[...instance.parts.values()].filter((part) => typeof part !== 'number'));
    }
    expect(pending).toHaveLength(13);
    expect(instanceAtPath(model, 'r[0][2]')).toBeUndefined();
  });
});

describe('twins', () => {
  const model = modelOf(
    [
      { name: 's', kind: 'source', at: [0, 0] },
      { name: 'x', kind: 'sink', if: 'FAST == 1', at: [200, 0] },
      { name: 'x', kind: 'sink', if: 'FAST == 0', mode: 'fair', at: [200, 100] },
    ],
    [
      { name: 'c', if: 'FAST == 1', from: 's.o', to: 'x.i' },
      { name: 'c', if: 'FAST == 0', from: 's.o', to: 'x.i' },
    ],
    { constants: { FAST: 0 } },
  );

  test('are drawn apart, each with its own wire, and their marks reach no file', () => {
    const marked = withTwinsMarked(model);
    const { nodes, wires, scope } = drawSheet(marked, marked.modules[0]);
    expect(nodes.size).toBe(3);
    expect([...wires.values()].map(({ path }) => path.at(-1)[1])).toEqual([0, 100]);
    expect([...wires.values()].map(({ channel }) => channelsShown(channel, scope, new Map()))).toEqual([[], ['c']]);
    expect(findCopy(marked.modules[0].nodes, 'x', scope).item.mode).toBe('fair');
    const edited = { ...marked };
    expect(withoutMarks(edited)).toEqual(model);
    expect(writeGarland(edited)).toBe(writeGarland(model));
    expect(compile(edited).problems).toEqual([]);
    expect(writeSvg(edited) + writeDot(edited)).not.toContain('\u2063');
  });
});

describe('unfolding', () => {
  test('a mesh becomes a grid with straight links between the copies that expansion joins', () => {
    const model = mesh({ W: 4, H: 3 }, true);
    const { nodes, wires, scope } = drawSheet(model, model.modules[0]);
    expect(nodes.size).toBe(24);
    const boxes = [...nodes.values()].map(boundsOf);
    expect(boxes.filter((box) => boxes.some((other) => other !== box && overlap(box, other)))).toEqual([]);
    const { channels } = compile(model).network.top.module;
    const shown = [...wires.values()].flatMap(({ channel }) => channelsShown(channel, scope, new Map()));
    expect(shown.sort()).toEqual(channels.map(({ name }) => name).sort());
    for (const [name, { channel, path }] of wires) {
      const ahead = channels.find((plain) => plain.name === `${name}:ahead`);
      expect([`${channel.from}:ahead`, `${channel.to}:ahead`]).toEqual([ahead.from, ahead.to]);
      if (!name.startsWith('local')) expect(path).toHaveLength(2);
    }
  });

  test('a ring becomes a row, and what lies beyond it makes room', () => {
    const station = {
      name: 'station',
      nodes: ['input', 'output'].map((kind) => ({ name: kind, kind })),
      channels: [],
    };
    const model = modelOf(
      [
        { name: 's', kind: 'instance', module: 'station', for: 'k in [0..4]', unfolded: true, at: [0, 0] },
        { name: 'q', kind: 'queue', at: [200, 0] },
      ],
      [{ name: 'ring', for: 'k in [0..4]', from: 's[k].output', to: 's[(k+1)%5].input' }],
      {},
      [station],
    );
    const { nodes, wires, shown } = drawSheet(model, model.modules[0]);
    expect([...wires.values()].map(({ path }) => path.length > 2)).toEqual([false, false, false, false, true]);
    const { at } = nodes.get('q').node;
    expect(at[0]).toBeGreaterThan(nodes.get('s[4]').node.at[0] + 100);
    expect(withRoom([200, 0], shown.rooms)).toEqual(at);
    expect(withoutRoom(at, shown.rooms)).toEqual([200, 0]);
  });

  test('an array that is too large stays folded', () => {
    const model = mesh({ W: 20, H: 20 }, true);
    const [top] = model.modules;
    const { nodes, scope } = drawSheet(model, top);
    expect([...nodes.keys()]).toEqual(['core', 'r']);
    expect(unfoldingRefusal(model, top, top.nodes[1], scope)).toMatch(/400 copies, and at most 256/);
  });
});
