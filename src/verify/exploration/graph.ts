// Every state that a model can reach and every step between them, found breadth first.
import type { Budget } from '../../analysis/budget';
import { grouped, plural } from '../../model/names';
import { TooManyPackets } from './alphabet';
import { COMMITTED, UNWILLING } from './choosers';
import { entryOf, type Stepper } from './stepper';
import { IntList, RowTable } from './tables';

/** These keep the tables within about 700 MB. */
const MAX_STEPS = 2 ** 25;
const MAX_STATES = 2 ** 22;
const MAX_WORDS = 2 ** 24;
/** The moves from one state. Since no chooser is committed at reset, this also keeps the fair ones to 16. */
export const MAX_BRANCHES = 2 ** 16;
export const TOO_MANY_CHOICES = 'the sources and sinks have too many choices in a cycle';
const STEPS_BETWEEN_REPORTS = 4096;

/** A step goes by its index. Those from state s are `firstStep[s]` up to `firstStep[s + 1]`. */
export class StateGraph {
  readonly states: RowTable;
  readonly labels: RowTable;
  readonly firstStep = new IntList();
  /** By step. */
  readonly targets = new IntList();
  readonly stepLabels = new IntList();
  /** By state: the step that first reached it. */
  readonly arrivals = new IntList();
  /** Why it can grow no further, short of being whole. */
  obstacle?: string;
  private readonly state: Uint32Array;
  private readonly key: Int32Array;

  /** `gap` says why the stepper's moves are not all that the model has. */
  constructor(
    readonly stepper: Stepper,
    private readonly gap?: string,
  ) {
    this.key = new Int32Array(stepper.codec.width);
    this.states = new RowTable(this.key.length);
    this.labels = new RowTable(stepper.label.length);
    this.state = stepper.initial();
    this.firstStep.push(0);
    this.arrivals.push(-1);
    const branches = stepper.choosers.reduce((all, { free, packets }) => all * (+free + (packets.length || 1)), 1);
    if (branches > MAX_BRANCHES) this.obstacle = TOO_MANY_CHOICES;
    this.guarded(() => {
      stepper.codec.encode(this.state, this.key);
      this.states.intern(this.key);
    });
  }

  /** The states whose steps are all known. */
  get expanded(): number {
    return this.firstStep.length - 1;
  }

  /** Whether every run of the model is a path in it. */
  get complete(): boolean {
    return this.expanded === this.states.size && this.obstacle === undefined;
  }

  /** About how many steps the states that have been reached will have. */
  get expectedSteps(): number {
    return (this.states.size * this.targets.length) / Math.max(1, this.expanded);
  }

  get canGrow(): boolean {
    return this.expanded < this.states.size && this.obstacle === undefined;
  }

  /** Goes on until there are so many steps, or the time is up. */
  grow(steps: number, budget: Budget): void {
    const { stepper, states, labels, key, targets } = this;
    const record = (): boolean => {
      stepper.writeKey(key);
      const target = states.intern(key);
      if (target === this.arrivals.length) this.arrivals.push(targets.length);
      targets.push(target);
      this.stepLabels.push(labels.intern(stepper.label));
      return false;
    };
    this.guarded(() => {
      for (let report = 0; this.canGrow && targets.length < steps;) {
        if (targets.length >= report) {
          if (!budget.proceed(() => plural(states.size, 'state'))) return;
          report = targets.length + STEPS_BETWEEN_REPORTS;
        }
        this.branch(this.expanded, record);
        this.firstStep.push(targets.length);
        const words = Math.max(states.words.length, labels.words.length);
        if (Math.max(targets.length / MAX_STEPS, states.size / MAX_STATES, words / MAX_WORDS) + 1 / 256 > 1)
          this.obstacle = `there are more than ${grouped(states.size)} states`;
      }
    });
    if (this.expanded === states.size) this.obstacle ??= this.gap;
  }

  /** By label: 1 if its entry has a value that passes the test. */
  marks(entry: number, test: (value: number) => boolean): Uint8Array {
    const { size, width, words } = this.labels;
    const passes = [0, 1, 2, 3].map((value) => Number(test(value)));
    const marks = new Uint8Array(size);
    for (let label = 0; label < size; label++) marks[label] = passes[entryOf(words.items, entry, label * width)];
    return marks;
  }

  sourceOf(step: number): number {
    let low = 0;
    let high = this.expanded - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.firstStep.items[middle] <= step) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** The steps of a shortest run from reset to a state. */
  wayTo(state: number): number[] {
    const steps: number[] = [];
    for (let at = state; at !== 0; at = this.sourceOf(steps[steps.length - 1])) steps.push(this.arrivals.items[at]);
    return steps.reverse();
  }

  /** The moves are not stored, but they come in the same order each time. */
  movesOf(step: number): Int16Array {
    const state = this.sourceOf(step);
    let left = step - this.firstStep.items[state];
    return this.branch(state, () => left-- === 0);
  }

  /** Takes each combination of moves from a state in turn, until `visit` says to stop, and gives the last. */
  private branch(from: number, visit: () => boolean): Int16Array {
    const { stepper, state } = this;
    const { choosers } = stepper;
    stepper.codec.decode(this.states.row(from), state);
    stepper.restore(state);
    const first = choosers.map(({ free }, k) => {
      if (stepper.isCommitted(k)) return COMMITTED;
      return free ? UNWILLING : 1;
    });
    const moves = new Int16Array(first);
    for (;;) {
      stepper.step(moves);
      if (visit()) return moves;
      let k = 0;
      for (; k < moves.length && (moves[k] === COMMITTED || moves[k] === (choosers[k].packets.length || 1)); k++)
        moves[k] = first[k];
      if (k === moves.length) return moves;
      moves[k]++;
      stepper.restore(state);
    }
  }

  private guarded(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof TooManyPackets)) throw error;
      this.obstacle = 'there are too many different packets';
    }
  }
}
