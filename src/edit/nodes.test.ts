import { describe, expect, test } from 'vitest';
import { findNode } from '../model/model';
import { deepFreeze, example } from '../testing/drawings';
import { chain, modelOf, moduleOf } from '../testing/models';
import { EditError, selectionOf } from './change';
import { connect, dissolve, reconnect, setBends, splice } from './channels';
import { group } from './group';
import { addModule, removeModule, renameModule, sameBehaviour } from './modules';
import { removeParam, renameParam } from './parameters';
import { setArgument, setParam } from './parameters';
import { setTop } from './top';
import { addNode, blankInstance, blankNode, removeCondition, removeItems, renameNode, setProperty } from './nodes';
import { addNote, moveItems, turnNodes } from './placement';

const links = (model, k = 0) => model.modules[k].channels.map(({ from, to }) => `${from} > ${to}`);
const [source, sink, queue] = [{ kind: 'source' }, { kind: 'sink' }, { kind: 'queue' }];
const around = (node, wires) =>
  deepFreeze(modelOf(moduleOf('main', { a: source, b: source, n: node, x: sink, y: sink, z: sink }, wires)));

test('a default mode is written down only where a rate is kept for another one', () => {
  const eager = (node) => setProperty(around(node, []), 'main', 'n', 'mode', 'eager').modules[0].nodes[2];
  expect(eager({ ...sink, mode: 'fair' })).toEqual({ name: 'n', ...sink });
  expect(eager({ ...sink, mode: 'fair', rate: 0.3 })).toEqual({ name: 'n', ...sink, mode: 'eager', rate: 0.3 });
});

describe('changing the number of ports', () => {
  test.each([
    ['fork', 'outputs', ['a.o > n.i', 'n.o0 > x.i', 'n.o1 > y.i']],
    ['join', 'inputs', ['n.o > x.i', 'a.o > n.i0', 'b.o > n.i1']],
    ['merge', 'inputs', ['n.o > x.i', 'a.o > n.i0', 'b.o > n.i1']],
  ])('of a %s keeps the wires of the ports that remain', (kind, property, wires) => {
    const model = around({ kind }, wires);
    expect(links(setProperty(model, 'main', 'n', property, 3))).toEqual(wires);
    expect(links(setProperty(model, 'main', 'n', property, 1))).toEqual(wires.slice(0, 2));
  });

  test('of a fork keeps one rewrite for each output', () => {
    const model = around({ kind: 'fork', apply: ['', 'drop *'] }, []);
    const applyWith = (outputs) => findNode(setProperty(model, 'main', 'n', 'outputs', outputs).modules[0], 'n').apply;
    expect([applyWith(3), applyWith(1)]).toEqual([['', 'drop *', ''], undefined]);
  });

  test('of a switch keeps each wire with its condition, and the last with the rest', () => {
    const model = around({ kind: 'switch', when: ['v == 0', 'v == 1'] }, ['n.o0 > x.i', 'n.o1 > y.i', 'n.o2 > z.i']);
    const set = (when) => links(setProperty(model, 'main', 'n', 'when', when));
    expect(set(['v == 0', 'v == 1', 'v == 2'])).toEqual(['n.o0 > x.i', 'n.o1 > y.i', 'n.o3 > z.i']);
    expect(set(['v == 0'])).toEqual(['n.o0 > x.i', 'n.o1 > z.i']);
    expect(links(removeCondition(model, 'main', 'n', 'when', 0))).toEqual(['n.o0 > y.i', 'n.o1 > z.i']);
  });
});

describe("a module's ports", () => {
  const use = { kind: 'instance', module: 'm' };
  const model = deepFreeze(
    modelOf(
      moduleOf('main', { a: source, u: use, v: use, q: queue }, ['a.o > u.i', 'u.o > v.i', 'v.o > q.i']),
      moduleOf('m', { i: { kind: 'input' }, o: { kind: 'output' } }, ['i.o > o.i']),
      moduleOf('other', { w: use }, ['w.o > w.i']),
      moduleOf('mirror', { i: { kind: 'output' }, o: { kind: 'input' } }, []),
    ),
  );
  const everywhere = (edited) => [0, 1, 2].flatMap((k) => links(edited, k));

  test('are renamed at every instance, and nowhere else', () => {
    expect(everywhere(renameNode(model, 'm', 'i', 'вход'))).toEqual([
      ...['a.o > u.вход', 'u.o > v.вход', 'v.o > q.i'],
      ...['вход.o > o.i', 'w.o > w.вход'],
    ]);
  });

  test('take the wires at every instance with them', () => {
    expect(everywhere(removeItems(model, 'm', selectionOf({ nodes: ['i'] })))).toEqual(['v.o > q.i']);
  });

  test('lose their wires if another module has them the other way round', () => {
    expect(links(setProperty(model, 'main', 'u', 'module', 'mirror'))).toEqual(['v.o > q.i']);
  });
});

describe('wires', () => {
  const model = deepFreeze(
    setBends(chain([source, sink]), 'main', 'c0', [
      [10, 50],
      [90, 50],
    ]),
  );
  const withNew = (kind) => addNode(model, 'main', { ...blankNode(kind), name: 'x' }, [50, 50]).model;

  test.each([
    ['queue', 'i', 'o'],
    ['fork', 'i', 'o0'],
    ['merge', 'i0', 'o'],
  ])('splice in a %s between two bends, and dissolving it undoes that', (kind, input, output) => {
    const spliced = splice(withNew(kind), 'main', 'x', 'c0', 1);
    expect(spliced.modules[0].channels).toEqual([
      { name: 'c0', from: 'n0.o', to: `x.${input}`, via: [[10, 50]] },
      { name: 'c1', from: `x.${output}`, to: 'n1.i', via: [[90, 50]] },
    ]);
    expect(dissolve(spliced, 'main', 'x')).toEqual(model);
  });

  test('take no node that has only one side, or is wired already', () => {
    expect(() => splice(withNew('sink'), 'main', 'x', 'c0')).toThrow(EditError);
    expect(() => splice(connect(withNew('queue'), 'main', 'x.o', 'x.i'), 'main', 'x', 'c0')).toThrow(EditError);
  });

  test('go with a dissolved node that has nothing on its other side', () => {
    expect(links(dissolve(model, 'main', 'n1'))).toEqual([]);
  });

  test('keep their name and bends when either end moves', () => {
    const [old] = model.modules[0].channels;
    const moved = (from, to) => reconnect(withNew('queue'), 'main', 'c0', from, to).modules[0].channels;
    expect(moved('x.o', 'n1.i')).toEqual([{ ...old, from: 'x.o' }]);
    expect(moved('n0.o', 'x.i')).toEqual([{ ...old, to: 'x.i' }]);
    expect(reconnect(model, 'main', 'c0', 'n0.o', 'n1.i')).toBe(model);
  });

  test('do not move to a port that is taken, missing or the wrong way round', () => {
    const row = chain([source, queue, sink]);
    expect(() => reconnect(row, 'main', 'c0', 'n0.o', 'n2.i')).toThrow(/merge/);
    expect(() => reconnect(row, 'main', 'c0', 'n1.o', 'n1.i')).toThrow(/fork/);
    for (const to of ['n9.i', 'n1.x', 'n0.o'])
      expect(() => reconnect(row, 'main', 'c0', 'n0.o', to)).toThrow(EditError);
  });
});

describe('modules', () => {
  const model = example('two-agents');

  test('cannot contain themselves, or go while they are used', () => {
    expect(() => addNode(model, 'credit_counter', blankInstance('two_agents'), [0, 0])).toThrow(/contain itself/);
    expect(() => setProperty(model, 'agent', 'think', 'module', 'agent')).toThrow(/contain itself/);
    expect(() => removeModule(model, 'random_delay')).toThrow(/used in "agent"/);
    expect(() => setTop(model, 'missing')).toThrow(EditError);
  });

  test('do not come to contain themselves through an instance of a missing one', () => {
    const broken = chain([{ kind: 'instance', module: 'group' }]);
    expect(() => renameModule(broken, 'main', 'group')).toThrow(/contain itself/);
    expect(() => addModule(broken, { ...broken.modules[0], name: 'group' })).toThrow(/contain itself/);
    expect(group(broken, 'main', selectionOf({ nodes: ['n0'] })).model.modules[1].name).toBe('group2');
  });

  test('rename a parameter in expressions, arguments and expectations', () => {
    const renamed = renameParam(renameParam(model, 'agent', 'credits', 'c'), 'two_agents', 'k', 'slots');
    expect(findNode(renamed.modules[0], 'P').args).toEqual({ k: 'slots', c: 'credits' });
    expect(findNode(renamed.modules[1], 'cq_req').size).toBe('c');
    expect(renamed.expect[1].set).toEqual({ slots: 1, credits: 3 });
    expect(() => renameParam(model, 'agent', 'k', 'type')).toThrow(/already uses/);
    expect(() => removeParam(model, 'agent', 'k')).toThrow(/still uses/);
  });

  test('behave the same after a change of the drawing, and after no other', () => {
    const drawn = [
      moveItems(model, 'agent', selectionOf({ nodes: ['arb'] }), [10, 0]),
      turnNodes(model, 'agent', new Set(['arb']), 'vertical'),
      setBends(model, 'agent', 'c0', [[0, 0]]),
      addNote(model, 'agent', { text: 'note', at: [0, 0] }).model,
      { ...model, title: 'Other', waves: [] },
    ];
    const changed = [
      setProperty(model, 'agent', 'arb', 'policy', 'priority'),
      setParam(model, 'two_agents', 'k', 3),
      setArgument(model, 'two_agents', 'P', 'k', 3),
      renameNode(model, 'agent', 'ask', 'another stream'),
      removeItems(model, 'agent', selectionOf({ channels: ['c0'] })),
      setTop(model, 'agent'),
    ];
    for (const edited of drawn) expect([edited === model, sameBehaviour(model, edited)]).toEqual([false, true]);
    for (const edited of changed) expect(sameBehaviour(model, edited) || sameBehaviour(edited, model)).toBe(false);
  });
});
