import { expect, test } from 'vitest';
import { emptyModel } from './model';
import { timeLabel, timeUnit } from './time';

test('time is counted in cycles, unless the model has clocks', () => {
  expect(timeUnit(emptyModel())).toBe('cycle');
  expect(timeUnit({ clocks: [] })).toBe('cycle');
  expect(timeUnit({ clocks: [{ name: 'core', period: 2 }] })).toBe('tick');
  expect(timeLabel('tick')).toBe('Tick');
});
