import { expect, test } from 'vitest';
import { sameBehaviour } from '../../edit/modules';
import { readLink, writeLink } from '../../file/link';
import { openModel } from '../../file/open';
import { generate } from '../generate/generate';
import { regenerate } from '../regenerate/regenerate';
import { isStale, pointsOf, settingsOf, storedSweep, withSweep } from './stored';
import { Sweeper, tasksOf } from './sweep';

const request = (nodes) => ({ kind: 'ring', settings: { nodes } });
const model = generate(request(3));
const sweep = {
  designs: [{ name: 'r', model }],
  rates: [0.3],
  params: { depth: [2] },
  cycles: 500,
  warmup: 50,
  seed: 4,
};
const point = new Sweeper(sweep).run(tasksOf(sweep)[0]);
const stored = storedSweep(sweep, [point], model);
const kept = withSweep(model, stored);

test('a sweep comes through a link unchanged and fresh, and its settings give the same point again', async () => {
  const link = await writeLink(kept, { module: kept.top, cycle: 0 });
  const opened = openModel('r.xmas.json', (await readLink(link.slice(link.indexOf('#')))).file).model;
  expect(opened.sweeps).toEqual([stored]);
  expect(isStale(stored, opened)).toBe(false);
  expect(sameBehaviour(kept, model)).toBe(true);
  expect(new Sweeper(settingsOf(stored, opened)).run(pointsOf(stored)[0].task)).toEqual(point);
});

test('another sweep of the same name replaces none, and the very same is not added twice', () => {
  expect(withSweep(kept, stored)).toBe(kept);
  expect(withSweep(kept, { ...stored, seed: 5 }).sweeps.map(({ name }) => name)).toEqual(['r', 'r, run 2']);
});

test('a network that is generated again keeps its sweeps, as stale ones', () => {
  const larger = regenerate(kept, request(4)).model;
  expect(larger.sweeps).toEqual([stored]);
  expect(isStale(stored, larger)).toBe(true);
});
