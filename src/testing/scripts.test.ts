// The benchmarks and scripts name sources in strings, which no compiler follows when a file moves.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fromRoot } from './cli';

const PROJECT_FILE = /(?<=')(?:\.\/)?(?:src|e2e|bench|examples|docs)\/[\w./-]+\.\w+(?=')/g;

test.each(['bench', 'scripts'])('the files that the programs in %s name exist', (folder) => {
  const programs = readdirSync(fromRoot(folder), { recursive: true }).filter((name) => name.endsWith('.js'));
  const named = programs.flatMap(
    (name) => readFileSync(fromRoot(`${folder}/${name}`), 'utf8').match(PROJECT_FILE) ?? [],
  );
  expect(named).not.toEqual([]);
  expect(named.filter((path) => !existsSync(fromRoot(path)))).toEqual([]);
});
