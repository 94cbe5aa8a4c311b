// What the commands that search for a while have in common.
import { runInNewContext } from 'node:vm';
import { InvalidArgumentError, type Command } from 'commander';
import { DEFAULT_SECONDS, Budget, Unfinished } from '../analysis/budget';
import { loadSolver, type Solver } from '../verify/solver/formula';
import type { ModelOptions } from './options';
import { Progress } from './progress';

/** An analysis watches the clock itself, and gets so long to sum up what it has. */
const GRACE_SECONDS = 3;
const MAX_SECONDS = 1_000_000;

export interface SearchOptions extends ModelOptions {
  readonly timeout: number;
}

export function searches(command: Command): Command {
  return command.option('--timeout <SECONDS>', 'how long to search', seconds, DEFAULT_SECONDS);
}

function seconds(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value <= MAX_SECONDS))
    throw new InvalidArgumentError('It must be a number of seconds above 0, up to a million.');
  return value;
}

/** For an analysis without the SAT solver. One that has nothing to sum up when time is over needs no `grace`. */
export function withBudget<T extends object>(
  { timeout }: SearchOptions,
  work: (budget: Budget) => T,
  grace = GRACE_SECONDS,
): T {
  const progress = new Progress();
  const budget = new Budget(timeout, ({ stage, detail }) => progress.say(detail ? `${stage}: ${detail}` : stage));
  const result = progress.during(() => brokenOffAfter(timeout + grace, () => work(budget)));
  if (!result) throw new Unfinished(`There is no result within ${timeout} s. Allow more with --timeout.`);
  return result;
}

function brokenOffAfter<T>(seconds: number, work: () => T): T | undefined {
  try {
    return runInNewContext('work()', { work }, { timeout: Math.ceil(1000 * seconds) });
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}

/** Gives undefined if the work had to be broken off, as it must be inside the solver, which looks at no clock. */
export async function withinTime<T>(
  { timeout }: SearchOptions,
  analyse: (solver: Solver, budget: Budget) => T,
): Promise<T | undefined> {
  const solver = await loadSolver();
  const progress = new Progress();
  const budget = new Budget(timeout, ({ stage, detail }) => progress.say(detail ? `${stage}: ${detail}` : stage));
  const work = (): T => analyse(solver, budget);
  // The solver complains on standard output when its heap is full, which would spoil the JSON.
  const { log } = console;
  console.log = console.error;
  try {
    return progress.during(() => brokenOffAfter(timeout + GRACE_SECONDS, work));
  } finally {
    console.log = log;
  }
}
