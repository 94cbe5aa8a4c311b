import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../compile/compile';
import { Tally } from './statistics/tally';
import { conformanceFile, designOf, loadModel, traceOf } from '../testing/models';

const casesIn = (folder) => JSON.parse(readFileSync(conformanceFile(`${folder}expected.json`), 'utf8'));
const inVersion2 = (entry) => ({
  ...entry,
  model: `v2/${entry.model}`,
  ...(entry.trace && { trace: `v2/${entry.trace}` }),
});
const cases = [...casesIn(''), ...casesIn('v2/').map(inVersion2)];
const having = (key) => cases.filter((entry) => key in entry);
const modelIn = ({ model }) => loadModel(conformanceFile(model));

test.each(having('trace'))('$model gives its trace', (entry) => {
  const lines = readFileSync(conformanceFile(entry.trace), 'utf8').trim().split('\n');
  expect(traceOf(designOf(modelIn(entry), entry.set), entry.cycles)).toEqual(lines.map((line) => JSON.parse(line)));
});

test.each(having('problem'))('$model has a $problem', (entry) => {
  const { problems, design } = compile(modelIn(entry));
  expect(problems.map(({ code }) => code)).toContain(entry.problem);
  expect(design).toBeUndefined();
});

test.each(having('throughput'))('$model with $set runs at $throughput', (entry) => {
  const tally = new Tally(designOf(modelIn(entry), entry.set));
  const transfersAfter = (cycles) => (tally.run(cycles), tally.report().channels[entry.channel].transfers);
  const warm = transfersAfter(1000);
  const [packets, cycles] = entry.throughput.split('/').map(Number);
  expect(transfersAfter(840 * cycles) - warm).toBe(840 * packets);
});

test.each(cases.filter((entry) => !entry.problem))('$model has no error', (entry) => {
  expect(compile(modelIn(entry), entry.set).problems.filter(({ severity }) => severity === 'error')).toEqual([]);
});
