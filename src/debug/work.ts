// Long work on a timeline is written as a generator that yields now and then, so that it can be done in slices.
import { CYCLES_PER_LOOK, type Timeline } from '../sim/timeline';

export type Work<Result> = Generator<void, Result, void>;

const STRIDES_PER_LOOK = 4;
const FIRST_WINDOW = 256;
const MAX_WINDOW = 2 ** 18;

/** Work with a place of its own in the run, so that it never moves the simulation that someone is looking at. */
export class Job<Result> {
  /** The cycle that the work is at. */
  reached: number;
  private state?: Uint32Array;
  private outcome?: IteratorResult<void, Result>;

  constructor(
    private readonly timeline: Timeline,
    private readonly work: Work<Result>,
  ) {
    this.reached = timeline.simulation.cycle;
  }

  /** Works on for as long as `keepGoing` allows, and gives the result if there is one by then. */
  resume(keepGoing: () => boolean = () => true): { result: Result } | undefined {
    const { simulation } = this.timeline;
    if (!this.outcome?.done) {
      this.timeline.excursion(() => {
        if (this.state) simulation.restore(this.state);
        do this.outcome = this.work.next();
        while (!this.outcome.done && keepGoing());
        this.state = this.outcome.done ? undefined : simulation.save();
        this.reached = simulation.cycle;
      });
    }
    return this.outcome?.done ? { result: this.outcome.value } : undefined;
  }
}

export function* goTo(timeline: Timeline, cycle: number): Work<void> {
  let strides = 0;
  const keepGoing = (): boolean => {
    strides++;
    return strides % STRIDES_PER_LOOK !== 0;
  };
  while (!timeline.seek(cycle, keepGoing)) yield;
}

/** Visits the cycles from `from` up to but not including `to`. It stays in one where `visit` says true, and tells so. */
export function* scan(
  timeline: Timeline,
  from: number,
  to: number,
  visit: (cycle: number) => boolean | void,
): Work<boolean> {
  yield* goTo(timeline, from);
  for (let cycle = from; cycle < to; cycle++) {
    if (visit(cycle)) return true;
    timeline.step();
    if (cycle % CYCLES_PER_LOOK === 0) yield;
  }
  return false;
}

/**
 * The last `count` cycles before `before` that pass a test, oldest first; fewer if there are no more. Time runs only
 * forwards, so it replays ever longer windows. Each gets a fresh test, which also sees `memory` cycles before it.
 */
export function* scanBack(
  timeline: Timeline,
  before: number,
  count: number,
  makeTest: () => () => boolean,
  memory = 0,
): Work<number[]> {
  let found: number[] = [];
  for (let end = before, size = FIRST_WINDOW; end > 0 && found.length < count; size = Math.min(MAX_WINDOW, 4 * size)) {
    const start = Math.max(0, end - size);
    const test = makeTest();
    const hits: number[] = [];
    yield* scan(timeline, Math.max(0, start - memory), end, (cycle) => {
      const passes = test();
      if (passes && cycle >= start) hits.push(cycle);
    });
    found = hits.concat(found);
    end = start;
  }
  return found.slice(-count);
}
