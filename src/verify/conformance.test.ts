import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { latencyOf, verdictOf } from '../testing/analyses';
import { conformanceFile, loadModel } from '../testing/models';
import { compileTyped } from '../analysis/typedDesign';
import { analyseTypes } from './types/types';

const CASES = JSON.parse(readFileSync(conformanceFile('expected.json'), 'utf8'));
const having = (key) =>
  CASES.filter((entry) => key in entry).map((entry) => ({ ...entry, loaded: loadModel(conformanceFile(entry.model)) }));

test.each(having('deadlock'))('$model with $set is $deadlock', ({ loaded, set, deadlock }) => {
  expect(verdictOf(loaded, set).deadlock).toBe(deadlock);
});

// The larger meshes, and four caches, have too many states to explore.
const SMALL = JSON.parse(readFileSync(conformanceFile('v2/expected.json'), 'utf8')).filter(
  ({ deadlock, basis = '' }) => deadlock && !basis.startsWith('reasoned'),
);

test.each(SMALL)('v2/$model with $set is $deadlock', ({ model, set, deadlock }) => {
  expect(verdictOf(loadModel(conformanceFile(`v2/${model}`)), set).deadlock).toBe(deadlock);
});

test.each(having('longestWait'))('$model has its longest waits', ({ loaded, set, longestWait }) => {
  const { on } = latencyOf(loaded, set);
  expect(Object.fromEntries(Object.keys(longestWait).map((path) => [path, on(path).exact]))).toEqual(longestWait);
});

test.each(having('types'))('$model has its types', ({ loaded, set, types }) => {
  const result = analyseTypes(compileTyped(loaded, set), Object.keys(types));
  expect(Object.fromEntries(result.types.map(({ at, boxes }) => [at, boxes]))).toEqual(types);
});
