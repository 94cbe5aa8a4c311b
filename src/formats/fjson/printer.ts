// Writes trees in Garland's language, with only the parentheses that it needs.

import type { Context } from './parser';
import type { Tree } from './tree';

const KEYWORDS = new Set(['and', 'or', 'not', 'in', 'with', 'true', 'false', 'drop']);

/** Garland's precedence, from loosest to tightest. */
const LEVEL = { choice: 0, or: 1, and: 2, not: 3, comparison: 4, sum: 5, product: 6, minus: 7, renaming: 8, atom: 9 };

export function print(tree: Tree, context: Context, least = LEVEL.choice): string {
  const [text, level] = printBare(tree, context);
  return level < least ? `(${text})` : text;
}

export function printField(field: string, { vocabulary, assumptions }: Context): string {
  if (!KEYWORDS.has(field)) return field;
  assumptions.add('keywordField');
  let name = `${field}_`;
  while (vocabulary.words.has(name) || vocabulary.prefixed.has(`p_${name}`)) name += '_';
  return name;
}

function printBare(tree: Tree, context: Context): [text: string, level: number] {
  switch (tree.is) {
    case 'number':
      return [String(tree.value), tree.value < 0n ? LEVEL.minus : LEVEL.atom];
    case 'truth':
      return [String(tree.value), LEVEL.atom];
    case 'field':
      return [printField(tree.name, context), LEVEL.atom];
    case 'not':
      // `!a == b` would mean the same, but misleads anyone who knows C.
      return [`not ${print(tree.operand, context, LEVEL.not)}`, LEVEL.not];
    case 'minus':
      return [`-${print(tree.operand, context, LEVEL.minus)}`, LEVEL.minus];
    case 'logic': {
      const level = tree.operator === '&&' ? LEVEL.and : LEVEL.or;
      return [`${print(tree.left, context, level)} ${tree.operator} ${print(tree.right, context, level)}`, level];
    }
    case 'comparison':
      return [
        `${print(tree.left, context, LEVEL.sum)} ${tree.operator} ${print(tree.right, context, LEVEL.sum)}`,
        LEVEL.comparison,
      ];
    case 'arithmetic': {
      const level = tree.operator === '+' || tree.operator === '-' ? LEVEL.sum : LEVEL.product;
      return [`${print(tree.left, context, level)} ${tree.operator} ${print(tree.right, context, level + 1)}`, level];
    }
    case 'interval':
    case 'member': {
      const set =
        tree.is === 'interval' ? `[${tree.low}..${tree.high}]` : `{${tree.members.map(printMember).join(', ')}}`;
      return [`${print(tree.operand, context, LEVEL.sum)} ${tree.negated ? 'not in' : 'in'} ${set}`, LEVEL.comparison];
    }
    case 'renaming': {
      const pairs = Array.from(
        tree.labels,
        ([from, to]) => `${from === '_' ? from : printMember(from)}: ${printMember(to)}`,
      );
      return [`${print(tree.operand, context, LEVEL.atom)} with {${pairs.join(', ')}}`, LEVEL.renaming];
    }
    case 'choice':
      return [
        `${print(tree.condition, context, LEVEL.or)} ? ${print(tree.yes, context, LEVEL.choice)} : ${print(tree.no, context, LEVEL.choice)}`,
        LEVEL.choice,
      ];
  }
}

function printMember(member: string | bigint): string {
  const text = String(member);
  return KEYWORDS.has(text) || text === '_' ? `'${text}'` : text;
}
