import { applyReworks, type Rework } from '../edit/rework';
import { sideEffects } from '../edit/sideEffects';
import type { Model } from '../model/model';
import { deliver, type OutputOptions } from './reworking';

/** Writes the model with an analysis's changes if that was asked for, and says what else they did to it. */
export function deliverReworked(
  options: OutputOptions,
  model: Model,
  reworks: readonly Rework[],
): { lines: string[]; sideEffects?: string[] } {
  if (options.output === undefined) return { lines: [] };
  const reworked = applyReworks(model, reworks);
  const effects = sideEffects(model, reworked);
  return { lines: [...deliver(options, () => reworked), ...effects], sideEffects: effects };
}
