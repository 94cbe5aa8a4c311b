import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';
import { check, exportRtl, latency, load, save, simulate, throughput, verify } from './index';

const FILE = fromRoot('examples/credit-loop.xmas.json');
const model = load(readFileSync(FILE));

test('a script gets what the command line gives', async () => {
  const { json } = workspace();
  const { sinks, channels, queues } = simulate(model, { cycles: 200, set: { k: 2 } });
  expect(json('sim', FILE, '--cycles', '200', '--set', 'k=2', '--stats')).toMatchObject({ sinks, channels, queues });
  expect(json('verify', FILE)).toMatchObject(await verify(model));
  expect(json('latency', FILE).channels).toMatchObject(await latency(model));
  expect(throughput(model, { set: { k: 2 } })).toMatchObject({ throughput: '2/5', exact: true });
  expect(exportRtl(model)['tb.sv']).toContain('PASS');
  expect(save(model)).toBe(readFileSync(FILE, 'utf8'));
});

test("a script's own model is checked like a file", () => {
  const withNode = (node) => ({ ...model, top: 'm', modules: [{ name: 'm', nodes: [node], channels: [] }] });
  expect(() => check(withNode({ name: 'q', kind: 'queue', sise: 3 }))).toThrow('"size"');
  expect(check(withNode({ name: 's', kind: 'sink' })).problems).toMatchObject([{ code: 'open-port', at: 's.i' }]);
  expect(() => simulate(withNode({ name: 's', kind: 'sink' }), { cycles: 1 })).toThrow('error at s.i');
});

test.each([
  [() => verify(model, { params: { k: 0 } }), 'There is no option "params"'],
  [() => latency(model, { timeout: -1 }), '"timeout" must be a number of seconds'],
  [() => check(model, { set: { k: 1.5 } }), '"set" must be an object of integers'],
  [() => simulate(model, { cycles: 1, seed: NaN }), '"seed" must be a whole number'],
  [() => simulate(model), 'needs the option "cycles"'],
  [() => check(readFileSync(FILE)), 'must be a model'],
  [() => load(model), 'takes a text or bytes'],
  [() => load(FILE), 'not its name'],
])('a mistaken call is named: %#', async (call, message) => {
  await expect(async () => call()).rejects.toThrow(message);
});

test('a script learns what an import assumed', () => {
  const notes = [];
  load('const p; Sink(Source(p));', 'a.madl', {}, (note) => notes.push(note));
  expect(notes.join()).toContain('rate');
});
