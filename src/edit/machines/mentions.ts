// Where the texts of a rule name an input, a variable or a label.
import { ExprError, subexpressions, type Expr, type Span } from '../../expr/ast';
import { parseExpression, parseRewrite } from '../../expr/parse';
import { isIdentifier, tokenize, type Token } from '../../expr/tokens';
import type { MachineRule } from '../../model/machine';
import { reviseValues } from '../declarations/records';

type TextPart = 'when' | 'send' | 'set';

/** Finds the tokens of one text that name a thing. */
export type Finder = (text: string, part: TextPart) => Token[];

function textsOf({ when, send = {}, set }: MachineRule): [string, TextPart][] {
  return [
    [when ?? '', 'when'],
    ...Object.values(send).map((text): [string, TextPart] => [text, 'send']),
    [set ?? '', 'set'],
  ];
}

export function mentions(rule: MachineRule, find: Finder): boolean {
  return textsOf(rule).some(([text, part]) => find(text, part).length > 0);
}

/** The rule's texts with another name in those places. A label keeps its quotes, or gets them if it needs them. */
export function renamedInTexts({ when, send, set }: MachineRule, find: Finder, name: string): Partial<MachineRule> {
  const spelling = ({ type }: Token): string => (type !== 'label' && isIdentifier(name) ? name : `'${name}'`);
  const renamed = (text: string, part: TextPart): string =>
    find(text, part).reduceRight(
      (now, token) => now.slice(0, token.start) + spelling(token) + now.slice(token.end),
      text,
    );
  return {
    when: when && renamed(when, 'when'),
    send: send && reviseValues(send, (text) => renamed(text, 'send')),
    set: set && renamed(set, 'set'),
  };
}

const isSymbol = (token: Token | undefined, text: string): boolean => token?.type === 'symbol' && token.text === text;

export function findInput(input: string): Finder {
  return (text) => tokenize(text).filter((token, k, all) => token.text === input && isSymbol(all[k + 1], '.'));
}

/** Goes by tokens, so that a text with a slip in it still follows a rename. */
export function findBareName(name: string): Finder {
  return (text, part) => {
    let inBraces = false;
    return tokenize(text).filter((token, k, all) => {
      if (isSymbol(token, '{') || isSymbol(token, '}')) inBraces = token.text === '{';
      if (token.type !== 'name' || token.text !== name || inBraces) return false;
      const [before, after] = [all[k - 1], all[k + 1]];
      if (isSymbol(before, '.') || isSymbol(after, '.')) return false;
      if (isSymbol(before, '(') && all[k - 2]?.text === 'has') return false;
      return part !== 'send' || !(isSymbol(after, ':=') || before?.text === 'drop');
    });
  };
}

/** A text's expressions, each with the variable that it is stored in. None if the text does not parse. */
function rootsOf(text: string, part: TextPart): { value: Expr; variable?: string }[] {
  const anyInput = (): number => 1;
  try {
    if (part === 'when') return [{ value: parseExpression(text, anyInput) }];
    const { assignments } = parseRewrite(text, anyInput);
    return assignments.map(({ field, value }) => ({ value, variable: part === 'set' ? field : undefined }));
  } catch (error) {
    if (error instanceof ExprError) return [];
    throw error;
  }
}

/** What an expression's value may come from. */
function outcomesOf(expr: Expr): Expr[] {
  return expr.op === '?' ? [...outcomesOf(expr.yes), ...outcomesOf(expr.no)] : [expr];
}

interface Meetings {
  /** Tokens that stand for the holder's values. */
  readonly labels: Token[];
  /** Whether its value also comes from, goes to or is compared with something that is not written out. */
  readonly isShared: boolean;
}

/** Where a text spells the values of `holder`, which is `state` or a variable. A packet's field may have the same labels. */
function meetingsOf(holder: string, text: string, part: TextPart): Meetings {
  const tokens = tokenize(text);
  const within = ({ start, end }: Span): Token[] => tokens.filter((token) => token.start >= start && token.end <= end);
  const isHolder = (expr: Expr): boolean => expr.op === 'name' && expr.input === undefined && expr.name === holder;
  const holds = (expr: Expr): boolean => outcomesOf(expr).some(isHolder);
  const labels = new Set<Token>();
  let isShared = false;
  const meet = (...sides: Expr[]): void => {
    for (const outcome of sides.flatMap(outcomesOf)) {
      if (outcome.op === 'constant') within(outcome).forEach((token) => labels.add(token));
      else if (!isHolder(outcome)) isShared = true;
    }
  };
  for (const { value, variable } of rootsOf(text, part)) {
    if (variable === holder) meet(value);
    else if (holds(value)) isShared = true;
    for (const expr of subexpressions(value)) {
      if ((expr.op === '==' || expr.op === '!=') && [expr.left, expr.right].some(holds)) meet(expr.left, expr.right);
      if ((expr.op !== 'among' && expr.op !== 'with') || !holds(expr.arg)) continue;
      meet(expr.arg);
      const listed = within({ start: expr.arg.end, end: expr.end });
      const items = listed.slice(listed.findIndex((token) => isSymbol(token, '{')));
      items.filter((_, k) => expr.op === 'among' || isSymbol(items[k + 1], ':')).forEach((token) => labels.add(token));
      if (expr.op === 'with' && expr.fallback === undefined) isShared = true;
    }
  }
  return { labels: tokens.filter((token) => labels.has(token)), isShared };
}

export function findLabel(holder: string, label: string): Finder {
  return (text, part) => meetingsOf(holder, text, part).labels.filter((token) => token.text === label);
}

/** Whether the rule ties the labels of `holder` to those of something else, which a rename leaves as they are. */
export function sharesLabels(rule: MachineRule, holder: string): boolean {
  return textsOf(rule).some(([text, part]) => meetingsOf(holder, text, part).isShared);
}
