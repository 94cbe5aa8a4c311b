// What the commands that write a changed model have in common.
import type { Model } from '../model/model';
import { writeModel } from './files';

export const OUTPUT = ['-o, --output <OUT>', 'write the changed model'] as const;

export interface OutputOptions {
  readonly output?: string;
}

/** Writes the model if that was asked for, and gives the lines that say so. */
export function deliver({ output }: OutputOptions, model: () => Model): string[] {
  if (output === undefined) return [];
  writeModel(output, model());
  return ['', `Wrote ${output}.`];
}
