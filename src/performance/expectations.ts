// Checks what expectations state about rates, sizes, retiming and schedules.
import { DEFAULT_SECONDS, Budget } from '../analysis/budget';
import type { TypedDesign } from '../analysis/typedDesign';
import type { Settings } from '../compile/compile';
import { fraction } from '../graph/ratio';
import type { Expectation, Model } from '../model/model';
import { lookUp, rounded } from '../model/names';
import { loadOptimiser, type Optimiser } from './optimisation/program';
import { analyseRetiming } from './retiming';
import { analyseSchedule } from './schedule';
import { analyseSizing } from './sizing';
import { analyseThroughput } from './throughput';

/** It is large, so it is loaded only for a model whose expectations need it. */
export async function optimiserFor({ expect = [] }: Model): Promise<Optimiser | undefined> {
  return expect.some((own) => own.sized ?? own.slackMatched ?? own.retimed) ? loadOptimiser() : undefined;
}

export function checkRates(
  model: Model,
  settings: Settings,
  design: TypedDesign,
  expectation: Expectation,
  optimise?: Optimiser,
): string[] {
  const { throughput = {}, sized, slackMatched, retimed, words, holds } = expectation;
  const budget = new Budget(DEFAULT_SECONDS);
  const failures: string[] = [];
  const compare = (what: string, expected: string, actual: string): void => {
    if (expected !== actual) failures.push(`${what}: expected ${expected}, got ${actual}.`);
  };
  for (const [channel, expected] of Object.entries(throughput)) {
    const { rate, method } = analyseThroughput(design, budget, { channel });
    compare(`The throughput of ${channel}`, expected, method === 'simulation' ? 'no exact rate' : fraction(rate));
  }
  for (const [by, expected] of [
    ['slots', sized],
    ['buffers', slackMatched],
  ] as const) {
    if (!expected) continue;
    const { added, after } = analyseSizing(design.network, optimise, budget, { by });
    compare(
      `Adding ${by}`,
      `${expected.throughput} with ${expected.added} more slots`,
      `${fraction(after)} with ${added} more slots`,
    );
  }
  if (retimed) {
    if (!optimise) throw new Error('Internal error: retiming needs the optimiser.');
    const { drawn, best } = analyseRetiming(model, settings, optimise, budget);
    const [expected, actual] = [retimed, [drawn.effective, best.effective]].map((times) =>
      times.map(rounded).join(' → '),
    );
    compare('The effective cycle time', expected, actual);
  }
  if (words ?? holds) {
    const schedule = analyseSchedule(model, settings, budget);
    const known = new Map(schedule.words.map(({ path, word }) => [path, word]));
    for (const [path, word] of Object.entries(words ?? {}))
      compare(`The word of ${path}`, word, lookUp('scheduled node', path, known));
    const listed = (all: readonly string[]): string => all.toSorted().join(' ') || 'none';
    if (holds) compare('The fractional registers', listed(holds), listed(schedule.fractional.map(({ hold }) => hold)));
  }
  return failures;
}
