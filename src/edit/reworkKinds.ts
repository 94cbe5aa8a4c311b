// What an analysis can propose to change.
import type { Count, ModelNode } from '../model/model';

export type Rework =
  | { readonly grow: string; readonly by: number }
  | { readonly change: string; readonly to: Partial<ModelNode> }
  | { readonly remove: string }
  /** Puts nodes into a channel, the first nearest to its start. */
  | { readonly into: string; readonly nodes: readonly ModelNode[] };

/** From one node that is put into a wire to the next. */
export const PITCH = 100;

export function pathOfRework(rework: Rework): string {
  if ('grow' in rework) return rework.grow;
  if ('change' in rework) return rework.change;
  return 'remove' in rework ? rework.remove : rework.into;
}

export function increased(count: Count, by: number): Count {
  if (typeof count === 'number') return count + by;
  // Anything that binds more loosely than + needs parentheses.
  const isArithmetic = /^[\p{L}\w\s+*/%^-]*$/u.test(count) && !/\b(in|and|or|not|with|xor)\b/.test(count);
  return isArithmetic ? `${count} + ${by}` : `(${count}) + ${by}`;
}
