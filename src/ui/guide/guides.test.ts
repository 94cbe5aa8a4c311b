import { describe, expect, test } from 'vitest';
import { compile } from '../../compile/compile';
import { example } from '../../testing/drawings';
import { QUESTIONS } from '../analysis/questions';
import { CATALOGUE } from '../files/catalogue';
import { moduleAt } from '../state/location';
import { GUIDES } from './guides';
import { settingsFor, settingsOf, withSettings } from './settings';

const NAMES = Object.values(CATALOGUE).flatMap((examples) => Object.keys(examples));

test('every example has a guide, and every guide an example', () => {
  expect(Object.keys(GUIDES).sort()).toEqual([...NAMES].sort());
});

test.each(NAMES)('the steps of %s name what it has', (name) => {
  const model = example(name);
  const guide = GUIDES[name];
  expect(new Set(guide.map(({ label }) => label)).size).toBe(guide.length);
  guide.forEach((step, index) => {
    expect(Object.keys(settingsOf(model))).toEqual(expect.arrayContaining(Object.keys(step.set ?? {})));
    const changed = withSettings(model, settingsFor(step, guide, model));
    expect(moduleAt(changed, step.inside ?? ''), step.label).toBeDefined();
    for (const path of [step.channel, step.why, step.readout].filter((path) => path !== undefined))
      expect([...compile(changed).network.channelsByPath.keys()]).toContain(path);
    if (step.analysis) expect(QUESTIONS.map(({ title }) => title)).toContain(step.analysis);
    if (step.since !== undefined) expect(step.since).toBeLessThan(step.cycle);
    if (step.opens) expect([index, step.set]).toEqual([0, undefined]);
    const named = /^(?:Go to \w+|Run) ([\d,]*\d)/.exec(step.label);
    if (named) expect(step.cycle).toBe(Number(named[1].replaceAll(',', '')));
  });
});

describe("a step's settings", () => {
  const model = example('axi-crossbar');
  const guide = GUIDES['axi-crossbar'];

  test('take back those of other steps, and leave the rest', () => {
    const earlier = withSettings(model, { N: 1, ID_ORDER: 0, M: 4 });
    const later = withSettings(earlier, settingsFor(guide.at(-1), guide, model));
    expect(later.constants).toMatchObject({ N: 3, ID_ORDER: 1, W_LOCK: 0, M: 4 });
  });

  test('are no edit if they hold already', () => {
    expect(withSettings(model, settingsFor(guide[0], guide, model))).toBe(model);
  });

  test('never add a name that the user has removed', () => {
    expect(() => withSettings(model, { gone: 1 })).toThrow('"gone", which the document no longer has');
  });
});
