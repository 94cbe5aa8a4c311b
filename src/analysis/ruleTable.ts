// The form in which an analysis keeps its rules by kind.

interface Kinded {
  readonly kind: string;
}

/** One rule for each kind among `Parts`. A table that lacks a kind does not compile. */
export type RuleTable<Parts extends Kinded, Context, Result = void> = {
  readonly [Kind in Parts['kind']]: (context: Context, part: Extract<Parts, { kind: Kind }>) => Result;
};

export function applyRule<Parts extends Kinded, Context, Result>(
  table: RuleTable<Parts, Context, Result>,
  context: Context,
  part: Parts,
): Result {
  // TypeScript cannot tell that the rule under a part's kind takes that very part.
  const rule = table[part.kind as Parts['kind']] as (context: Context, part: Parts) => Result;
  return rule(context, part);
}
