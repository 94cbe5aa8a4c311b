// Looks for a deadlock by running the model, where there are too many states to visit them all.
//
// A trial loads the model at random, and then lets every chooser keep to one fair strategy. From there the run is
// deterministic, so once a state comes back, whatever has not moved in between never will.
import { writerOf } from '../../compile/channelEnds';
import { mustGet } from '../../model/maps';
import { findHolder } from '../../packets/sets/members';
import { nextRandom } from '../../sim/random';
import { leadingTo } from '../classes/classes';
import { TooManyPackets } from '../exploration/alphabet';
import { COMMITTED, UNWILLING, type Chooser, type Move } from '../exploration/choosers';
import { deadOn, everIn, type TargetChannels } from '../exploration/deadChannels';
import type { Stepper } from '../exploration/stepper';
import type { EndState } from './candidate';

/** Short trials come first, because a short run is easier to read. */
const LOADING_CYCLES = [8, 24, 64, 160, 400, 1200, 4000];
const SETTLING_CYCLES = 1024;
const RATES = [1, 1, 0.5, 0.1, 0];
/** A source that offers only now and then lets the traffic beside a local deadlock drain, and so repeat. */
const PERIODS = [1, 1, 1, 3, 32];

/** The moves of each cycle from reset, and then those of a loop that may be repeated for ever. */
export interface MoveLasso {
  readonly stem: readonly Int16Array[];
  readonly loop: readonly Int16Array[];
}

export class GuidedSimulation {
  /** The cycles simulated so far. */
  cycles = 0;
  trials = 0;
  private readonly stream = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 1);
  /** By chooser: all its moves but `UNWILLING`, and those whose packets can get to where the candidate has them. */
  private readonly willing: readonly Move[][];
  private readonly wanted: readonly Move[][];

  constructor(
    private readonly stepper: Stepper,
    private readonly targets: TargetChannels,
    private readonly endState?: EndState,
  ) {
    this.willing = stepper.choosers.map(({ packets }) => Array.from({ length: packets.length || 1 }, (_, k) => k + 1));
    const useful = this.usefulClasses();
    const { design, classes } = stepper;
    this.wanted = stepper.choosers.map(({ channel, packets }, k) => {
      const sets = classes.sets[channel].filter((_, x) => useful[channel].has(x));
      if (packets.length === 0 || sets.length === 0 || sets.length === classes.sets[channel].length)
        return this.willing[k];
      const own = this.willing[k].filter((move) => findHolder(design.inference.space, sets, packets[move - 1]) >= 0);
      return own.length > 0 ? own : this.willing[k];
    });
  }

  trial(): MoveLasso | undefined {
    const round = Math.floor(this.trials / LOADING_CYCLES.length);
    const length = LOADING_CYCLES[this.trials % LOADING_CYCLES.length];
    this.trials++;
    const guided = this.endState !== undefined && round % 2 === 1;
    const history: Int16Array[] = [];
    this.stepper.restore(this.stepper.initial());
    const phases = round === 0 ? 1 : this.pick([1, 2, 4]);
    for (let phase = 0; phase < phases; phase++) {
      const strategies = this.stepper.choosers.map((chooser, k) => this.loading(chooser, k, round, guided));
      for (let cycle = 0; cycle < length / phases; cycle++) this.advance(history, (k) => strategies[k]());
    }
    try {
      return this.settle(history, guided, round === 0 ? 1 : this.pick(PERIODS));
    } catch (error) {
      if (error instanceof TooManyPackets) return undefined;
      throw error;
    }
  }

  /** The first round is plain heavy traffic. Later ones favour some nodes and packets. */
  private loading(chooser: Chooser, k: number, round: number, guided: boolean): () => Move {
    let moves = (guided ? this.wanted : this.willing)[k];
    if (round > 1 && this.random() < 0.5) moves = [this.pick(moves)];
    const rate = this.loadingRate(chooser, round);
    return () => (this.random() < rate ? this.pick(moves) : UNWILLING);
  }

  /** The share of cycles in which a chooser is willing. At first sources are eager and sinks slow, so that queues fill. */
  private loadingRate({ free, side }: Chooser, round: number): number {
    if (!free) return 1;
    if (round > 1) return this.pick(RATES);
    return side === 'source' ? 1 : 0.5 / (1 + 4 * round);
  }

  /** Brent's search for a repeated state, comparing once in each period. */
  private settle(history: Int16Array[], guided: boolean, period: number): MoveLasso | undefined {
    const { stepper, endState } = this;
    const strategies = stepper.choosers.map(({ free, fair, side, channel }, k) => {
      const stopped = side === 'source' ? endState?.idle : endState?.blocked;
      const stops = guided && stopped ? stopped.has(channel) : this.random() < 0.5;
      const move = free && !fair && stops ? UNWILLING : this.pick((guided ? this.wanted : this.willing)[k]);
      return { move, sparse: free && this.random() < (side === 'source' ? 0.8 : 0.2) };
    });
    const mark = new Int32Array(stepper.codec.width);
    const key = new Int32Array(stepper.codec.width);
    const limit = history.length + Math.max(SETTLING_CYCLES, history.length);
    for (let span = 1; history.length < limit; span *= 2) {
      stepper.writeKey(mark);
      const start = history.length;
      const labels: Int32Array[] = [];
      for (let periods = 0; periods < span; periods++) {
        for (let cycle = 0; cycle < period; cycle++) {
          this.advance(history, (k) => (strategies[k].sparse && cycle > 0 ? UNWILLING : strategies[k].move));
          labels.push(stepper.label.slice());
        }
        stepper.writeKey(key);
        if (!key.every((word, k) => word === mark[k])) continue;
        const dead = deadOn(everIn(labels), this.targets, stepper.choosers);
        return dead.length > 0 ? { stem: history.slice(0, start), loop: history.slice(start) } : undefined;
      }
    }
    return undefined;
  }

  private advance(history: Int16Array[], choose: (chooser: number) => Move): void {
    const { stepper } = this;
    const moves = new Int16Array(stepper.choosers.length);
    for (let k = 0; k < moves.length; k++) moves[k] = stepper.isCommitted(k) ? COMMITTED : choose(k);
    stepper.step(moves);
    history.push(moves);
    this.cycles++;
  }

  /** By channel: the classes that can become the head of one of the candidate's stuck queues. */
  private usefulClasses(): Set<number>[] {
    const { design, classes } = this.stepper;
    const { network } = design;
    const useful = network.channels.map(() => new Set<number>());
    if (!this.endState) return useful;
    const { queues, dead } = this.endState;
    const pending = new Set([...queues.keys()].map((node) => network.nodes[node].outputs[0]));
    for (const channel of pending) useful[channel].add(mustGet(dead, channel));
    for (const channel of pending) {
      pending.delete(channel);
      for (const passage of classes.passages[writerOf(network, channel)]) {
        if (passage.to !== channel) continue;
        const before = useful[passage.from].size;
        for (const x of leadingTo(passage, [...useful[channel]])) useful[passage.from].add(x);
        if (useful[passage.from].size > before) pending.add(passage.from);
      }
    }
    return useful;
  }

  private random(): number {
    return nextRandom(this.stream, 0) / 2 ** 32;
  }

  private pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.random() * items.length)];
  }
}
