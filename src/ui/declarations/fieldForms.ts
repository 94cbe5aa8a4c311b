// The three ways to say what a field or a variable can hold.
import type { DeclaredField } from '../../model/model';

export type Form = keyof DeclaredField;

export const FORMS = [
  ['bits', 'Bits'],
  ['max', '0 to'],
  ['labels', 'Labels'],
] as const;
/** More bits than this give a largest value that a file cannot hold as a number. */
const MAX_EXACT_BITS = 48;

export function formOf({ labels, max }: DeclaredField): Form {
  if (labels) return 'labels';
  return max === undefined ? 'bits' : 'max';
}

/** The field in another form, which holds the same numbers where that is easy to tell. */
export function inForm({ bits, max }: DeclaredField, form: Form): DeclaredField {
  if (form === 'labels') return { labels: ['a', 'b'] };
  if (form === 'bits') return { bits: typeof max === 'number' ? max.toString(2).length : 8 };
  if (bits === undefined) return { max: 1 };
  return { max: typeof bits === 'number' && bits <= MAX_EXACT_BITS ? 2 ** bits - 1 : `2^(${bits})-1` };
}
