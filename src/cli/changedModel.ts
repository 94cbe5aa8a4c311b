// What the commands that write a changed model have in common.
import { applyReworks, type Rework } from '../edit/rework';
import { sideEffects } from '../edit/sideEffects';
import type { Model } from '../model/model';
import { writeModel } from './io/files';

export const OUTPUT = ['-o, --output <OUT>', 'write the changed model'] as const;

export interface OutputOptions {
  readonly output?: string;
}

/** Writes the model if that was asked for, and gives the lines that say so. */
export function writeIfAsked({ output }: OutputOptions, model: () => Model): string[] {
  if (output === undefined) return [];
  writeModel(output, model());
  return ['', `Wrote ${output}.`];
}

/** Writes the model with an analysis's changes if that was asked for, and says what else they did to it. */
export function writeReworked(
  options: OutputOptions,
  model: Model,
  reworks: readonly Rework[],
): { lines: string[]; sideEffects?: string[] } {
  if (options.output === undefined) return { lines: [] };
  const reworked = applyReworks(model, reworks);
  const effects = sideEffects(model, reworked);
  return { lines: [...writeIfAsked(options, () => reworked), ...effects], sideEffects: effects };
}
