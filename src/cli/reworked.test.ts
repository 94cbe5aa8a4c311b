import { expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { chain } from '../testing/models';

test('schedule says that it made a sink eager', () => {
  const model = chain([{ kind: 'source' }, { kind: 'queue' }, { kind: 'sink', mode: 'fair' }]);
  const { run, json } = workspace({ 'm.json': model });
  expect(run('schedule', 'm.json', '-o', 'out.json').stdout).toMatch(/n2.*eager/);
  expect(json('schedule', 'm.json', '-o', 'out.json').sideEffects).toContainEqual(expect.stringMatching(/n2.*eager/));
});
