// What the commands that study rates, and those that write a changed model, have in common.
import { Effort } from '../analysis/effort';
import type { Model } from '../model/model';
import type { SearchOptions } from './analyse';
import { writeModel } from './files';
import { Progress } from './progress';

export const OUTPUT = ['-o, --output <OUT>', 'write the changed model'] as const;

export interface OutputOptions {
  readonly output?: string;
}

/** For work that watches the clock itself. */
export function withEffort<T>({ timeout }: SearchOptions, work: (effort: Effort) => T): T {
  const progress = new Progress();
  const effort = new Effort(timeout, ({ stage, detail }) => progress.say(detail ? `${stage}: ${detail}` : stage));
  return progress.during(() => work(effort));
}

/** Writes the model if that was asked for, and gives the lines that say so. */
export function deliver({ output }: OutputOptions, model: () => Model): string[] {
  if (output === undefined) return [];
  writeModel(output, model());
  return ['', `Wrote ${output}.`];
}
