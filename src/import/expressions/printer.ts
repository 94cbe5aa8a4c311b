// Writes trees in Garland's language, with only the parentheses that it needs.

import { isIdentifier } from '../../expr/tokens';
import type { Tree } from './tree';

/** Whether a word means something in Garland's expressions, and so can name no field. */
export function isKeyword(word: string): boolean {
  return word === 'drop' || (/^[a-z]+$/.test(word) && !isIdentifier(word));
}

/** Garland's precedence, from loosest to tightest. */
const LEVEL = { choice: 0, or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, minus: 7, renaming: 8, atom: 9 };

/** How a field is written. */
type Spelling = (field: string) => string;

export function print(tree: Tree, spell: Spelling = (name) => name, least = LEVEL.choice): string {
  const [text, level] = printBare(tree, spell);
  return level < least ? `(${text})` : text;
}

function printBare(tree: Tree, spell: Spelling): [text: string, level: number] {
  switch (tree.is) {
    case 'number':
      return [String(tree.value), tree.value < 0n ? LEVEL.minus : LEVEL.atom];
    case 'truth':
      return [String(tree.value), LEVEL.atom];
    case 'label':
      return [`'${tree.name}'`, LEVEL.atom];
    case 'field':
      return [spell(tree.name), LEVEL.atom];
    case 'not':
      // `!a == b` would mean the same, but misleads anyone who knows C.
      return [`not ${print(tree.operand, spell, LEVEL.not)}`, LEVEL.not];
    case 'minus':
      return [`-${print(tree.operand, spell, LEVEL.minus)}`, LEVEL.minus];
    case 'logic': {
      const level = tree.operator === '&&' ? LEVEL.and : LEVEL.or;
      return [`${print(tree.left, spell, level)} ${tree.operator} ${print(tree.right, spell, level)}`, level];
    }
    case 'comparison':
      return [
        `${print(tree.left, spell, LEVEL.sum)} ${tree.operator} ${print(tree.right, spell, LEVEL.sum)}`,
        LEVEL.comparison,
      ];
    case 'arithmetic': {
      const level = tree.operator === '+' || tree.operator === '-' ? LEVEL.sum : LEVEL.product;
      return [`${print(tree.left, spell, level)} ${tree.operator} ${print(tree.right, spell, level + 1)}`, level];
    }
    case 'interval':
    case 'member': {
      const set =
        tree.is === 'interval' ? `[${tree.low}..${tree.high}]` : `{${tree.members.map(printMember).join(', ')}}`;
      return [`${print(tree.operand, spell, LEVEL.sum)} ${tree.negated ? 'not in' : 'in'} ${set}`, LEVEL.comparison];
    }
    case 'renaming': {
      const pairs = Array.from(
        tree.labels,
        ([from, to]) => `${from === '_' ? from : printMember(from)}: ${printMember(to)}`,
      );
      return [`${print(tree.operand, spell, LEVEL.atom)} with {${pairs.join(', ')}}`, LEVEL.renaming];
    }
    case 'choice':
      return [
        `${print(tree.condition, spell, LEVEL.or)} ? ${print(tree.yes, spell, LEVEL.choice)} : ${print(tree.no, spell, LEVEL.choice)}`,
        LEVEL.choice,
      ];
  }
}

function printMember(member: string | bigint): string {
  const text = String(member);
  return isKeyword(text) || text === '_' ? `'${text}'` : text;
}
