import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { importModule } from '../edit/modules';
import { withVersionNeeded } from '../elaborate/version';
import { emptyModel, findModule } from '../model/model';
import { example, EXAMPLE_FILES } from '../testing/drawings';
import { designOf, transfersOf } from '../testing/models';
import { failuresOf, nodeIn, protocolExample } from '../testing/protocols';
import { FIRST_TOPIC, LATER_TITLES } from './contents';
import { LIBRARY, TOPICS } from './library';
import { PROTOCOLS } from './protocols';

const MODULES = PROTOCOLS.flatMap((topic) => topic.modules.map(({ name }) => [name, topic] as const));

test.each(FIRST_TOPIC.modules.map(({ name }) => name))('%s needs no topic that loads later', (top) => {
  expect(compile({ ...FIRST_TOPIC, top }).problems).toEqual([]);
});

test('the palette knows the titles, and no two modules share a name', () => {
  expect([...TOPICS, ...PROTOCOLS].map(({ title }) => title)).toEqual([FIRST_TOPIC.title, ...LATER_TITLES]);
  const names = [...LIBRARY.modules.map(({ name }) => name), ...MODULES.map(([name]) => name)];
  expect(new Set(names).size).toBe(names.length);
});

test.each(MODULES)('%s brings all that it needs, and lacks only its wires', (name, topic) => {
  const { description, nodes } = findModule(topic, name);
  expect(description).toMatch(/\.$/);
  expect(nodes.length).toBeLessThanOrEqual(15);
  const model = withVersionNeeded(importModule(emptyModel(), topic, name).model);
  model.modules[0].nodes = [{ name: 'dut', kind: 'instance', module: name }];
  const problems = compile(model).problems.filter(({ code, severity }) => code !== 'open-port' && severity === 'error');
  expect(problems).toEqual([]);
});

test("the examples' copies are up to date", () => {
  const modules = [...EXAMPLE_FILES.keys()].flatMap((name) => example(name).modules);
  for (const [name, topic] of MODULES) {
    const copies = modules.filter((module) => module.name === name);
    expect(copies.length).toBeGreaterThan(0);
    for (const copy of copies) expect(copy).toEqual(findModule(topic, name));
  }
});

test.each([
  [1, 1, 5],
  [3, 2, 3],
  [2, 4, 8],
  [2, 3, 16],
])('%i senders get their messages of %i flits of %i bits through', (N, FLITS, WIDTH) => {
  const run = { set: { N, FLITS, WIDTH }, cycles: 400, probes: { 'message[0][0]': { count: [8, 100] } } };
  expect(failuresOf(protocolExample('packets'), run)).toEqual([]);
});

test('flits that mix fail the probe', () => {
  const model = protocolExample('packets');
  delete nodeIn(model, 'packets', 'share').hold;
  expect(failuresOf(model, { cycles: 400 }).join()).toMatch(/message\[/);
});

test('a packetiser refuses data that it would cut short', () => {
  const model = protocolExample('packets');
  nodeIn(model, 'packets', 'pack').args.FLITS = 3;
  expect(() => designOf(model)).toThrow('The data does not fit');
});

test.each([1, 2, 3, 5, 16])('a reorder buffer of %i keeps the order for a slow sink', (DEPTH) => {
  const model = protocolExample('reorder');
  Object.assign(nodeIn(model, 'reorder', 'results'), { mode: 'fair', rate: 0.3 });
  expect(failuresOf(model, { set: { DEPTH }, cycles: 600, received: { results: [60, 220] } })).toEqual([]);
});

test('a weighted arbiter gives the share of an idle flow to the others, and loses no cycle', () => {
  const model = protocolExample('weighted');
  nodeIn(model, 'weighted', 'video').mode = 'dead';
  const [{ packets }] = transfersOf(designOf(model), ['shared'], 31);
  expect(packets.map(({ flow }) => flow).join()).toBe(Array(10).fill('cpu,cpu,dma').join());
});
