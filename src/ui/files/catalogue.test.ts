import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from '../../testing/cli';
import { CATALOGUE } from './catalogue';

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
