import { expect, test } from 'vitest';
import { conformanceFile, loadModel } from '../testing/models';
import { diffModels } from './diff';
import { describeChange, describeChanges } from './words';

const bursts = loadModel(conformanceFile('v2/bursts.xmas.json'));
const coherence = loadModel(conformanceFile('v2/coherence.xmas.json'));

const brief = (a, b) =>
  diffModels(a, b).map((change) => `${change.action} ${change.aspect}: ${describeChange(change)}`);
function edited(model, change) {
  const copy = structuredClone(model);
  change(Object.fromEntries(copy.modules[0].nodes.map((node) => [node.name, node])), copy.modules[0]);
  return copy;
}
const replaced = (model, pattern, text) => JSON.parse(JSON.stringify(model).replace(pattern, text));

test('rules change one by one', () => {
  const after = edited(coherence, ({ cache }) => {
    cache.rules[1].goto = 'MI';
    cache.rules[2].name = 'write back';
    cache.rules.splice(4, 1);
    cache.rules.unshift({ in: ['II'], take: ['data'] });
  });
  expect(describeChanges(diffModels(coherence, after)).filter((line) => line.startsWith('    '))).toEqual([
    expect.stringContaining('- rule yield late of machine cache  (in: [MI], take: [fwd]'),
    '    + rule 0 of machine cache  (in: [II], take: [data])',
    '    ~ rule fill of machine cache  (goto: M → MI)',
    '    ~ rule evict renamed to write back of machine cache',
  ]);
});

test('a rule without a name is known when another comes before it, and the order of rules is behaviour', () => {
  expect(
    brief(
      bursts,
      edited(bursts, ({ limit }) => limit.rules.unshift({ when: 'false' })),
    ),
  ).toEqual(['added behaviour: rule 0 of machine limit']);
  expect(
    brief(
      bursts,
      edited(bursts, ({ limit }) => limit.rules.reverse()),
    ),
  ).toEqual(['reordered behaviour: order of rules of machine limit']);
});

test('the first state is behaviour, and the order of the others is not', () => {
  const ordered = (states) =>
    brief(
      coherence,
      edited(coherence, ({ cache }) => (cache.states = states)),
    );
  expect(ordered(['M', 'IM', 'I', 'MI', 'II'])).toEqual(['reordered behaviour: order of states of machine cache']);
  expect(ordered(['I', 'M', 'IM', 'MI', 'II'])).toEqual(['reordered naming: order of states of machine cache']);
});

test.each([
  [/(?<=['"])M(?=['"])/g, 'Modified', 'state M renamed to Modified of machine cache'],
  [/(?<=['"])free(?=['"])/g, 'idle', 'state free renamed to idle of machine home'],
  [/\bowner\b/g, 'who', 'variable owner renamed to who of machine home'],
  [
    /(?<="name":)"reply"|reply/g,
    (word) => (word === 'reply' ? 'answer' : word),
    'output reply renamed to answer of machine cache',
  ],
])('a rename of %s shows once', (pattern, text, words) => {
  expect(brief(coherence, replaced(coherence, pattern, text))).toEqual([`renamed naming: ${words}`]);
});

test('a state whose name goes into packets is not merely renamed', () => {
  const telling = edited(coherence, ({ home }) => (home.rules[0].send.data = 'was := state'));
  expect(brief(telling, replaced(telling, /free/g, 'idle'))).toContain('added behaviour: state idle of machine home');
});

test('variables, assertions and probes', () => {
  const after = edited(bursts, ({ limit, memory }, module) => {
    limit.vars.open.init = 0;
    memory.vars.count.max = 7;
    module.probes[0].within = 20;
    module.assert = [{ name: 'few', always: 'limit.open < 3' }];
  });
  expect(brief(bursts, after)).toEqual([
    'changed behaviour: variable count of machine memory',
    'added checks: assertion few',
    'changed checks: probe read',
  ]);
  expect(brief(bursts, replaced(bursts, '"read"', '"load"'))).toEqual(['renamed checks: probe read renamed to load']);
});

test('a new machine lists its rules', () => {
  const without = edited(bursts, (_, module) => module.nodes.pop());
  expect(brief(without, bursts)).toEqual([
    'added behaviour: machine memory for m in [0..1]',
    'added behaviour: rule 0 of machine memory',
    'added behaviour: rule 1 of machine memory',
  ]);
});
