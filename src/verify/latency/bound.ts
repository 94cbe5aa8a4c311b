// The language of the latency rules, and the evaluator that applies them.
import { mustGet } from '../../model/maps';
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
  return mustGet(roots, bound);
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
    const known = this.known.get(goalKey(root));
    if (known) return known;
    // A goal that met a loop may do better when it is asked from elsewhere, so it is kept for this root only.
    const provisional = new Map<string, Bound>();
    const open = new Set<string>();
    const start = (goal: Goal, key: string): Frame => {
      this.evaluations++;
      open.add(key);
      const rule = this.rule(goal);
      return { key, rule, step: rule.next(), metLoop: false };
    };
    const callers: Frame[] = [];
    let frame = start(root, goalKey(root));
    for (;;) {
      if (frame.step.done) {
        const answer = frame.step.value;
        const caller = callers.pop();
        open.delete(frame.key);
        const isFinal = !frame.metLoop || !caller || this.evaluations > MAX_EVALUATIONS;
        (isFinal ? this.known : provisional).set(frame.key, answer);
        if (!caller) return answer;
        if (!isFinal) caller.metLoop = true;
        caller.step = caller.rule.next(answer);
        frame = caller;
        continue;
      }
      const goal = frame.step.value;
      const key = goalKey(goal);
      const settled = this.known.get(key);
      if (settled) {
        frame.step = frame.rule.next(settled);
      } else if (open.has(key) || provisional.has(key)) {
        frame.metLoop = true;
        frame.step = frame.rule.next(provisional.get(key) ?? this.circular(goal));
      } else {
        callers.push(frame);
        frame = start(goal, key);
      }
    }
  }
}

/** A rule that is under way. */
interface Frame {
  readonly key: string;
  readonly rule: Rule;
  /** The goal that it waits for, or its result. */
  step: IteratorResult<Goal, Bound>;
  metLoop: boolean;
}

function goalKey({ ask, channel, context }: Goal): string {
  return `${ask} ${channel} ${keyOf(context)}`;
}
