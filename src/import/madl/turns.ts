// MaDL picks freely when a process steps, and by which transition, while a machine fires a rule as soon as it can.
// So each rule also takes a token, its turn, from a patient source that may hold it back for any finite time.
import type { Tree } from '../expressions/tree';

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

/** That a field has one of these values. */
interface Demand {
  readonly field: string;
  readonly values: readonly (string | bigint)[];
}

function demandsOf(tree: Tree): Demand[] {
  if (tree.is === 'logic' && tree.operator === '&&') return [...demandsOf(tree.left), ...demandsOf(tree.right)];
  if (tree.is === 'member' && !tree.negated && tree.operand.is === 'field')
    return [{ field: tree.operand.name, values: tree.members }];
  if (tree.is !== 'comparison' || tree.operator !== '==' || tree.left.is !== 'field') return [];
  const { left, right } = tree;
  if (right.is === 'label') return [{ field: left.name, values: [right.name] }];
  return right.is === 'number' ? [{ field: left.name, values: [right.value] }] : [];
}

function clash(ours: readonly Demand[], theirs: readonly Demand[]): boolean {
  return ours.some(({ field, values }) =>
    theirs.some((other) => other.field === field && !other.values.some((value) => values.includes(value))),
  );
}
