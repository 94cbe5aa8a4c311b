import { expect, test } from 'vitest';
import { versionsToKeep } from './database';

test('a day of edits keeps the first version, and recent ones more densely than old ones', () => {
  const [step, day] = [10_000, 86_400_000];
  let kept = [];
  for (let time = 0; time < day; time += step)
    kept = versionsToKeep(kept, { revision: time / step, time }, time + step, 40);
  expect(kept).toHaveLength(40);
  expect(kept[0].time).toBe(0);
  expect(day - kept.at(-1).time).toBeLessThanOrEqual(70_000);
  expect(kept.filter(({ time }) => time > day - 3_600_000).length).toBeGreaterThan(10);
});
