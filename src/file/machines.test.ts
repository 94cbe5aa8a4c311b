// Machines, assertions on state and probes in the file.
import { expect, test } from 'vitest';
import { conformanceFile, loadModel } from '../testing/models';
import { openModel } from './open';
import { writeGarland } from './write';

const bursts = loadModel(conformanceFile('v2/bursts.xmas.json'));
const open = (text) => openModel('model', Buffer.from(text)).model;
function opening(change) {
  const json = structuredClone(bursts);
  change(json.modules[0], json.modules[0].nodes[5]);
  return () => open(JSON.stringify(json));
}

test('each rule and each probe has a line of its own, and reads back', () => {
  const text = writeGarland(bursts);
  const lines = text.split('\n').map((line) => line.trim().replace(/,$/, ''));
  const [{ probes, nodes }] = bursts.modules;
  const parsed = lines.filter((line) => /^{ .* }$/.test(line)).map((line) => JSON.parse(line));
  expect(parsed).toEqual(expect.arrayContaining([...probes, ...nodes[5].rules, ...nodes[6].rules]));
  expect(open(text)).toEqual(bursts);
});

test('a bundle that is named like one of those lists stays on one line', () => {
  expect(writeGarland({ ...bursts, bundles: { probes: [{ name: 'a' }] } })).toContain('"probes": [{ "name": "a" }]');
});

test.each([
  [
    (_, limit) => (limit.rules[1].got = 'x'),
    'In rule "1" of machine "limit", "got" is no known property. Did you mean "goto"?',
  ],
  [
    (_, limit) => (limit.rules[0] = { name: 'ask', take: 'wish' }),
    'In rule "ask" of machine "limit", "take" must be a list',
  ],
  [
    (_, limit) => (limit.vars.open.zzz = 1),
    'In variable "open" of machine "limit", "zzz" is no known property. The properties are max, bits, labels, init.',
  ],
  [
    (top) => (top.assert = [{ name: 'a', always: 'true', carries: '' }]),
    'In assertion "a", "carries" is no known property. The properties are name, always, for, if.',
  ],
  [(top) => (top.channels[0].assert = [{ always: 'true' }]), 'The properties are for, if, maxWait, carries, error.'],
  [(top) => delete top.probes[0].end, 'In probe "read", "end" is missing.'],
])('a wrong shape is named: %#', (change, message) => {
  expect(opening(change)).toThrow(message);
});

test('the spelling of a kind and of a policy is mended', () => {
  const model = opening((_, limit) => Object.assign(limit, { kind: 'Machine', policy: 'Priority ' }))();
  expect(model.modules[0].nodes[5]).toMatchObject({ kind: 'machine', policy: 'priority' });
});
