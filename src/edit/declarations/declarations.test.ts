import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { chain, conformanceFile, designOf, loadModel, modelOf, moduleOf, traceOf } from '../../testing/models';
import { setTop } from '../top';
import { memberRanges, removeBundle, removeMember, renameBundle, renameMember } from './bundles';
import { addConstant, freeConstantName, removeConstant, renameConstant, shiftConstant } from './constants';
import { proposeType } from './inferredType';
import { removeType, renameType, takeType } from './types';
import { removeField, renameField, renameLabel } from './vocabulary';

const row = loadModel(conformanceFile('v2/credited-row.xmas.json'));
const crossbar = loadModel(conformanceFile('v2/crossbar.xmas.json'));
const trace = (model) => traceOf(designOf(model), 40);
/** The trace with one word in place of another. */
const traceWith = (model, old, name) => JSON.parse(JSON.stringify(trace(model)).replaceAll(old, name));
const version2 = (model, declarations) => ({ ...model, version: 2, ...declarations });

describe('constants', () => {
  test('a new name reaches formulas, types, bundles and settings', () => {
    const renamed = renameConstant({ ...row, expect: [{ set: { VCS: 3 } }] }, 'VCS', 'LANES');
    expect(JSON.stringify(renamed)).not.toContain('VCS');
    expect(renamed.expect[0].set).toEqual({ LANES: 3 });
    expect(Object.keys(renamed.constants)).toEqual(['STAGES', 'LANES']);
    expect(trace(renamed)).toEqual(trace(row));
  });

  test.each([
    ['slots', /parameter/],
    ['v', /index/],
    ['k', /index/],
    ['vc', /field/],
    ['n', /field/],
    ['STAGES', /already/],
    ['in', /keyword/],
  ])('VCS cannot become %s', (name, reason) => {
    expect(() => renameConstant(row, 'VCS', name)).toThrow(reason);
  });

  test('a parameter that hides a constant keeps its name and its setting', () => {
    const hidden = chain([{ kind: 'source' }, { kind: 'queue', size: 'N' }, { kind: 'sink' }], { N: 2 });
    const renamed = renameConstant(version2(hidden, { constants: { N: 5 }, expect: [{ set: { N: 3 } }] }), 'N', 'M');
    expect(renamed.modules).toBe(hidden.modules);
    expect(renamed.expect[0].set).toEqual({ N: 3, M: 3 });
  });

  test('a bound that is typed first can be declared afterwards, and a field cannot', () => {
    const model = chain([{ kind: 'source', emit: 'dst in [0..N-1]' }, { kind: 'sink' }]);
    expect(freeConstantName(model)).toBe('N');
    expect(compile(addConstant(model, 'N', 4)).problems).toEqual([]);
    expect(() => addConstant(model, 'dst', 4)).toThrow(/field/);
  });

  test('they can be reordered, and deleted once nothing reads them', () => {
    expect(Object.keys(shiftConstant(crossbar, 'M', -1).constants)).toEqual(['M', 'N']);
    expect(() => removeConstant(crossbar, 'M')).toThrow(/"address" in "crossbar"/);
    expect(removeConstant(addConstant(crossbar, 'K', 1), 'K')).toEqual(crossbar);
  });
});

describe('types and bundles', () => {
  test('their new names reach ports and members, and they stay while in use', () => {
    const renamed = renameBundle(renameType(row, 'flit', 'word'), 'link', 'lane');
    expect(renamed.bundles.lane[0]).toEqual({ name: 'flit', type: 'word' });
    expect(trace(renamed)).toEqual(trace(row));
    expect(() => removeType(renamed, 'word')).toThrow('"lane" in "sender", "lane" in "receiver" and the bundle "lane"');
    expect(() => removeBundle(renamed, 'lane')).toThrow(/"rx" in "hop"/);
    expect(() => removeMember(row, 'link', 1)).toThrow(/the channel "back" in "sender"/);
  });

  test("a member's new name reaches ends and paths, and nothing else of that name", () => {
    const waves = [{ channel: 'link[1]:credit[0]' }, { channel: 'hop[7].before:credit[1]' }, { channel: 'start:flit' }];
    const renamed = renameMember(
      { ...row, waves, expect: [{ transfers: { 'start:credit[1]': 3 } }] },
      'link',
      'credit',
      'free',
    );
    expect(renamed.waves.map(({ channel }) => channel)).toEqual([
      'link[1]:free[0]',
      'hop[7].before:free[1]',
      'start:flit',
    ]);
    expect(renamed.expect[0].transfers).toEqual({ 'start:free[1]': 3 });
    expect(trace(renamed)).toEqual(traceWith(row, ':credit[', ':free['));
  });

  test('a member of a top port is followed in the scenario', () => {
    const forced = [{ cycle: 1, node: 'rx:flit', oracle: false }];
    const renamed = renameMember({ ...row, top: 'hop', scenario: { forced } }, 'link', 'flit', 'word');
    expect(renamed.scenario.forced[0].node).toBe('rx:word');
  });

  test.each([
    ['4', 'v in [0..3]'],
    ['N', 'v in [0..N-1]'],
    ['1 << N', 'v in [0..(1 << N)-1]'],
    ['c in [1..N]', 'c in [1..N]'],
    ['', undefined],
  ])('the copies "%s" of a member are %s', (text, ranges) => {
    expect(memberRanges(row, text)).toBe(ranges);
  });
});

describe('fields and labels', () => {
  const types = { request: { op: { labels: ['read', 'write'] }, n: { bits: 2 } } };
  const nodes = [
    { kind: 'source', type: 'request', emit: [{ op: 'read', n: 1 }] },
    { kind: 'function', apply: "op := op with {read: write, _: read}, n := (i0.n) + (op == 'read' ? 1 : 0)" },
    { kind: 'function', apply: 'read := op in {read} ? n : 0, drop n' },
    { kind: 'sink' },
  ];
  const model = version2(chain(nodes), { types, expect: [{ packets: { c0: [{ op: 'read', n: 1 }] } }] });

  test('a field is followed through reads, assignments, drops and packets', () => {
    const renamed = renameField(model, 'request', 'n', 'count');
    expect(renamed.remarks).toEqual([]);
    expect(renamed.model.modules[0].nodes[2].apply).toBe('read := op in {read} ? count : 0, drop count');
    expect(renamed.model.expect[0].packets.c0).toEqual([{ op: 'read', count: 1 }]);
    expect(trace(renamed.model)).toEqual(traceWith(model, '"n":', '"count":'));
  });

  test('a label is followed with and without quotes, and a field of that name stays', () => {
    const renamed = renameLabel(model, 'request', 'op', 'read', 'get it').model;
    expect(renamed.modules[0].nodes[2].apply).toBe("read := op in {'get it'} ? n : 0, drop n");
    expect(trace(renamed)).toEqual(traceWith(model, ':"read"', ':"get it"'));
  });

  test('what is left is named', () => {
    const shared = { ...model, types: { ...types, reply: { n: { bits: 2 } } } };
    const renamed = renameField(shared, 'request', 'n', 'count');
    expect(renamed.model.modules).toBe(shared.modules);
    expect(renamed.remarks[0]).toMatch(/"reply" has that field too, so "n" was left as it is in "n0" in "main"/);
    expect(renameField(model, 'request', 'n', 'read').remarks[0]).toMatch(/already a field "read"/);
    expect(removeField(model, 'request', 'n').remarks[0]).toMatch(/"n" is still used by "n0"/);
  });

  test.each(['VCS', 'v'])('a field cannot become %s', (name) => {
    expect(() => renameField(row, 'flit', 'vc', name)).toThrow(/constant|index/);
  });
});

describe('taking the inferred type', () => {
  const pipe = moduleOf('pipe', { in: { kind: 'input' }, q: { kind: 'queue' }, out: { kind: 'output' } }, [
    'in.o > q.i',
    'q.o > out.i',
  ]);
  function feeding(...emits) {
    const nodes = emits.flatMap((emit, k) => [
      [`src${k}`, { kind: 'source', emit }],
      [`p${k}`, { kind: 'instance', module: 'pipe' }],
      [`snk${k}`, { kind: 'sink' }],
    ]);
    const links = emits.flatMap((_, k) => [`src${k}.o > p${k}.in`, `p${k}.out > snk${k}.i`]);
    return modelOf(moduleOf('main', Object.fromEntries(nodes), links), pipe);
  }
  const taken = (model, module, node) => takeType(model, module, node, proposeType(model, module, node)).model;

  test('it unites the instances, is reused, and lets the module run alone', () => {
    const model = feeding([{ op: 'a', n: 5, d: 0 }], [{ op: 'b', n: 2, d: 255 }]);
    const typed = taken(taken(model, 'pipe', 'in'), 'pipe', 'out');
    expect(typed.types).toEqual({ in_packet: { d: { bits: 8 }, n: { max: 5 }, op: { labels: ['a', 'b'] } } });
    expect(trace(typed)).toEqual(trace(model));
    const alone = designOf(setTop(typed, 'pipe'));
    const { fields } = alone.types[alone.network.channelsByPath.get('c1')];
    expect(fields.map(({ name }) => name)).toEqual(['d', 'n', 'op']);
  });

  test('it unites the copies, and a bound follows the constant that explains it', () => {
    const source = { kind: 'source', for: 'i in [0..N-1]', emit: 'src == i && dst in [0..N*M-1] && fixed in [0..2]' };
    const main = moduleOf('main', { src: source, snk: { kind: 'sink', for: source.for } }, ['src[i].o > snk[i].i']);
    const channels = [{ ...main.channels[0], for: source.for }];
    const model = version2(modelOf({ ...main, channels }), { constants: { M: 3, N: 3 } });
    expect(proposeType(model, 'main', 'src').type).toEqual({
      dst: { max: 'M*N-1' },
      fixed: { max: 2 },
      src: { max: 'N-1' },
    });
  });

  test.each([
    [[[{ a: 1 }], [{ b: 1 }]], /Only some packets here have "a"/],
    [[[{ a: -1 }]], /"a" can be -1/],
    [[[{ a: 1 }], [{ a: 'x' }]], /"a"/],
    [[], /No packet comes here/],
  ])('%j fits no type', (emits, reason) => {
    expect(() => taken(feeding(...emits), 'pipe', 'in')).toThrow(reason);
  });
});
