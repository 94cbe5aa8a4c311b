// Finds the fields of a source's condition, and which of them it bounds from above.

import { childrenOf, type Comparison, type Tree } from './tree';

type Fields = ReadonlySet<string>;

/** The fields that have an upper bound where a condition holds, and where it fails. */
interface Bounded {
  readonly holds: Fields;
  readonly fails: Fields;
}

const NONE: Fields = new Set();
const UNBOUNDED: Bounded = { holds: NONE, fails: NONE };
const MIRRORED: Record<Comparison, Comparison> = { '==': '==', '!=': '!=', '<': '>', '<=': '>=', '>': '<', '>=': '<=' };

export function fieldsOf(tree: Tree): Set<string> {
  return new Set(subtreesOf(tree).flatMap((part) => (part.is === 'field' ? [part.name] : [])));
}

/** The integer fields that a condition names and lets grow without limit. */
export function unboundedFields(condition: Tree): string[] {
  const { holds } = boundedBy(condition);
  const labelled = new Set(subtreesOf(condition).map(labelledField));
  return [...fieldsOf(condition)].filter((field) => !holds.has(field) && !labelled.has(field));
}

function subtreesOf(tree: Tree, found: Tree[] = []): Tree[] {
  found.push(tree);
  for (const child of childrenOf(tree)) subtreesOf(child, found);
  return found;
}

function labelledField(tree: Tree): string | undefined {
  const readsLabel =
    tree.is === 'renaming' || (tree.is === 'member' && tree.members.some((member) => typeof member === 'string'));
  return readsLabel && tree.operand.is === 'field' ? tree.operand.name : undefined;
}

function boundedBy(tree: Tree): Bounded {
  switch (tree.is) {
    case 'not':
      return opposite(boundedBy(tree.operand));
    case 'logic': {
      const left = boundedBy(tree.left);
      const right = boundedBy(tree.right);
      return tree.operator === '&&' ? both(left, right) : opposite(both(opposite(left), opposite(right)));
    }
    case 'choice': {
      const [condition, yes, no] = [tree.condition, tree.yes, tree.no].map(boundedBy);
      const where = (outcome: keyof Bounded): Fields =>
        intersection(union(condition.holds, yes[outcome]), union(condition.fails, no[outcome]));
      return { holds: where('holds'), fails: where('fails') };
    }
    case 'comparison':
      if (tree.right.is === 'number') return againstConstant(tree.left, tree.operator);
      return tree.left.is === 'number' ? againstConstant(tree.right, MIRRORED[tree.operator]) : UNBOUNDED;
    case 'interval':
    case 'member':
      return againstConstant(tree.operand, tree.negated ? '!=' : '==');
    default:
      return UNBOUNDED;
  }
}

function againstConstant(subject: Tree, operator: Comparison): Bounded {
  if (subject.is !== 'field') return UNBOUNDED;
  const bounded = { holds: new Set([subject.name]), fails: NONE };
  return operator === '==' || operator === '<' || operator === '<=' ? bounded : opposite(bounded);
}

function opposite({ holds, fails }: Bounded): Bounded {
  return { holds: fails, fails: holds };
}

function both(left: Bounded, right: Bounded): Bounded {
  return { holds: union(left.holds, right.holds), fails: intersection(left.fails, right.fails) };
}

function union(a: Fields, b: Fields): Fields {
  return new Set([...a, ...b]);
}

function intersection(a: Fields, b: Fields): Fields {
  return new Set([...a].filter((field) => b.has(field)));
}
