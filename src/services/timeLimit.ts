// The time that a front gives an analysis, and how it stops one that overruns.
import { Budget, DEFAULT_SECONDS, Unfinished, type OnProgress } from '../analysis/budget';

export { DEFAULT_SECONDS, Unfinished };

/** An analysis watches the clock itself. It gets this much longer to sum up what it has, before it is broken off. */
const GRACE_SECONDS = 3;

/** The work was stopped from outside, and gave no result. */
export class BrokenOff extends Unfinished {}

/** Runs synchronous work, and throws `BrokenOff` once it has taken `seconds`. Only Node can do that. */
export type BreakOff = <T>(seconds: number, work: () => T) => T;

export class TimeLimit {
  private started?: Budget;

  /** Without `breakOff`, a solver that looks at no clock can overrun the limit. */
  constructor(
    private readonly seconds = DEFAULT_SECONDS,
    private readonly onProgress?: OnProgress,
    private readonly breakOff?: BreakOff,
  ) {}

  /** The clock starts when this is first asked for. */
  get budget(): Budget {
    this.started ??= new Budget(this.seconds, this.onProgress);
    return this.started;
  }

  run<T>(work: (budget: Budget) => T, grace = GRACE_SECONDS): T {
    const { budget } = this;
    if (!this.breakOff) return work(budget);
    return this.breakOff(budget.secondsLeft + grace, () => work(budget));
  }

  /** A limit for a further step: the time that is left, but at most `seconds`. */
  shortenedTo(seconds: number): TimeLimit {
    return new TimeLimit(Math.min(this.budget.secondsLeft, seconds), this.onProgress, this.breakOff);
  }
}
