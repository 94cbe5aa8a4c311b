// The example processors against interpreters of their instruction sets. ELASTIC_SWEEP=1 tries far more cases.
import { describe, expect, test } from 'vitest';
import { fromRoot } from '../testing/cli';
import { dice, seeds } from '../testing/dice';
import { randomProgram, runDlx, runMips } from '../testing/interpreters';
import { designOf, loadModel, transfersOf } from '../testing/models';
import { sample } from '../testing/suites';

const SWEEP = Boolean(process.env.ELASTIC_SWEEP);
const example = (name) => loadModel(fromRoot(`examples/${name}.xmas.json`));
const memoryOf = (model, name) =>
  model.modules.flatMap(({ nodes }) => nodes).find((node) => node.kind === 'memory' && node.name === name);
const wordsOf = (model, name) => memoryOf(model, name).init.map(({ value }) => value);

function loaded(name, memory, words) {
  const model = example(name);
  if (words) memoryOf(model, memory).init = words.map((value) => ({ value }));
  return model;
}

function expectDlxWrites(name, settings, cycles, program?) {
  const model = loaded(name, 'program', program);
  const { writes } = runDlx(wordsOf(model, 'program'), wordsOf(model, 'data'));
  expect(writes.length).toBeGreaterThan(2);
  expect(transfersOf(designOf(model, settings), ['write'], cycles)[0].packets).toEqual(writes);
}

const PLACEMENTS = [0, 1, 2].flatMap((La) => [0, 1, 2, 3, 4, 5].map((Lb) => [La, Lb]));

test.each(sample(PLACEMENTS, ([La, Lb]) => La === Lb))('pdlx sorts with La = %i and Lb = %i', (La, Lb) =>
  expectDlxWrites('pdlx', { La, Lb }, 600 * (1 + Math.max(La, Lb))),
);

describe.each(['dlx', 'pdlx', 'wire-pipelined'])('%s', (name) => {
  test.each(seeds(SWEEP ? 40 : 1))('runs random program %i with random bubbles', (seed) => {
    const d = dice(seed);
    const settings = Object.keys(example(name).modules[0].params).map((param) => [param, d.int(0, 3)]);
    expectDlxWrites(name, Object.fromEntries(settings), 1500, randomProgram(d, 32));
  });
});

test.each([0, ...seeds(SWEEP ? 40 : 1)])('minimips runs program %i with either fork', (seed) => {
  const d = dice(seed);
  const bytes = randomProgram(d, 14, true).flatMap((word) => [24, 16, 8, 0].map((low) => (word >>> low) & 0xff));
  const model = loaded('minimips', 'memory', seed > 0 && [...bytes, ...d.list(8, 8, () => d.int(0, 255))]);
  const { writes } = runMips(wordsOf(model, 'memory'));
  for (const { packets } of transfersOf(designOf(model, { bubbles: d.int(0, 3) }), ['lazy', 'eager'], 1200))
    expect(packets).toEqual(writes);
});
