// MaDL picks freely when a process steps, and by which transition, while a machine fires a rule as soon as it can.
// So each rule also takes a token, its turn, from a patient source that may hold it back for any finite time.
import type { Comparison, Tree } from '../expressions/tree';
import { labelsOf } from './rules';

export interface Contender {
  readonly name: string;
  readonly state: string;
  readonly when: Tree;
}

const SHARED_TURN = 'may_step';

/**
 * By rule: what to call the source of its turns. A rule that has a rival needs its own, both so that either can be
 * picked and so that no other rule uses up its turns. The rest share one, which saves states.
 */
export function turnsOf(rules: readonly Contender[]): string[] {
  const demands = rules.map(({ when }) => demandsOf(when));
  return rules.map(({ name, state }, k) => {
    const hasRival = rules.some((other, n) => n !== k && other.state === state && !clash(demands[k], demands[n]));
    return hasRival ? `may_${name}` : SHARED_TURN;
  });
}

/** What a rule plainly asks of one field: to be one of some labels, or to lie in a range. */
type Demand = { readonly field: string } & ({ readonly labels: readonly unknown[] } | Range);

interface Range {
  readonly low: bigint | number;
  readonly high: bigint | number;
}

function rangeOf(operator: Comparison, value: bigint): Range {
  switch (operator) {
    case '==':
      return { low: value, high: value };
    case '<':
      return { low: -Infinity, high: value - 1n };
    case '<=':
      return { low: -Infinity, high: value };
    case '>':
      return { low: value + 1n, high: Infinity };
    case '>=':
      return { low: value, high: Infinity };
    case '!=':
      return { low: -Infinity, high: Infinity };
  }
}

function demandsOf(tree: Tree): Demand[] {
  if (tree.is === 'logic' && tree.operator === '&&') return [...demandsOf(tree.left), ...demandsOf(tree.right)];
  if (tree.is === 'comparison' && tree.left.is === 'field' && tree.right.is === 'number')
    return [{ field: tree.left.name, ...rangeOf(tree.operator, tree.right.value) }];
  const labels = labelsOf(tree);
  return labels ? [labels] : [];
}

function areDisjoint(a: Demand, b: Demand): boolean {
  if (a.field !== b.field) return false;
  if ('labels' in a && 'labels' in b) return !a.labels.some((label) => b.labels.includes(label));
  return 'low' in a && 'low' in b && (a.high < b.low || b.high < a.low);
}

function clash(ours: readonly Demand[], theirs: readonly Demand[]): boolean {
  return ours.some((a) => theirs.some((b) => areDisjoint(a, b)));
}
