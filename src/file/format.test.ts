// The promises of the file format: its schema, its migrations, and the files of earlier releases.
import Ajv from 'ajv';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { prepare } from '../compile/prepare';
import { fromRoot } from '../testing/cli';
import { chain, loadModel } from '../testing/models';
import { readLink } from './link';
import { openModel } from './open';
import { jsonSchema } from './jsonSchema';
import { migrate } from './migrate';

const FROZEN = fromRoot('src/testing/frozen/v1');
const frozen = JSON.parse(readFileSync(`${FROZEN}/checks.json`, 'utf8'));

test('the published schema is up to date, or else `npm run schema` writes it', async () => {
  await expect(`${JSON.stringify(jsonSchema(), null, 2)}\n`).toMatchFileSnapshot(
    fromRoot('public/garland.schema.json'),
  );
});

test('the schema accepts every example, and no misspelling', () => {
  const fits = new Ajv().compile(jsonSchema());
  for (const name of readdirSync(fromRoot('examples')).filter((each) => each.endsWith('.json')))
    expect(fits(JSON.parse(readFileSync(fromRoot(`examples/${name}`), 'utf8'))), name).toBe(true);
  const nodes = [
    { kind: 'queue', size: 2 },
    { kind: 'queue', sise: 2 },
    { kind: 'sink', mode: 'eagre' },
    { kind: 'sink', at: [1] },
  ];
  expect(nodes.map((node) => fits(JSON.parse(JSON.stringify(chain([node])))))).toEqual([true, false, false, false]);
});

test('a file goes through the migrations from its version on', () => {
  const steps = ['a', 'b'].map((mark) => (json) => ({ ...json, marks: json.marks + mark }));
  expect([1, 2, 3].map((version) => migrate({ version, marks: '' }, steps, 3))).toEqual(
    ['ab', 'b', ''].map((marks) => ({ version: 3, marks })),
  );
});

test.each(Object.entries(frozen))('%s of version 1 opens and checks as it did', (name, { primitives, errors }) => {
  const { network, problems } = prepare(loadModel(`${FROZEN}/${name}`));
  expect(network?.nodes.length ?? 0).toBe(primitives);
  expect(problems.filter(({ severity }) => severity === 'error').map(({ code }) => code)).toEqual(errors);
});

test('a link of version 1 opens', async () => {
  const { file, view } = await readLink(readFileSync(`${FROZEN}/link.txt`, 'utf8').trim());
  expect([openModel('link', file).model, view.cycle]).toEqual([loadModel(`${FROZEN}/two-agents.xmas.json`), 7]);
});
