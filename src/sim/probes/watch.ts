// Runs a design's probes. The generated code only logs each start and end, and trackers take the logs in afterwards.
import type { Design } from '../../compile/compile';
import { PROBE_SIDES } from '../../compile/probes';
import type { TimeUnit } from '../../model/time';
import { CellBuilder } from '../../netlist/builder';
import type { Cell } from '../../netlist/cell';
import { add, pack, slice, TRUE } from '../../netlist/logic';
import type { Memory, Net, Register } from '../../netlist/netlist';
import { namedViolation, type Violation } from '../monitors';
import type { Player } from '../player';
import type { Readout, Runtime } from '../runtime';
import { eventOf } from './events';
import { describeProbeFault } from './faults';
import { Tracker, type ProbeFault } from './tracker';

const LOG_BITS = 10;
/** The logs have room for so many cycles. */
const CYCLES_PER_LOG = 2 ** LOG_BITS - 1;
const WORD = 2 ** 32;

/** The starts or the ends of one probe. */
interface Log {
  readonly happens: Net;
  readonly data: Net;
  readonly length: Register;
  readonly ticks: Memory;
  /** Missing for tokens. */
  readonly words?: Memory;
}

export class ProbeWatch {
  /** The logs. They are empty between two calls, so a checkpoint can do without them. */
  readonly cell: Cell;
  /** In the order of the network's probes. */
  readonly trackers: readonly Tracker[];
  /** The cycles since the logs were emptied. It is the first state of the cell. */
  readonly tick: Register;
  private readonly logs: readonly (readonly Log[])[];
  private now?: Readout;

  constructor(design: Design) {
    const { probes } = design.network;
    const builder = new CellBuilder('');
    const counter = (amount: Net): Register => {
      const register = builder.counter('logged', CYCLES_PER_LOG);
      builder.update(register, slice(add(register, amount), 0, LOG_BITS, false));
      return register;
    };
    this.tick = counter(TRUE);
    const now = pack([{ value: this.tick, width: LOG_BITS }]);
    this.logs = probes.map((probe) =>
      PROBE_SIDES.map((side) => {
        const happens = eventOf(design, probe[side], side);
        const { data } = design.netlist.channels[probe[side].channel];
        const length = counter(happens);
        const column = (value: Net): Memory =>
          builder.memory('log', CYCLES_PER_LOG + 1, value.word ?? 0, [], {
            enable: happens,
            address: length,
            data: value,
          });
        return { happens, data, length, ticks: column(now), words: data.word ? column(data) : undefined };
      }),
    );
    this.cell = builder.cell;
    this.trackers = probes.map(
      (probe) => new Tracker(probe, [design.layouts[probe.start.channel], design.layouts[probe.end.channel]]),
    );
  }

  run(player: Player, runtime: Runtime, cycles: number): void {
    for (let left = cycles; left > 0; left -= CYCLES_PER_LOG) {
      player.run(runtime, Math.min(left, CYCLES_PER_LOG));
      this.drain(runtime);
    }
  }

  /** One for each probe that fails in the current cycle. */
  violations(runtime: Runtime, unit: TimeUnit): Violation[] {
    return this.faults(runtime).flatMap((faults, k) => {
      const tracker = this.trackers[k];
      const text = faults.map((fault) => describeProbeFault(tracker, fault, unit)).join('. It also ');
      return faults.length > 0 ? namedViolation(tracker.probe, runtime.cycle, text, unit) : [];
    });
  }

  /** By probe: what goes wrong in the current cycle. */
  faults(runtime: Runtime): ProbeFault[][] {
    this.now ??= runtime.readout(this.logs.flat().flatMap(({ happens, data }) => [happens, data]));
    const { now } = this;
    now.sample();
    const wordAt = (log: number): bigint | undefined => (now.integer(2 * log) ? now.word(2 * log + 1) : undefined);
    return this.trackers.map((tracker, k) => tracker.faults(runtime.cycle, wordAt(2 * k), wordAt(2 * k + 1)));
  }

  reset(): void {
    for (const tracker of this.trackers) {
      tracker.load([], 0);
      tracker.failures = 0;
      tracker.lost = 0;
    }
  }

  /** The runtime's state, followed by the trackers' and by where that begins. */
  appendTo(state: Uint32Array): Uint32Array {
    const words: number[] = [];
    const pushNumber = (value: number): number => words.push(value % WORD, Math.floor(value / WORD));
    for (const tracker of this.trackers) {
      [tracker.failures, tracker.lost, tracker.size].forEach(pushNumber);
      for (const { start, word } of tracker.open()) {
        pushNumber(start);
        for (let bit = 0; bit < tracker.layouts[0].width; bit += 32)
          words.push(Number(BigInt.asUintN(32, word >> BigInt(bit))));
      }
    }
    const whole = new Uint32Array(state.length + words.length + 1);
    whole.set(state);
    whole.set(words, state.length);
    whole[whole.length - 1] = state.length;
    return whole;
  }

  /** The reverse of `appendTo`. */
  restore(whole: Uint32Array, runtime: Runtime): void {
    let at = whole[whole.length - 1];
    runtime.restore(whole.subarray(0, at));
    const takeNumber = (): number => whole[at++] + whole[at++] * WORD;
    for (const tracker of this.trackers) {
      const [failures, lost, length] = Array.from({ length: 3 }, takeNumber);
      const open = Array.from({ length }, () => {
        const start = takeNumber();
        let word = 0n;
        for (let bit = 0; bit < tracker.layouts[0].width; bit += 32) word |= BigInt(whole[at++]) << BigInt(bit);
        return { start, word };
      });
      tracker.load(open, runtime.cycle);
      tracker.failures = failures;
      tracker.lost = lost;
    }
  }

  private drain(runtime: Runtime): void {
    const { cycle, live } = runtime;
    const first = cycle - runtime.valueOf(this.tick);
    live[runtime.indexOf(this.tick)] = 0;
    this.trackers.forEach((tracker, k) => {
      const [starts, ends] = this.logs[k].map((log) => new LogReader(log, runtime));
      while (starts.tick < Infinity || ends.tick < Infinity) {
        const tick = Math.min(starts.tick, ends.tick);
        tracker.step(first + tick, starts.takeAt(tick), ends.takeAt(tick));
      }
      tracker.passTo(cycle);
    });
  }
}

/** Reads a log from its oldest entry on, and leaves it empty. */
class LogReader {
  private readonly length: number;
  private readonly ticksAt: number;
  private position = 0;

  constructor(
    private readonly log: Log,
    private readonly runtime: Runtime,
  ) {
    const lengthAt = runtime.indexOf(log.length);
    this.length = runtime.live[lengthAt];
    this.ticksAt = runtime.indexOf(log.ticks);
    runtime.live[lengthAt] = 0;
  }

  /** Of the next entry, or infinity if there is none. */
  get tick(): number {
    return this.position < this.length ? this.runtime.live[this.ticksAt + 2 * this.position] : Infinity;
  }

  takeAt(tick: number): bigint | undefined {
    if (this.tick !== tick) return undefined;
    const position = this.position++;
    return this.log.words ? this.runtime.entryOf(this.log.words, position) : 0n;
  }
}
