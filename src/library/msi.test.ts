import { expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { failuresOf, nodeIn, protocolExample } from '../testing/protocols';

test.each([1, 2, 3, 6])('%i caches stay coherent, and keep going', (N) => {
  const run = { set: { N, JITTER: 3, DEPTH: 2 }, warmup: 5000, cycles: 500, transfers: { 'port[0]:done': [5, 250] } };
  expect(failuresOf(protocolExample('msi'), run)).toEqual([]);
});

test('every rule of the protocol fires in a long run', () => {
  const options = '--set N=3 --set JITTER=3 --set DEPTH=3 --cycles 50000 --coverage --json'.split(' ');
  const { stdout } = workspace({ model: protocolExample('msi') }).run('sim', 'model', ...options);
  expect(JSON.parse(stdout).coverage.neverFired).toEqual([]);
});

test.each([
  ['directory', 'write back', { set: 'owner := 0' }, 'reads_last_write'],
  ['directory', 'copy to memory', { set: '' }, 'reads_last_write'],
  ['directory', 'add sharer', { set: 'sharers := 1 << src' }, 'no_reader_beside_writer'],
  ['cache', 'data to read', { set: '' }, 'reads_last_write'],
  ['cache', 'invalidate', { goto: 'S' }, 'no_reader_beside_writer'],
  ['cache', 'yield', { goto: 'M' }, 'one_writer'],
])('in the %s, the rule "%s" with %o breaks %s', (module, name, bug, assertion) => {
  const model = protocolExample('msi');
  const rule = nodeIn(model, module, 'ctl').rules.find((each) => each.name === name);
  Object.assign(rule, bug);
  expect(failuresOf(model, { set: { N: 3 }, cycles: 5000 }).join()).toContain(assertion);
});
