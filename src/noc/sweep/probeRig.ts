// A network on a test rig, with some of its probes taken as one.
import type { Design } from '../../compile/compile';
import { CellBuilder } from '../../netlist/builder';
import type { Register } from '../../netlist/netlist';
import { summarise, type Latency } from '../../sim/statistics/histogram';
import { ProbeMeter } from '../../sim/statistics/probes';
import { CYCLES_PER_REPORT } from '../../sim/simulation';
import { Rig, type Instruments } from '../rig';
import type { Timed } from './batches';

/** Open transactions have stopped closing when none has for so long. */
const QUIET_CYCLES = 4096;
const MAX_CLOSING_CYCLES = 64 * QUIET_CYCLES;

/** Totals since `begin`, and the transactions that are open now. */
export interface ProbeCounts extends Timed {
  readonly opened: number;
  readonly open: number;
}

export class ProbeRig extends Rig {
  /** The message of the first failure since `start`. */
  failure?: string;
  /** The transfers on each end channel. */
  private readonly transfers: readonly Register[];
  private meters: readonly ProbeMeter[] = [];
  private transfersBefore = 0;

  /** The design has only those probes. */
  constructor(design: Design, instruments: Instruments = {}) {
    const { probes } = design.network;
    const counters = new CellBuilder('');
    const ends = new Set(probes.map(({ end }) => end.channel));
    const transfers = [...ends].map((channel) => counters.total(design.netlist.channels[channel].xfer));
    super(design, { ...instruments, probes, meters: [counters.cell] });
    this.transfers = transfers;
  }

  get open(): number {
    return this.simulation.probes.reduce((total, { size }) => total + size, 0);
  }

  /** Runs the warm-up, and counts from there on. */
  begin(seed: number, rates: readonly number[] | undefined, warmup: number): void {
    const { simulation } = this;
    this.start(seed, rates);
    this.failure = undefined;
    this.runTo(warmup);
    this.flows?.begin(simulation);
    this.meters = simulation.probes.map((tracker) => new ProbeMeter(tracker, warmup));
    this.transfersBefore = this.transfersSoFar();
  }

  override runTo(end: number): void {
    const { simulation } = this;
    while (this.failure === undefined && simulation.cycle < end) {
      if (simulation.runsClean(Math.min(CYCLES_PER_REPORT, end - simulation.cycle))) continue;
      while (!simulation.violates()) simulation.run(1);
      this.failure = simulation.violations()[0].message;
    }
    simulation.run(end - simulation.cycle);
  }

  probeCounts(): ProbeCounts {
    const total = (name: 'time' | 'count' | 'opened'): number =>
      this.meters.reduce((sum, meter) => sum + meter[name], 0);
    return { time: total('time'), count: total('count'), opened: total('opened'), open: this.open };
  }

  /** Ends the count. */
  finish(): { latency?: Latency; meanOpen: number; transfers: number } {
    const reports = this.meters.map((meter) => meter.report(this.simulation.cycle, 0));
    for (const { tracker } of this.meters) tracker.listener = undefined;
    this.meters = [];
    const hasClosed = reports.some(({ count }) => count > 0);
    return {
      latency: hasClosed ? summarise(reports.map(({ histogram }) => new Map(histogram))) : undefined,
      meanOpen: reports.reduce((total, { open }) => total + open.mean, 0),
      transfers: this.transfersSoFar() - this.transfersBefore,
    };
  }

  /** After `drain`. A machine may still be at work on a transaction when every queue is empty. */
  letClose(): void {
    const end = this.simulation.cycle + MAX_CLOSING_CYCLES * this.pace;
    for (let before = Infinity; this.open > 0 && this.open < before && this.simulation.cycle < end;) {
      before = this.open;
      this.simulation.run(QUIET_CYCLES * this.pace);
    }
  }

  private transfersSoFar(): number {
    return this.transfers.reduce((total, register) => total + this.simulation.numberOf(register), 0);
  }
}
