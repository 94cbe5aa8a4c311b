// The language of the latency rules, and the evaluator that applies them.
import { keyOf, type Context } from './facts';

/** Goals that may be worked out afresh before even those that met a loop are kept. */
const MAX_EVALUATIONS = 200_000;

/**
 * The most cycles in a row, all with the facts of the context, in which the channel
 * stalls (`wait`), is not ready (`ready`), or offers nothing (`offer`).
 */
export interface Goal {
  readonly ask: 'wait' | 'ready' | 'offer';
  readonly channel: number;
  readonly context: Context;
}

/** One use of a rule. */
export interface Bound {
  /** Infinity if the rules give none. */
  readonly cycles: number;
  readonly channel: number;
  readonly node: number;
  /** How the node adds to the bounds that it uses, or why it has none. */
  readonly text: string;
  readonly uses: readonly Bound[];
  /** The channels whose queues an invariant speaks of here. */
  readonly because?: readonly number[];
}

/** A rule yields the goals that it needs, so that a long pipeline does not outgrow the call stack. */
export type Rule<Result = Bound> = Generator<Goal, Result, Bound>;

export function largest(bounds: readonly Bound[]): Bound {
  return bounds.reduce((a, b) => (b.cycles > a.cycles ? b : a));
}

/** Of two that are equally good, the first. */
export function better(a: Bound, b: Bound): Bound {
  return b.cycles < a.cycles ? b : a;
}

/** The rule at which an infinite bound starts. `roots` remembers, because long chains share their ends. */
export function rootOf(bound: Bound, roots: Map<Bound, Bound>): Bound {
  const chain = [bound];
  for (const { uses } of chain) {
    const next = uses.find(({ cycles }) => cycles === Infinity);
    if (next) chain.push(roots.get(next) ?? next);
  }
  for (const link of chain) roots.set(link, chain[chain.length - 1]);
  return roots.get(bound)!;
}

export class Deriver {
  private readonly known = new Map<string, Bound>();
  private evaluations = 0;

  /** A goal that needs itself gets `circular`: a number that supports only itself could hide a deadlock. */
  constructor(
    private readonly rule: (goal: Goal) => Rule,
    private readonly circular: (goal: Goal) => Bound,
  ) {}

  derive(root: Goal): Bound {
    // A goal that met a loop may do better when it is asked from elsewhere, so it is kept for this root only.
    const provisional = new Map<string, Bound>();
    const open = new Set<string>();
    const stack: { key: string; rule: Rule; metLoop: boolean }[] = [];
    let answer: Bound | undefined;
    for (let goal: Goal | undefined = root; ;) {
      if (goal) {
        const key = `${goal.ask} ${goal.channel} ${keyOf(goal.context)}`;
        answer = this.known.get(key);
        if (!answer && (open.has(key) || provisional.has(key))) {
          answer = provisional.get(key) ?? this.circular(goal);
          stack[stack.length - 1].metLoop = true;
        } else if (!answer) {
          this.evaluations++;
          open.add(key);
          stack.push({ key, rule: this.rule(goal), metLoop: false });
        }
      }
      const top = stack.at(-1);
      if (!top) return answer!;
      const next = top.rule.next(answer!);
      goal = next.done ? undefined : next.value;
      if (!next.done) continue;
      answer = next.value;
      stack.pop();
      open.delete(top.key);
      const keep = !top.metLoop || stack.length === 0 || this.evaluations > MAX_EVALUATIONS;
      (keep ? this.known : provisional).set(top.key, answer);
      if (!keep) stack[stack.length - 1].metLoop = true;
    }
  }
}
