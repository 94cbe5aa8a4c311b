// The option --timeout, and how the command line holds an analysis to it.
import { runInNewContext } from 'node:vm';
import { InvalidArgumentError, type Command } from 'commander';
import { BrokenOff, DEFAULT_SECONDS, TimeLimit, type BreakOff } from '../services/timeLimit';
import type { ModelOptions } from './options';
import { Progress } from './print/progress';

const MAX_SECONDS = 1_000_000;

export interface SearchOptions extends ModelOptions {
  readonly timeout: number;
}

export function withTimeoutOption(command: Command): Command {
  return command.option('--timeout <SECONDS>', 'how long to search', seconds, DEFAULT_SECONDS);
}

function seconds(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value <= MAX_SECONDS))
    throw new InvalidArgumentError('It must be a number of seconds above 0, up to a million.');
  return value;
}

/** Shows the progress of an analysis, and breaks it off with `BrokenOff` if it overruns. */
export async function withTimeLimit<T>(
  { timeout }: SearchOptions,
  analyse: (limit: TimeLimit) => T | Promise<T>,
): Promise<T> {
  const progress = new Progress();
  const limit = new TimeLimit(
    timeout,
    ({ stage, detail }) => progress.say(detail ? `${stage}: ${detail}` : stage),
    breakOffWith(`There is no result within ${timeout} s. Allow more with --timeout.`),
  );
  try {
    return await analyse(limit);
  } finally {
    progress.clear();
  }
}

/** For a command that still has something to report after its analysis was broken off. */
export function ignoreBreakOff(error: unknown): undefined {
  if (error instanceof BrokenOff) return undefined;
  throw error;
}

/** The SAT solver looks at no clock, but Node can stop a script that it runs in a context of its own. */
function breakOffWith(message: string): BreakOff {
  return (seconds, work) => {
    // The solver complains on standard output when its heap is full, which would spoil the JSON.
    const { log } = console;
    console.log = console.error;
    try {
      return runInNewContext('work()', { work }, { timeout: Math.max(1, Math.ceil(1000 * seconds)) });
    } catch (error) {
      const timedOut = (error as { code?: string }).code === 'ERR_SCRIPT_EXECUTION_TIMEOUT';
      throw timedOut ? new BrokenOff(message) : error;
    } finally {
      console.log = log;
    }
  };
}
