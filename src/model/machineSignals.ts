// What can be watched of a machine: its state, the rule that fires, and each variable by its name.
import type { WaveRow } from './model';

export const STATE = 'state';
/** No variable can have this name. */
export const FIRING = '(rule)';

/** A row of the waves or, with `part`, one line of a machine's row. A part is never stored. */
export interface TracedRow extends WaveRow {
  readonly part?: string;
}

/** The first is all that a folded row shows. A state that never changes is left out. */
export function partsOf(states: readonly string[], variables: readonly string[]): string[] {
  return [...(states.length > 1 ? [STATE] : []), FIRING, ...variables];
}

export function partName(part: string): string {
  return part === FIRING ? 'rule' : part;
}

/** Nothing for a label without text, which stands for no rule firing. */
export function valueText(value: number | bigint, labels?: readonly string[], radix?: WaveRow['radix']): string {
  if (labels) return labels[Number(value)] ?? '';
  if (radix === 'hex') return `0x${value.toString(16)}`;
  return radix === 'binary' ? `0b${value.toString(2)}` : String(value);
}
