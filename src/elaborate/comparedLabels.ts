// Which labels a condition compares with which names or paths. Labels are known by their text alone, so this is what
// tells the state 'M' of one machine from that of another.
import { ExprError, subexpressions, type Expr, type Span } from '../expr/ast';
import { parseExpression } from '../expr/parse';
import { isIdentifier, tokenize, type Token } from '../expr/tokens';
import { maskPaths, statePathsIn, type WrittenPath } from './writtenPaths';

export interface LabelComparison {
  /** A bare name, such as a rule's `state`, has an empty path. */
  readonly subjects: readonly Required<WrittenPath>[];
  readonly labels: readonly Token[];
}

/** The values that an expression may give as they are. */
function outcomesOf(expr: Expr): Expr[] {
  return expr.op === '?' ? [expr.yes, expr.no].flatMap(outcomesOf) : [expr];
}

/** None if the text has a mistake. */
export function labelComparisonsIn(text: string): LabelComparison[] {
  let root: Expr;
  try {
    root = parseExpression(maskPaths(text));
  } catch (error) {
    if (error instanceof ExprError) return [];
    throw error;
  }
  const paths = statePathsIn(text);
  const tokens = tokenize(text);
  const within = <T extends Span>(spans: readonly T[], { start, end }: Span): T[] =>
    spans.filter((span) => start <= span.start && span.end <= end);
  const subjectsOf = (values: readonly Expr[]): Required<WrittenPath>[] =>
    values.flatMap((value) =>
      value.op === 'name' ? (within(paths, value)[0] ?? { path: '', reads: value.name }) : [],
    );
  const isQuoted = ({ type }: Token): boolean => type === 'label';
  const quotedIn = (values: readonly Expr[]): Token[] =>
    values.flatMap((value) => (value.op === 'constant' ? within(tokens, value).filter(isQuoted) : []));

  return subexpressions(root).flatMap((expr) => {
    if (expr.op === '==' || expr.op === '!=') {
      const values = [expr.left, expr.right].flatMap(outcomesOf);
      return { subjects: subjectsOf(values), labels: quotedIn(values) };
    }
    if (expr.op !== 'among' && expr.op !== 'with') return [];
    const values = outcomesOf(expr.arg);
    const rest = within(tokens, { start: expr.arg.end, end: expr.end });
    const listed = rest.slice(rest.findIndex((token) => token.text === '{'));
    const isLabel = (token: Token): boolean => isQuoted(token) || /^\p{L}|^_./u.test(token.text);
    // Of a `with`, only the labels before a colon are the subject's.
    const labels = listed.filter((token, k) => isLabel(token) && (expr.op === 'among' || listed[k + 1]?.text === ':'));
    return { subjects: subjectsOf(values), labels: [...quotedIn(values), ...labels] };
  });
}

/** Renames the labels that are compared only with subjects that all give them the same new name. */
export function renameComparedLabels(
  text: string,
  rename: (subject: Required<WrittenPath>, label: string) => string | undefined,
): string {
  const changes = labelComparisonsIn(text).flatMap(({ subjects, labels }) =>
    labels.flatMap((token) => {
      const [name, ...others] = subjects.map((subject) => rename(subject, token.text));
      return name !== undefined && others.every((other) => other === name) ? { token, name } : [];
    }),
  );
  return changes
    .sort((a, b) => b.token.start - a.token.start)
    .reduce((result, { token, name }) => {
      const isBare = token.type !== 'label' && isIdentifier(name) && name !== '_';
      return result.slice(0, token.start) + (isBare ? name : `'${name}'`) + result.slice(token.end);
    }, text);
}
