import { describe, expect, test } from 'vitest';
import { writeGarland } from '../file/write';
import { openModel } from '../file/open';
import { checkExpectations } from '../sim/expectations';
import { chain, designOf } from '../testing/models';
import { setAssertions } from './assertions';
import { selectionOf } from './change';
import { dissolve, renameChannel, splice } from './channels';
import { copy } from './clipboard';
import { paste } from './paste';
import { group } from './group';
import { inline } from './inline';
import { sameBehaviour } from './modules';
import { removeParam, renameParam, setArgument } from './parameters';
import { addNode, blankNode, removeItems, renameNode } from './nodes';
import { clearForcings, force, forcedAt, setSeed, unforce } from './scenario';

const base = chain([{ kind: 'source', emit: [{ v: 1 }, { v: 5 }] }, { kind: 'queue' }, { kind: 'sink' }], { k: 3 });
const nodes = (...names) => selectionOf({ nodes: names });

describe('a scenario', () => {
  const edits = [
    (model) => force(model, 'n2', 4, { oracle: false }),
    (model) => force(model, 'n0', 4, { packet: { v: 5 } }),
    (model) => setSeed(model, 7),
    (model) => force(model, 'n0', 4, { oracle: true }),
    (model) => force(model, 'n2', 1, { oracle: false }),
  ];
  const forced = edits.reduce((model, edit) => edit(model), base);
  const paths = (model) => model.scenario.forced.map(({ node }) => node);

  test('is written a line for each forcing, whatever the order of the edits, and read back', () => {
    const text = writeGarland(forced);
    expect(text).toContain(`  "scenario": {
    "seed": 7,
    "forced": [
      { "cycle": 1, "node": "n2", "oracle": false },
      { "cycle": 4, "node": "n0", "oracle": true, "packet": { "v": 5 } },
      { "cycle": 4, "node": "n2", "oracle": false }
    ]
  }`);
    expect(writeGarland(edits.reduceRight((model, edit) => edit(model), base))).toBe(text);
    expect(openModel('a', Buffer.from(text)).model).toEqual(forced);
    expect(() => openModel('a', Buffer.from(text.replace('"oracle"', '"orcale"')))).toThrow('Did you mean "oracle"?');
  });

  test('is taken back piece by piece, and leaves nothing behind', () => {
    expect(forcedAt(unforce(forced, 'n0', 4, 'oracle'), 'n0', 4)).toEqual({ packet: { v: 5 } });
    expect(paths(unforce(forced, 'n0', 4))).toEqual(['n2', 'n2']);
    expect(paths(clearForcings(forced, 4))).toEqual(['n2']);
    expect(setSeed(clearForcings(forced), undefined)).toStrictEqual(base);
  });

  test('needs no new compilation, and an edit that changes nothing gives the same model', () => {
    expect(sameBehaviour(base, forced)).toBe(true);
    for (const edit of [...edits, (model) => unforce(model, 'n0', 9), (model) => clearForcings(model, 5)])
      expect(edit(forced)).toBe(forced);
    expect(renameNode(forced, 'main', 'n1', 'q').scenario).toBe(forced.scenario);
    expect(removeItems(forced, 'main', nodes('n1')).scenario).toBe(forced.scenario);
  });

  test('refuses what no file could hold', () => {
    expect(() => force(base, 'n0', -1, { oracle: true })).toThrow('whole number');
    expect(() => force(base, 'gone', 0, { oracle: true })).toThrow('no node');
    expect(() => force(base, 'n0', 0, { packet: { v: NaN } })).toThrow('not a number');
    expect(() => setSeed(base, 0.5)).toThrow('whole number');
  });

  test('follows a rename, a group and an inline, and forgets a deleted node', () => {
    const grouped = group(renameNode(forced, 'main', 'n2', 'end'), 'main', nodes('n1', 'end'), 'G').model;
    expect(paths(grouped)).toEqual(['G.end', 'n0', 'G.end']);
    expect(paths(inline(grouped, 'main', 'G').model)).toEqual(['end', 'n0', 'end']);
    expect(paths(removeItems(grouped, 'G', nodes('end')))).toEqual(['n0']);
  });
});

describe('assertions', () => {
  const asserted = setAssertions(setAssertions(base, 'main', 'c0', [{ maxWait: 'k - 1' }]), 'main', 'c1', [
    { carries: 'v < k' },
  ]);
  const meaning = (model) =>
    designOf(model)
      .network.assertions.map(({ maxWait, carries }) =>
        carries ? `v < ${carries.expr.right.value}` : `wait ${maxWait}`,
      )
      .sort();
  const withQueue = (model) => splice(addNode(model, 'main', blankNode('queue'), [0, 0]).model, 'main', 'q', 'c1');
  const grouped = (...names) => group(asserted, 'main', nodes(...names), 'G').model;

  test.each([
    ['a rename', () => renameChannel(asserted, 'main', 'c1', 'out')],
    ['a renamed parameter', () => renameParam(asserted, 'main', 'k', 'depth')],
    ['a splice', () => withQueue(asserted)],
    ['a dissolved node', () => dissolve(asserted, 'main', 'n1')],
    ['a group', () => grouped('n1', 'n2')],
    ['an inline', () => inline(grouped('n1', 'n2'), 'main', 'G').model],
    ['a copy', () => paste(chain([]), 'main', copy(asserted, 'main', nodes('n0', 'n1', 'n2')), [0, 0]).model],
  ])('survive %s', (_, edit) => {
    expect(meaning(edit())).toEqual(['v < 3', 'wait 2']);
    expect(checkExpectations(edit())[0].failures).toEqual([expect.stringContaining('carries v=5')]);
  });

  test('on both sides of a port are kept by an inline, with the arguments put in', () => {
    const inner = setAssertions(setArgument(grouped('n1', 'n2'), 'main', 'G', 'k', 9), 'G', 'c0', [{ maxWait: 'k' }]);
    expect(meaning(inline(inner, 'main', 'G').model)).toEqual(['v < 9', 'wait 2', 'wait 9']);
  });

  test('keep their parameter from being removed, and are part of the behaviour', () => {
    expect(() => removeParam(asserted, 'main', 'k')).toThrow('"c0" still uses "k".');
    expect(sameBehaviour(base, asserted)).toBe(false);
    expect(setAssertions(setAssertions(asserted, 'main', 'c0', []), 'main', 'c1', [])).toStrictEqual(base);
  });
});
