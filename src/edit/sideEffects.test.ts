import { describe, expect, test } from 'vitest';
import { analyseSchedule } from '../performance/schedule';
import { Budget } from '../analysis/budget';
import { findModule } from '../model/model';
import { example } from '../testing/drawings';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { everythingIn, selectionOf } from './change';
import { connect, dissolve, renameChannel } from './channels';
import { copy } from './clipboard';
import { paste } from './paste';
import { insertSynchroniser, removeClock, renameClock } from './clocks';
import { elasticise } from './elasticise';
import { group } from './group';
import { inline } from './inline';
import { renameModule } from './modules';
import { removeParam, setArgument, setParam } from './parameters';
import { addNode, removeItems, renameNode, setProperty } from './nodes';
import { moveItems } from './placement';
import { applyReworks, insertNodes } from './rework';
import { sideEffects } from './sideEffects';
import { setTop } from './top';
import { restoreCut } from './uncut';
import { parseInteger } from './values';

const nodes = (...names) => selectionOf({ nodes: names });
const eager = { mode: 'eager' };
const nested = modelOf(
  moduleOf(
    'main',
    {
      src: { kind: 'source', ...eager },
      P: { kind: 'instance', module: 'pipe', args: { k: 3 } },
      Q: { kind: 'instance', module: 'pipe' },
      snk: { kind: 'sink', ...eager },
    },
    ['src.o > P.a', 'P.b > Q.a', 'Q.b > snk.i'],
  ),
  moduleOf('pipe', { a: { kind: 'input' }, b: { kind: 'output' }, q: { kind: 'queue' } }, ['a.o > q.i', 'q.o > b.i'], {
    k: 1,
  }),
);
const watched = {
  ...nested,
  waves: [{ channel: 'c0' }, { queue: 'P.q' }, { channel: 'Q.c1' }],
  scenario: { forced: [{ cycle: 2, node: 'snk', oracle: false }] },
};
const forked = modelOf(
  moduleOf(
    'main',
    { f: { kind: 'fork', outputs: 3, apply: ['', '', 'v := 1'] }, r: { kind: 'register' }, k: { kind: 'sink' } },
    ['f.o0 > r.i', 'f.o2 > k.i'],
  ),
);

describe('an edit says what else it did', () => {
  const told = (before, change) => sideEffects(before, change(before));

  test('nothing, if it did only what it shows', () => {
    const plain = [
      (model) => moveItems(model, 'main', nodes('P'), [10, 0]),
      (model) => renameNode(model, 'pipe', 'a', 'first'),
      (model) => renameNode(model, 'main', 'P', 'R'),
      (model) => renameChannel(model, 'main', 'c0', 'feed'),
      (model) => renameModule(model, 'main', 'system'),
      (model) => renameModule(model, 'pipe', 'stage'),
      (model) => removeItems(model, 'main', selectionOf({ channels: ['c1'] })),
      (model) => setArgument(model, 'main', 'P', 'k', undefined),
      (model) => group(model, 'main', nodes('P', 'Q')).model,
      (model) => inline(model, 'main', 'P').model,
      (model) => ({ ...model, waves: [], scenario: undefined }),
    ];
    expect(plain.map((change) => told(watched, change))).toEqual(plain.map(() => []));
  });

  test('wires, rows and forcings that go with what is deleted', () => {
    expect(told(watched, (model) => removeItems(model, 'pipe', nodes('a')))).toEqual([
      'In "main", this removes the wires "c0" and "c1".',
      'This removes 1 row of the waves.',
    ]);
    expect(told(watched, (model) => removeItems(model, 'main', nodes('snk')))).toEqual(['This removes 1 forcing.']);
    expect(told(watched, (model) => dissolve(model, 'pipe', 'q'))).toEqual(['This removes 2 rows of the waves.']);
  });

  test('wires and rewrites that go with a port', () => {
    expect(told(forked, (model) => setProperty(model, 'main', 'f', 'outputs', 2))).toEqual([
      'In "main", this removes the wire "c1".',
      'This removes the rewrites at the outputs that "f" lost.',
    ]);
  });

  test('expectations that are left without their subject', () => {
    const expecting = { ...nested, expect: [{ received: { snk: 1 }, transfers: { c0: 1 } }] };
    expect(told(expecting, (model) => removeItems(model, 'main', nodes('snk')))).toEqual([
      'Expectations still name "snk", and will fail.',
    ]);
    expect(told(expecting, (model) => setTop(model, 'pipe'))).toEqual([
      'The expectations will be checked on "pipe", and no longer on "main".',
    ]);
    // The model does not record which module they were written for, so the way back claims nothing either.
    expect(told(setTop(expecting, 'pipe'), (model) => setTop(model, 'main'))).toEqual([
      'The expectations will be checked on "main", and no longer on "pipe".',
    ]);
  });

  test('arguments and fields that a parameter takes away', () => {
    expect(told(nested, (model) => removeParam(model, 'pipe', 'k'))).toEqual(['This removes the argument "k" of "P".']);
    const reading = chain([{ kind: 'source' }, { kind: 'function', apply: 'v := k' }]);
    expect(told(reading, (model) => setParam(model, 'main', 'k', 2))).toEqual([
      'Expressions that read "k" will get this parameter, and no field of that name.',
    ]);
  });

  test('modes, unless the user set them', () => {
    expect(told(forked, elasticise)).toEqual(['The fork "f" will be eager.']);
    const set = setProperty(forked, 'main', 'f', 'mode', 'eager');
    expect(sideEffects(forked, set, { module: 'main', nodes: new Set(['f']) })).toEqual([]);

    const slow = chain([{ kind: 'source', ...eager }, { kind: 'queue' }, { kind: 'sink', mode: 'fair', rate: 0.5 }]);
    const { reworks } = analyseSchedule(slow, {}, new Budget());
    expect(told(slow, (model) => applyReworks(model, reworks))).toEqual(['The sink "n2" will be eager.']);
  });

  test('a module that is copied for one instance', () => {
    expect(told(nested, (model) => applyReworks(model, [{ change: 'P.a', to: { mode: 'dead' } }]))).toEqual([
      'The input "a" will be dead.',
      '"P" gets its own copy of "pipe", named "pipe2".',
    ]);
  });

  test('nodes that move to another clock', () => {
    const clocks = [
      { name: 'core', period: 2 },
      { name: 'io', period: 5 },
    ];
    const clocked = { ...chain([{ kind: 'source' }, { kind: 'sink', clock: 'io' }]), clocks };
    expect(told(clocked, (model) => removeClock(model, 'io'))).toEqual(['"n1" will inherit a clock in place of "io".']);
    expect(told(clocked, (model) => removeClock(model, 'core'))).toEqual([
      'Nodes without a clock of their own move from "core" to "io".',
    ]);
    expect(told(clocked, (model) => renameClock(model, 'core', 'cpu'))).toEqual([]);
  });

  test('random choices that follow a new path', () => {
    const random = chain([
      { kind: 'source', mode: 'fair' },
      { kind: 'sink', ...eager },
    ]);
    expect(told(random, (model) => renameNode(model, 'main', 'n0', 'cpu'))).toEqual([
      'Random choices follow a node\'s path, so "cpu" will draw other numbers.',
    ]);
    expect(told(random, (model) => group(model, 'main', nodes('n0')).model)).toHaveLength(1);
    expect(told(random, (model) => renameNode(model, 'main', 'n1', 'memory'))).toEqual([]);
  });
});

describe('pasting clocked nodes', () => {
  const gals = example('gals');
  const whole = copy(gals, gals.top, everythingIn(findModule(gals, gals.top)));
  const host = chain([{ kind: 'source', ...eager }, { kind: 'queue' }, { kind: 'sink', ...eager }]);
  const slow = {
    ...chain([{ kind: 'source' }, { kind: 'sink', clock: 'slow' }]),
    clocks: [
      { name: 'slow', period: 7 },
      { name: 'unused', period: 3 },
    ],
  };

  test('leaves the run of the other nodes alone', () => {
    const { model, remarks } = paste(host, 'main', whole, [0, 500]);
    const valids = (of) => traceOf(designOf(of), 12).map(({ channels }) => channels.c1.irdy);
    expect(valids(model)).toEqual(valids(host));
    expect(new Set(valids(host)).size).toBe(2);
    expect(model.clocks[0]).toEqual({ name: 'clock1', period: 1 });
    expect(remarks).toContain('All other nodes keep one cycle in each tick, on the new clock "clock1".');
  });

  test('keeps the copy in one domain, and brings only the clocks that it uses', () => {
    const { model } = paste({ ...host, clocks: [{ name: 'core', period: 2 }] }, 'main', slow, [0, 500]);
    expect(model.clocks.map(({ name }) => name)).toEqual(['core', 'slow']);
    expect(model.modules[0].nodes.slice(3).map(({ clock }) => clock)).toEqual(['slow', 'slow']);
  });

  test('says when a clock of the same name differs', () => {
    const { remarks } = paste({ ...host, clocks: [{ name: 'slow', period: 2 }] }, 'main', slow, [0, 500]);
    expect(remarks).toEqual(['Here the clock "slow" has period 2, and in the copy it had period 7.']);
  });

  test('changes no clock within one document', () => {
    const { model, remarks } = paste(gals, gals.top, whole, [0, 500]);
    expect(model.clocks).toBe(gals.clocks);
    expect(remarks).toEqual([]);
  });
});

test("ports that are cut and pasted back keep their order, and their instances' wires and rows", () => {
  const ports = nodes('a', 'q');
  const cut = removeItems(watched, 'pipe', ports);
  const pasted = paste(cut, 'pipe', copy(watched, 'pipe', ports), [0, 0]).model;
  const restored = restoreCut(cut, pasted, watched, 'pipe');
  expect(new Set(restored.modules[0].channels)).toEqual(new Set(watched.modules[0].channels));
  expect(restored.modules[1].nodes.map(({ name }) => name)).toEqual(['a', 'b', 'q']);
  expect(restored.waves).toEqual(watched.waves.slice(0, 2));
});

describe('a port that is cut and pasted back', () => {
  const port = nodes('a');
  const cut = removeItems(nested, 'pipe', port);
  const pastedInto = (before) => {
    const { model } = paste(before, 'pipe', copy(nested, 'pipe', port), [0, 0]);
    return findModule(restoreCut(before, model, nested, 'pipe'), 'pipe');
  };

  test('gets back its wire inside the module', () => {
    expect(new Set(pastedInto(cut).channels)).toEqual(new Set(findModule(nested, 'pipe').channels));
  });

  test('leaves the other end alone if that has been wired since', () => {
    const fed = addNode(cut, 'pipe', { name: 'src', kind: 'source' }, [0, 0]).model;
    const rewired = connect(fed, 'pipe', 'src.o', 'q.i');
    expect(pastedInto(rewired).channels).toEqual(findModule(rewired, 'pipe').channels);
  });
});

describe('another top module', () => {
  test('keeps the rows that lead into it, and never shows a namesake in their place', () => {
    const inner = setTop(watched, 'pipe');
    expect(inner.waves).toEqual([{ queue: 'q' }]);
    expect(sideEffects(watched, inner)[0]).toContain('This removes 2 rows of the waves and 1 forcing');
  });

  test('keeps all rows and forcings, if it holds the old top', () => {
    const bench = moduleOf('bench', { dut: { kind: 'instance', module: 'main' } }, []);
    const outer = setTop({ ...watched, modules: [...watched.modules, bench] }, 'bench');
    expect(outer.waves).toEqual([{ channel: 'dut.c0' }, { queue: 'dut.P.q' }, { channel: 'dut.Q.c1' }]);
    expect(outer.scenario.forced[0].node).toBe('dut.snk');
  });

  test('gets back what it had', () => {
    expect(setTop(setTop(watched, 'pipe'), 'main', watched)).toEqual(watched);
  });

  test('has automatic rows if none are left', () => {
    expect(setTop({ ...nested, waves: [{ channel: 'c2' }] }, 'pipe').waves).toBeUndefined();
  });
});

test('a channel gets one synchroniser', () => {
  const { model } = insertSynchroniser(nested, 'main', 'c0');
  expect(() => insertSynchroniser(model, 'main', 'c0')).toThrow('already has a synchroniser');
});

test("refusals are in the user's words", () => {
  expect(() => parseInteger('-1', 0)).toThrow('Type a number of at least 0.');
  const broken = modelOf(moduleOf('main', { k: { kind: 'sink' } }, ['gone.o > k.i']));
  expect(() => insertNodes(broken, 'main', 'c0', [{ name: 'rs', kind: 'queue' }])).toThrow('no such port');
});
