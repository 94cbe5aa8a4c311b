// Edits must carry rules, assertions on state and probes along, or say what they could not.
import { describe, expect, test } from 'vitest';
import { describeChanges } from '../../diff/words';
import { diffModels } from '../../diff/diff';
import { openModel } from '../../file/open';
import { writeGarland } from '../../file/write';
import { isMachine } from '../../model/machine';
import { emptyModel } from '../../model/model';
import { testModel } from '../../services/expectations';
import { dice, seeds } from '../../testing/dice';
import { conformanceFile, designOf, loadModel, modelOf, moduleOf, traceOf, transfersOf } from '../../testing/models';
import { randomMachines } from '../../testing/randomMachines';
import { setNodeRange } from '../arrays/rangeEdits';
import { repeat } from '../arrays/repeat';
import { unrepeat } from '../arrays/unrepeat';
import { EditError, everythingIn, moduleNamed, selectionOf, withModule } from '../change';
import { dissolve, renameChannel, splice } from '../channels';
import { copy } from '../clipboard';
import { paste } from '../paste';
import { bundlePorts } from '../declarations/bundlePorts';
import { removeMember, renameMember } from '../declarations/bundles';
import { addConstant, removeConstant, renameConstant } from '../declarations/constants';
import { unbundlePort } from '../declarations/unbundle';
import { renameField, renameLabel } from '../declarations/vocabulary';
import { group } from '../group';
import { inline } from '../inline';
import { copyFromLibrary } from '../libraries/place';
import { planUpdate } from '../libraries/update';
import { importModule, sameBehaviour } from '../modules';
import { addNode, blankNode, removeItems, renameNode, withNode } from '../nodes';
import { removeParam, renameParam } from '../parameters';
import { sideEffects } from '../sideEffects';
import { addProperty, assertionOn, removeProperty, renameProperty } from './lists';
import { followMachineRename } from './machineNames';
import { likelyKey, probeBetween } from './proposal';

const bursts = loadModel(conformanceFile('v2/bursts.xmas.json'));
const coherence = loadModel(conformanceFile('v2/coherence.xmas.json'));
const topOf = (model) => moduleNamed(model, model.top);
const nodes = (...names) => selectionOf({ nodes: names });
const stating = (model, lists, module = model.top) => withModule({ ...model, version: 2 }, module, () => lists);
const always = (model) => topOf(model).assert.map((assertion) => assertion.always);

const row = {
  ...modelOf(
    moduleOf(
      'main',
      { src: { kind: 'source' }, P: { kind: 'instance', module: 'pipe', args: { k: 3 } }, snk: { kind: 'sink' } },
      ['src.o > P.a', 'P.b > snk.i'],
    ),
    {
      ...moduleOf(
        'pipe',
        { a: { kind: 'input' }, q: { kind: 'queue' }, b: { kind: 'output' } },
        ['a.o > q.i', 'q.o > b.i'],
        { k: 2 },
      ),
      assert: [{ name: 'room', always: 'q.count < k' }],
      probes: [{ name: 'through', start: 'c0', end: 'c1', within: 'k' }],
    },
  ),
  version: 2,
};

describe('edits that only restructure', () => {
  /** Some checks hold and some fail, and expectations say which, by paths that must follow too. */
  const checked = {
    ...stating(bursts, {
      assert: [
        { name: 'limited', always: 'limit.open <= OPEN && limit.ar.count <= 2' },
        { name: 'short', for: 'm in [0..1]', always: 'memory[m].count < 2 || wait[1-m].count > OPEN' },
      ],
      probes: [
        ...topOf(bursts).probes,
        { name: 'serve', for: 'j in [0..1]', start: 'c0[j]', end: 'c2[j]', endWhen: 'last == 1', within: 'OPEN + 40' },
      ],
    }),
    waves: [{ channel: 'out' }, { queue: 'limit.ar' }, { machine: 'memory[1]' }, { probe: 'serve[1]' }],
    expect: [
      { cycles: 60, violates: ['short[0]'], probes: { read: { count: [5, 60] }, 'serve[1]': { count: [2, 60] } } },
    ],
  };
  const observed = (model) => {
    const design = designOf(model);
    const { probes, stateAssertions } = design.network;
    const ends = probes.map(({ start, end }) => JSON.stringify(transfersOf(design, [start.path, end.path], 60)));
    return [ends.sort(), stateAssertions.length, transfersOf(design, [model.waves[0].channel], 60), model.waves.length];
  };
  const editsOf = (d, model) => {
    const host = d.pick(model.modules.filter((module) => module.nodes.length > 0 && module.name !== 'unused'));
    const at = [model, host.name];
    const name = () => d.pick(['a', 'OPEN', 'count', 'state', 'start', 'two words']) + d.pick(['', '2']);
    const instances = host.nodes.filter(({ kind }) => kind === 'instance');
    return [
      () => group(...at, nodes(...host.nodes.filter(() => d.chance(0.5)).map((node) => node.name))).model,
      () => renameNode(...at, d.pick(host.nodes).name, name()),
      () => renameChannel(...at, d.pick(host.channels).name, name()),
      () => renameConstant(model, Object.keys(model.constants)[0], d.pick(['MOST', 'm', 'open', 'OPEN'])),
      () => (host.probes ? renameProperty(model, { module: host.name, list: 'probes', item: 0 }, name()) : model),
      () => (instances.length > 0 ? inline(...at, d.pick(instances).name).model : model),
    ];
  };

  test.each(seeds(6))('keep the run and the verdicts, seed %i', async (seed) => {
    const d = dice(seed);
    let model = checked;
    for (let step = 0; step < 14; step++) {
      const before = model;
      try {
        model = d.pick(editsOf(d, model))();
      } catch (error) {
        if (!(error instanceof EditError)) throw error;
      }
      expect(sideEffects(before, model)).toEqual([]);
    }
    const reopened = openModel('edited', Buffer.from(writeGarland(model))).model;
    expect(observed(reopened)).toEqual(observed(checked));
    expect((await testModel(reopened)).flatMap(({ failures }) => failures)).toEqual([]);
  });

  test.each(seeds(10))('random machines keep their trace in a module, and back out of it, seed %i', (seed) => {
    const { model } = randomMachines(seed);
    const top = topOf(model);
    const machines = nodes(...top.nodes.filter(isMachine).map(({ name }) => name));
    let edited = group(model, top.name, machines, 'inner').model;
    for (const param of Object.keys(moduleNamed(edited, 'inner').params ?? {}))
      edited = renameParam(edited, 'inner', param, `${param}_in`);
    for (const constant of Object.keys(model.constants ?? {}))
      edited = renameConstant(edited, constant, `${constant}_new`);
    const states = (each) => traceOf(designOf(each), 30).map((line) => line.machines);
    expect(states(inline(edited, top.name, 'inner').model)).toEqual(states(model));
  });

  test('a paste into a document whose names mean other things keeps the checks', () => {
    const other = { ...emptyModel(), version: 2, constants: { OPEN: 1, j: 5, len: 0, last: 0 } };
    const { model, remarks } = paste(other, 'main', copy(checked, 'bursts', everythingIn(topOf(checked))), [0, 0]);
    expect(observed({ ...model, waves: checked.waves })).toEqual(observed(checked));
    expect(always(model)[0]).toBe('limit.open <= OPEN_2 && limit.ar.count <= 2');
    expect(topOf(model).nodes.at(-1).rules[0].when).toBe('count < ar.len');
    expect(remarks.join(' ')).toContain('the probe "read"');
  });
});

test('a copy takes the properties that speak only of it, and a cut that is pasted back does not double them', () => {
  const copied = copy(coherence, 'coherence', nodes('cache'));
  expect(copy(coherence, 'coherence', nodes('home')).modules[0].assert).toBeUndefined();
  expect(topOf(paste(coherence, 'coherence', copied, [0, 0]).model).assert[1]).toMatchObject({
    name: 'one_writer2',
    always: "!(cache2[a].state == 'M' && cache2[b].state == 'M')",
  });
  const cut = removeItems(coherence, 'coherence', nodes('cache'));
  expect(sideEffects(coherence, cut)).toEqual([
    'In "coherence", the assertion "one_writer" still names "cache[a].state", which is gone.',
  ]);
  expect(topOf(paste(cut, 'coherence', copied, [0, 0]).model).assert).toEqual(topOf(coherence).assert);
});

test('a machine cannot be pasted where a constant has the name of its variable', () => {
  const other = { ...emptyModel(), version: 2, constants: { open: 1 } };
  expect(() => paste(other, 'main', copy(bursts, 'bursts', nodes('limit')), [0, 0])).toThrow(/its own "open"/);
  expect(() => paste({ ...other, constants: { id: 1 } }, 'main', bursts, [0, 0])).toThrow(/key of the probe "read"/);
  expect(() => addConstant(bursts, 'count', 1)).toThrow(/belongs to the machine "memory"/);
});

test('a name that a condition cannot hold is refused, and a probe takes it', () => {
  expect(() => renameNode(coherence, 'coherence', 'cache', 'L1 cache')).toThrow(/the assertion "one_writer"/);
  expect(topOf(renameChannel(bursts, 'bursts', 'ar', 'read address')).probes[0].start).toBe('read address');
});

test('parameters and constants are followed into properties, and are not removed from under them', () => {
  const renamed = moduleNamed(renameParam(row, 'pipe', 'k', 'q'), 'pipe');
  expect([renamed.assert[0].always, renamed.probes[0].within]).toEqual(['q.count < q', 'q']);
  expect(() => removeParam(row, 'pipe', 'k')).toThrow('"room" still uses "k".');
  expect(() => removeConstant(bursts, 'OPEN')).toThrow(/"limit"/);
});

test('inlining an array of instances gives each copy the properties of its module', () => {
  const expecting = { ...row, expect: [{ cycles: 9, probes: { 'P.through': { max: 1 } } }] };
  const repeated = repeat(expecting, 'main', everythingIn(topOf(row)), { index: 'i', first: '0', last: '1' }).model;
  const { model } = inline(repeated, 'main', 'P');
  expect(topOf(model).assert).toEqual([{ name: 'room', for: 'i in [0..1]', always: 'q[i].count < 3' }]);
  expect(topOf(model).probes).toEqual([
    { name: 'through', for: 'i in [0..1]', start: 'c0[i]', end: 'c1[i]', within: 3 },
  ]);
  expect(Object.keys(model.expect[0].probes)).toEqual(['through[0]']);
  expect(designOf(model).network.probes).toHaveLength(2);
});

test('properties repeat with their nodes, and stop with them', () => {
  const outer = stating(row, { assert: [{ name: 'far', always: 'P.q.count < 2' }] });
  const range = { index: 'i', first: '0', last: '2' };
  const { model, remarks } = repeat(outer, 'pipe', everythingIn(moduleNamed(row, 'pipe')), range);
  expect(moduleNamed(model, 'pipe').probes[0]).toMatchObject({ for: 'i in [0..2]', start: 'c0[i]', end: 'c1[i]' });
  expect(always(model)).toEqual(['P.q[0].count < 2']);
  expect(remarks).toContain('Only the first copy is watched by the assertion "far".');
  const back = unrepeat(model, 'pipe', everythingIn(moduleNamed(model, 'pipe'))).model;
  expect(back.modules.map(({ assert, probes }) => [assert, probes])).toEqual(
    outer.modules.map(({ assert, probes }) => [assert, probes]),
  );
});

test('properties go on covering an array whose range is changed', () => {
  const probed = stating(coherence, { probes: [{ name: 'op', for: 'c in [0..N-1]', start: 'op[c]', end: 'req[c]' }] });
  const wider = topOf(
    setNodeRange(probed, 'coherence', new Set(['cache', 'cpu']), 0, { index: 'k', first: '0', last: 'N' }),
  );
  expect([wider.assert[0].for, wider.probes[0].for]).toEqual(['a in [0..N], b in [a+1..N]', 'c in [0..N]']);
});

test('what cannot stop repeating is reported', () => {
  const { model } = unrepeat(coherence, 'coherence', nodes('cache', 'cpu'));
  expect(sideEffects(coherence, model).join(' ')).toMatch(/"one_writer" still names "cache\[\w\].state"/);
});

test("a node that is put into a probe's channel is reported", () => {
  const added = addNode(bursts, 'bursts', blankNode('queue'), [0, 0]).model;
  expect(sideEffects(bursts, splice(added, 'bursts', 'q', 'r'))).toEqual([
    'In "bursts", the probe "read" watches "r", which now ends at "q".',
  ]);
});

test('probes follow their channels into a bundle, through a new name of a member, and out again', () => {
  const sender = moduleOf(
    'sender',
    { s: { kind: 'source' }, t: { kind: 'sink' }, x_ask: { kind: 'output' }, x_reply: { kind: 'input' } },
    ['s.o > x_ask.i', 'x_reply.o > t.i'],
  );
  const echo = moduleOf('echo', { x_ask: { kind: 'input' }, q: { kind: 'queue' }, x_reply: { kind: 'output' } }, [
    'x_ask.o > q.i',
    'q.o > x_reply.i',
  ]);
  const instance = (module) => ({ kind: 'instance', module });
  const pair = moduleOf('pair', { S: instance('sender'), E: instance('echo') }, [
    'S.x_ask > E.x_ask',
    'E.x_reply > S.x_reply',
  ]);
  const plain = stating(
    modelOf(moduleOf('main', { p: instance('pair') }, []), pair, sender, echo),
    { probes: [{ name: 'trip', start: 'c0', end: 'c1' }] },
    'pair',
  );
  const ports = new Set(['x_ask', 'x_reply']);
  const bundled = bundlePorts(bundlePorts(plain, 'sender', ports).model, 'echo', ports).model;
  const renamed = renameMember(bundled, 'link', 'ask', 'request');
  const { probes, channels } = moduleNamed(renamed, 'pair');
  expect(probes[0].start).toMatch(/:request$/);
  expect(() => removeMember(renamed, 'link', 0)).toThrow(/the probe "trip"/);
  expect(probeBetween(renamed, moduleNamed(renamed, 'pair'), [channels[0].name])).toEqual({
    ...probes[0],
    name: 'probe',
  });
  const seen = (model) => {
    const design = designOf(model);
    const [{ start, end }] = design.network.probes;
    return transfersOf(design, [start.path, end.path], 10);
  };
  for (const model of [renamed, unbundlePort(renamed, 'echo', 'x').model]) expect(seen(model)).toEqual(seen(plain));
});

test('a field is renamed in rules and probes, and a label that is also a state is left', () => {
  const typed = { ...bursts, types: { beat: { last: { max: 1 }, addr: { bits: 8 }, op: { labels: ['idle'] } } } };
  const { model } = renameField(renameField(typed, 'beat', 'last', 'final').model, 'beat', 'addr', 'a');
  expect(topOf(model).probes[0]).toMatchObject({ endWhen: 'final == 1', check: 'start.a == end.a' });
  expect(topOf(model).nodes.at(-2).rules[1].set).toBe('open := open - final');
  expect(topOf(model).nodes.at(-1).rules[0].send).toEqual({ r: 'final := 0' });
  expect(() => renameField(typed, 'beat', 'last', 'open')).toThrow(/has a "open" of its own/);
  const states = { ...coherence, types: { t: { op: { labels: ['free'] } } } };
  expect(renameLabel(states, 't', 'op', 'free', 'idle').remarks[0]).toMatch(
    /^The machine "home" .* has that label too/,
  );
});

describe("a machine's own names", () => {
  const text =
    "(cache[0].state) in {M, 'I'} && home.state != 'M' && 'M' != cache[1].state && home.owner <= home.fwd.count";
  const model = {
    ...stating(coherence, { assert: [{ name: 'mixed', always: text }] }),
    waves: [{ queue: 'home.fwd' }],
  };
  const followed = (...how) => followMachineRename(model, model, 'coherence', ...how);

  test('a state is renamed only where it is compared with that machine', () => {
    expect(always(followed('cache', 'state', 'M', 'not shared'))).toEqual([
      "(cache[0].state) in {'not shared', 'I'} && home.state != 'M' && 'not shared' != cache[1].state && home.owner <= home.fwd.count",
    ]);
  });

  test('variables and outputs', () => {
    expect(always(followed('home', 'variable', 'owner', 'who'))[0]).toContain('home.who <= home.fwd.count');
    const output = followed('home', 'output', 'fwd', 'snoop');
    expect([always(output)[0].slice(-16), output.waves]).toEqual(['home.snoop.count', [{ queue: 'home.snoop' }]]);
  });

  test('a state that another machine shares in a comparison is reported', () => {
    const twins = withNode(coherence, 'coherence', 'home', () => ({ states: ['I', 'IM', 'M', 'MI', 'II'] }));
    const alike = stating(twins, { assert: [{ name: 'alike', always: 'home.state == cache[0].state' }] });
    const renamed = withNode(alike, 'coherence', 'home', () => ({ states: ['I', 'IM', 'X', 'MI', 'II'] }));
    expect(sideEffects(alike, renamed).join(' ')).toContain('the assertion "alike" compares the label');
  });

  test('a state that is gone is reported', () => {
    const fewer = withNode(coherence, 'coherence', 'cache', () => ({ states: ['I'] }));
    expect(sideEffects(coherence, fewer).join(' ')).toContain("compares the label 'M' with something that lacks it");
  });
});

test('modules that differ only in their properties are not the same', () => {
  const bare = removeProperty(row, { module: 'pipe', list: 'probes', item: 0 });
  expect(sameBehaviour(row, bare)).toBe(false);
  expect(importModule(bare, row, 'pipe').name).toBe('pipe2');
});

test("an update from a library follows a rename there, and leaves the new version's own paths", () => {
  const library = { name: 'parts', model: row };
  const placed = copyFromLibrary(emptyModel(), 'main', library, 'pipe');
  const used = stating(addNode(placed.model, 'main', placed.instance, [0, 0]).model, {
    assert: [{ name: 'far', always: 'pipe.q.count < 2' }],
  });
  const { model, losses } = planUpdate(used, ['pipe'], { ...library, model: renameNode(row, 'pipe', 'q', 'fifo') });
  expect([always(model), moduleNamed(model, 'pipe').assert[0].always, losses]).toEqual([
    ['pipe.fifo.count < 2'],
    'fifo.count < k',
    [],
  ]);
});

test('a new probe runs with the flow, and has a copy for each of two arrays in step', () => {
  expect(probeBetween(bursts, topOf(bursts), ['c2', 'c0'])).toEqual({
    name: 'probe',
    for: 'm in [0..1]',
    start: 'c0[m]',
    end: 'c2[m]',
  });
  expect(probeBetween(bursts, topOf(bursts), ['out', 'c0'])).toEqual({ name: 'probe', start: 'c0[0]', end: 'out' });
  const type = (...names) => ({ fields: names.map((name) => ({ name })) });
  expect([likelyKey(type('addr', 'id'), type('id', 'addr')), likelyKey(type('id', 'valid'), type('valid'))]).toEqual([
    'id',
    undefined,
  ]);
});

test('a new assertion on any machine or queue compiles', () => {
  for (const model of [bursts, coherence]) {
    const stateful = topOf(model).nodes.filter(({ kind }) => kind === 'machine' || kind === 'queue');
    const stated = stateful.reduce((result, node) => addProperty(result, model.top, assertionOn(node)).model, model);
    expect(designOf(stated).network.stateAssertions.length).toBeGreaterThan(stateful.length);
  }
});

test('a comparison shows a rename once, and not in the properties that follow it', () => {
  const renamed = renameConstant(renameNode(coherence, 'coherence', 'cache', 'l1'), 'N', 'CORES');
  expect(describeChanges(diffModels(coherence, renamed)).filter((line) => line.includes('~'))).toEqual([
    '    ~ constant N renamed to CORES',
    '    ~ machine cache renamed to l1 for k in [0..CORES-1]',
  ]);
});

describe('dissolving a node', () => {
  const probes = [{ name: 'whole', start: 'c0', end: 'P.c1' }];
  const model = stating(row, { probes });
  const dissolved = dissolve(model, 'pipe', 'q');

  test('moves a probe to the joined channel, and says so', () => {
    expect(topOf(dissolved).probes).toEqual([{ name: 'whole', start: 'c0', end: 'P.c0' }]);
    expect(sideEffects(model, dissolved).join(' ')).toContain('"whole" now ends at "P.c0", in place of "P.c1".');
  });

  test('leaves a probe across that node alone, which would pass without measuring anything', () => {
    expect(moduleNamed(dissolved, 'pipe').probes).toEqual(moduleNamed(row, 'pipe').probes);
    expect(sideEffects(model, dissolved).join(' ')).toContain('"through" still names "c1", which is gone.');
  });

  test('moves a probe on copies', () => {
    const range = 'k in [0..1]';
    const kinds = { s: 'source', p: 'queue', q: 'queue', t: 'sink' };
    const lanes = stating(row, {
      nodes: Object.entries(kinds).map(([name, kind]) => ({ name, kind, for: range })),
      channels: ['sp', 'pq', 'qt'].map((name) => ({
        name,
        for: range,
        from: `${name[0]}[k].o`,
        to: `${name[1]}[k].i`,
      })),
      probes: [{ name: 'lane', for: 'j in [0..1]', start: 'sp[j]', end: 'qt[j]' }],
    });
    expect(topOf(dissolve(lanes, 'main', 'q')).probes[0].end).toBe('pq[j]');
  });
});
