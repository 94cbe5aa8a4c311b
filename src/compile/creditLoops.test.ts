import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { generate } from '../noc/generate/generate';
import { fromRoot } from '../testing/cli';
import { conformanceFile, loadModel } from '../testing/models';
import { compile } from './compile';
import { describeProblem } from './problems';

const overruns = (model, settings?) =>
  compile(model, settings)
    .problems.filter(({ code }) => code === 'credit-overrun')
    .map(describeProblem);
const example = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));
const withNode = (model, name, change) => ({
  ...model,
  modules: model.modules.map((module) => ({
    ...module,
    nodes: module.nodes.map((node) => (node.name === name ? { ...node, ...change(node) } : node)),
  })),
});
const mesh = generate({ kind: 'mesh', settings: { width: 2, height: 2, vcs: 2 } });

test('one deeper router of a generated network promises only what it holds', () => {
  expect(overruns(withNode(mesh, 'router1_1', ({ args }) => ({ args: { ...args, depth: 8 } })))).toEqual([]);
});

test('tokens that go round are counted against the queue of their own virtual channel', () => {
  expect(overruns(withNode(mesh, 'credits', () => ({ size: 5, init: 5 })))).toEqual([
    expect.stringMatching(/input\[\d\]\.q\[0\]: \S+spend\[0\] gets credits for 5 packets, but this queue holds 4\./),
  ]);
  expect(overruns(withNode(mesh, 'credits', () => ({ size: 9, init: 3 })))).toEqual([]);
});

test("so is a counter's size", () => {
  const loop = example('credit-loop');
  expect(
    overruns(
      withNode(loop, 'iq', () => ({ size: 'k - 1' })),
      { k: 3 },
    ),
  ).toEqual([expect.stringContaining('gets credits for 3 packets, but this queue holds 2')]);
  expect(overruns(loop, { k: 3 })).toEqual([]);
});

test('of the examples, only the one that deadlocks by it gets the warning', () => {
  const names = readdirSync(fromRoot('examples')).map((file) => file.split('.')[0]);
  expect(names.filter((name) => overruns(example(name)).length > 0)).toEqual(['two-agents-deadlock']);
  expect(overruns(loadModel(conformanceFile('v2/credited-row.xmas.json')))).toEqual([]);
});
