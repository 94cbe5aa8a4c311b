// What MaDL demands of the packets that reach a primitive. Checking the model reports a rule that is broken.
import { number, type Tree } from '../expressions/tree';
import { calculated, chosen, compared, connected, negated, truth } from './trees';

export interface Rule {
  readonly condition: Tree;
  readonly error: string;
}

/** The labels that a case picks, if it asks no more than which label a field has. */
export function labelsOf(tree: Tree): { field: string; labels: readonly unknown[] } | undefined {
  if (tree.is === 'member' && !tree.negated && tree.operand.is === 'field')
    return { field: tree.operand.name, labels: tree.members };
  if (tree.is === 'comparison' && tree.operator === '==' && tree.left.is === 'field' && tree.right.is === 'label')
    return { field: tree.left.name, labels: [tree.right.name] };
  return undefined;
}

function areDisjointLabels(cases: readonly Tree[]): boolean {
  const picks = cases.flatMap((each) => labelsOf(each) ?? []);
  const labels = picks.flatMap((pick) => pick.labels);
  const oneField = picks.every(({ field }) => field === picks[0].field);
  return picks.length === cases.length && oneField && new Set(labels).size === labels.length;
}

export function atMostOne(cases: readonly Tree[]): Tree {
  if (cases.length < 2 || areDisjointLabels(cases)) return truth(true);
  if (cases.length === 2) return negated(connected('&&', cases[0], cases[1]));
  const counts = cases.map((each) => chosen(each, number(1n), number(0n)));
  const matches = counts.reduce((sum, count) => calculated('+', sum, count));
  return compared('<=', matches, number(1n));
}

/** For the input of a Switch. `cases` leaves out "otherwise". */
export function noOverlap(cases: readonly Tree[]): Rule {
  return { condition: atMostOne(cases), error: 'MaDL rejects a Switch whose cases overlap.' };
}

/** For the last output of a Switch without "otherwise", which also gets the packets that no case takes. */
export function complete(lastCase: Tree): Rule {
  return { condition: lastCase, error: 'MaDL rejects a Switch that has no case for a packet.' };
}

/** For the input of a Function. */
export function withinType(name: string, fits: Tree): Rule {
  return { condition: fits, error: `MaDL rejects a result of "${name}" that lies outside its type.` };
}
