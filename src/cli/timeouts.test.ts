import { expect, test } from 'vitest';
import { fromRoot, workspace } from '../testing/cli';
import { chain } from '../testing/models';

test('schedule gives no verdict once its time is up', () => {
  const file = fromRoot('src/testing/cases/schedule-tokens.xmas.json');
  expect(workspace().json('schedule', file, '--timeout', '0.5').status).toBe(3);
});

test('throughput gives no verdict once its time is up', () => {
  const { json } = workspace({ 'm.json': chain([{ kind: 'source', mode: 'fair' }, { kind: 'sink' }]) });
  expect(json('throughput', 'm.json', '--cycles', '1e14', '--timeout', '0.2')).toMatchObject({
    status: 3,
    error: expect.stringContaining('Time ran out'),
  });
});

test('retime does not take a lack of time for a wrong cycle time', () => {
  const file = fromRoot('examples/recycling.xmas.json');
  expect(workspace().json('retime', file, '--cycle-time', '10', '--timeout', '0.000001').status).toBe(3);
});
