import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from '../../testing/cli';
import { example } from '../../testing/drawings';
import { CATALOGUE, ENTRIES, matches } from './catalogue';

test('the gallery has every example, once', () => {
  const listed = Object.values(CATALOGUE).flatMap((examples) =>
    Object.keys(examples).map((name) => `${name}.xmas.json`),
  );
  expect(listed.sort()).toEqual(
    readdirSync(fromRoot('examples'))
      .filter((name) => name.endsWith('.json'))
      .sort(),
  );
});

test.each([
  [' YX  Deadlock', ['hermes']],
  ['fruhwirth xnor', ['mousetrap']],
  ['protocols caches', ['msi']],
  ['.*', []],
])('a search for "%s" finds what has all its words', (query, names) => {
  expect(ENTRIES.filter((entry) => matches(query, entry, example(entry.name))).map(({ name }) => name)).toEqual(names);
});
