// Parses conditions and values. The two dialects differ above the level of sums.

import type { Assumptions } from '../notes';
import { Tokens } from './tokens';
import { arithmetic, choice, compare, isCondition, logic, minus, not, number, type Tree } from './tree';
import { isWckDialect, type Vocabulary } from './vocabulary';

export interface Context {
  /** The component and property that hold the expression, for messages. */
  readonly place: string;
  readonly vocabulary: Vocabulary;
  readonly assumptions: Assumptions;
}

export class Parser {
  readonly tokens: Tokens;
  readonly isWck: boolean;

  constructor(
    text: string,
    private readonly context: Context,
  ) {
    this.tokens = new Tokens(text, context.place);
    this.isWck = isWckDialect(text, context.vocabulary);
    if (this.isWck) context.assumptions.add('wckDialect');
  }

  condition(): Tree {
    return this.asCondition(this.expression());
  }

  value(): Tree {
    return this.asValue(this.expression());
  }

  fieldName(): string {
    const word = this.tokens.word('a field');
    return this.context.vocabulary.prefixed.has(word) ? word.slice(2) : word;
  }

  private expression(): Tree {
    return this.tokens.nested(() => (this.isWck ? this.cChoice() : this.connectives()));
  }

  /** In xmas-designer, && and || share one level, and ?: binds tighter. */
  private connectives(): Tree {
    let left = this.term();
    for (let word; (word = this.tokens.accept('&&', 'and', '||', 'or'));) {
      left = logic(
        word === '&&' || word === 'and' ? '&&' : '||',
        this.asCondition(left),
        this.asCondition(this.term()),
      );
    }
    return left;
  }

  private term(): Tree {
    return this.choiceAfter(this.test(), () => this.test());
  }

  private test(): Tree {
    const start = this.tokens.peek();
    const subject = this.sum();
    const equality = this.equality(subject, () => this.sum());
    const ordering = this.ordering(subject);
    if (start.text === '!' && (equality ?? ordering)) {
      throw this.tokens.error('it is unclear what "!" applies to. Put the comparison in parentheses.', start);
    }
    if (!equality || !ordering) return equality ?? ordering ?? subject;
    this.context.assumptions.add('doubleTest');
    return logic('&&', equality, ordering);
  }

  private cChoice(): Tree {
    return this.choiceAfter(this.cOr(), () => this.expression());
  }

  private cOr(): Tree {
    let left = this.cAnd();
    while (this.tokens.accept('||', 'or')) left = logic('||', this.asCondition(left), this.asCondition(this.cAnd()));
    return left;
  }

  private cAnd(): Tree {
    let left = this.cEquality();
    while (this.tokens.accept('&&', 'and'))
      left = logic('&&', this.asCondition(left), this.asCondition(this.cEquality()));
    return left;
  }

  private cEquality(): Tree {
    let left = this.cOrdering();
    for (let longer; (longer = this.equality(left, () => this.cOrdering()));) left = longer;
    return left;
  }

  private cOrdering(): Tree {
    let left = this.sum();
    for (let longer; (longer = this.ordering(left));) left = longer;
    return left;
  }

  private choiceAfter(condition: Tree, branch: () => Tree): Tree {
    if (!this.tokens.accept('?')) return condition;
    const yes = branch();
    this.tokens.expect(':');
    const no = branch();
    if (!isCondition(yes) && !isCondition(no)) return choice(this.asCondition(condition), yes, no);
    // In C a number keeps its value beside a condition.
    const convert = (tree: Tree): Tree =>
      this.isWck && isCondition(yes) !== isCondition(no) ? this.asValue(tree) : this.asCondition(tree);
    return choice(this.asCondition(condition), convert(yes), convert(no));
  }

  private equality(subject: Tree, other: () => Tree): Tree | undefined {
    const word = this.tokens.accept('=', '==', 'in', '!=', 'notin');
    if (!word) return undefined;
    const negated = word === '!=' || word === 'notin';
    const operand = this.asValue(subject);
    if (this.tokens.accept('[')) {
      const low = this.constant();
      this.tokens.expect('..');
      const high = this.constant();
      this.tokens.expect(']');
      return { is: 'interval', operand, negated, low, high };
    }
    if (this.tokens.peek().text === '{')
      return { is: 'member', operand, negated, members: this.braced(() => this.member()) };
    return compare(negated ? '!=' : '==', operand, this.asValue(other()));
  }

  private ordering(subject: Tree): Tree | undefined {
    const operator = this.tokens.accept('<', '<=', '>', '>=');
    return operator && compare(operator, this.asValue(subject), this.asValue(this.sum()));
  }

  private member(): string | bigint {
    const { sort, text } = this.tokens.peek();
    return sort === 'number' || text === '-' ? this.constant() : this.tokens.word('a label');
  }

  private constant(): bigint {
    const start = this.tokens.peek();
    const tree = this.sum();
    if (tree.is !== 'number') throw this.tokens.error('expected a constant.', start);
    return tree.value;
  }

  private sum(): Tree {
    let left = this.product();
    for (let operator; (operator = this.tokens.accept('+', '-'));) {
      left = arithmetic(operator, this.asValue(left), this.asValue(this.product()));
    }
    return left;
  }

  private product(): Tree {
    let left = this.unary();
    for (let word; (word = this.tokens.accept('*', '/', '%', 'mod'));) {
      const start = this.tokens.peek();
      const right = this.asValue(this.unary());
      const divides = word !== '*';
      if (divides && right.is === 'number' && right.value === 0n) throw this.tokens.error('the divisor is 0.', start);
      left = arithmetic(word === 'mod' ? '%' : word, this.asValue(left), right);
      if (divides && left.is !== 'number') this.context.assumptions.add('division');
    }
    return left;
  }

  private unary(): Tree {
    const operator = this.tokens.accept('!', '-');
    if (!operator) return this.renaming(this.primary());
    const operand = this.tokens.nested(() => this.unary());
    return operator === '!' ? not(this.asCondition(operand)) : minus(this.asValue(operand));
  }

  private renaming(operand: Tree): Tree {
    if (!this.tokens.accept('with')) return operand;
    const labels = new Map<string, string>();
    this.braced(() => {
      const start = this.tokens.peek();
      const from = this.tokens.word('a label');
      if (labels.has(from)) throw this.tokens.error(`"${from}" is renamed twice.`, start);
      this.tokens.expect(':');
      labels.set(from, this.tokens.word('a label'));
    });
    return { is: 'renaming', operand: this.asValue(operand), labels };
  }

  private primary(): Tree {
    const { sort } = this.tokens.peek();
    if (sort === 'number') return number(BigInt(this.tokens.next().text));
    const truth = this.isWck && this.tokens.accept('true', 'false');
    if (truth) return { is: 'truth', value: truth === 'true' };
    if (sort === 'word') return { is: 'field', name: this.fieldName() };
    if (!this.tokens.accept('(')) throw this.tokens.expected('a field, a number or "("');
    const inner = this.expression();
    this.tokens.expect(')');
    return inner;
  }

  private braced<Item>(read: () => Item): Item[] {
    this.tokens.expect('{');
    const items = [read()];
    while (this.tokens.accept(',')) items.push(read());
    this.tokens.expect('}');
    return items;
  }

  private asCondition(tree: Tree): Tree {
    if (isCondition(tree)) return tree;
    // These words are not reserved in xmas-designer, but standing alone they can only mean one thing.
    if (tree.is === 'field' && (tree.name === 'true' || tree.name === 'false'))
      return { is: 'truth', value: tree.name === 'true' };
    this.context.assumptions.add('truthAsNumber');
    return compare('!=', tree, number(0n));
  }

  private asValue(tree: Tree): Tree {
    if (!isCondition(tree)) return tree;
    this.context.assumptions.add('truthAsNumber');
    return choice(tree, number(1n), number(0n));
  }
}
