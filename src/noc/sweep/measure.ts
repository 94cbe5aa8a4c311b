// One point of a curve. Latency comes from Little's law, so it needs no record of any packet.
import type { Settings } from '../../compile/compile';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { designOf, Rig, type Counts, type Ending } from '../rig';
import { drawnSources, terminalsOf, underLoad, type Drawn } from '../terminals';

export const BATCHES = 20;
/** Student's t for 95% and one degree of freedom less than there are batches. */
const T_95 = 2.093;
const TRIAL = { rate: 0.01, packets: 16, stride: 128, cycles: 16_384 };
/** Any rate will do that is not compiled as a constant. */
const TUNABLE = 0.5;

export interface Timing {
  readonly cycles: number;
  readonly warmup: number;
  readonly seed: number;
}

/** Rates are in flits per source and cycle. */
export interface Measurement {
  readonly offered: number;
  readonly accepted: number;
  /** The mean, from a packet's creation to its last flit's delivery. In saturation it grows with the run's length. */
  readonly latency: number | null;
  /** Half the width of its 95% confidence interval, outside saturation. */
  readonly margin: number | null;
  readonly packets: number;
  readonly saturated: boolean;
  readonly deadlock: boolean;
  /** Packets never leave, but no deadlock is proved. */
  readonly stuck?: true;
  readonly note?: string;
}

/** The ratio of two totals, with a confidence interval from its spread over the batches. */
function latencyOf(marks: readonly Counts[]): [mean: number, margin: number] {
  const batches = marks.slice(1).map((end, k) => [end.waited - marks[k].waited, end.delivered - marks[k].delivered]);
  const [waited, packets] = [0, 1].map((side) => batches.reduce((total, batch) => total + batch[side], 0));
  const mean = waited / packets;
  const variance = batches.reduce((total, [time, count]) => total + (time - mean * count) ** 2, 0) / (BATCHES - 1);
  return [mean, (T_95 * Math.sqrt(variance * BATCHES)) / packets];
}

/** One configuration, compiled once for all its loads. */
export class LoadTest {
  readonly sources: readonly Drawn[];
  /** In each thing that a source sends. */
  readonly flits: number;
  /** Whether each packet is delivered once, without which counts say nothing of latency. */
  private readonly conserves: boolean;
  private readonly rig: Rig;
  private asDrawn?: Rig;

  constructor(
    private readonly model: Model,
    private readonly settings: Settings = {},
  ) {
    if (model.clocks?.length)
      throw new InputError(
        'A sweep counts the cycles of one common clock, and this model has clocks of its own. Its statistics give rates and latencies in ticks.',
      );
    const { network } = designOf(model, settings);
    this.sources = drawnSources(network, terminalsOf(network));
    const rig = new Rig(designOf(underLoad(model, this.sources, TUNABLE), settings));
    this.rig = rig;
    // A few packets in an empty network show what becomes of each.
    rig.start(1, TRIAL.rate);
    while (rig.counts().created < TRIAL.packets && rig.simulation.cycle < TRIAL.cycles)
      rig.simulation.run(TRIAL.stride);
    const { outcome } = rig.drain();
    const { injected, entered, delivered, flits } = rig.counts();
    const due = entered + rig.initial;
    this.conserves = outcome === 'drained' ? due === delivered + rig.residents.onTheirWay() : delivered <= due;
    // Both ratios are 1 unless packets are cut into flits on the way, or sent as flits.
    const flitsInPacket = this.conserves && delivered > 0 ? flits / delivered : 1;
    const sentInPacket = this.conserves && entered > 0 ? injected / entered : 1;
    this.flits = flitsInPacket / sentInPacket;
  }

  /** Without a load, the sources keep their own modes and rates. */
  measure(load: number | undefined, { cycles, warmup, seed }: Timing): Measurement {
    const rig = load === undefined ? this.rigAsDrawn() : this.rig;
    rig.start(seed, load === undefined ? undefined : load / this.flits);
    rig.simulation.run(warmup);
    const marks = [rig.counts()];
    const backlogs = [rig.waiting()];
    for (let batch = 1; batch <= BATCHES; batch++) {
      rig.simulation.run(warmup + Math.round((cycles * batch) / BATCHES) - rig.simulation.cycle);
      marks.push(rig.counts());
      backlogs.push(rig.waiting());
    }
    const gain = (count: keyof Counts): number => marks[BATCHES][count] - marks[0][count];
    const slots = cycles * rig.terminals.sources.length;
    const ending = rig.drain();
    const deadlock = ending.outcome === 'deadlock';
    const stuck = ending.outcome === 'stuck' && load !== undefined;
    const pending = marks.map(({ begun, entered, delivered }) => begun - (this.conserves ? delivered : entered));
    const saturated = !deadlock && !stuck && fallsBehind(pending, backlogs, gain('begun'));
    const timed = !deadlock && !stuck && this.conserves && gain('delivered') > 0;
    const [latency, margin] = timed ? latencyOf(marks) : [null, null];
    const note = this.whyNoLatency(ending, stuck, gain('delivered'));
    return {
      offered: load ?? (gain('created') * this.flits) / slots,
      accepted: gain('flits') / slots,
      latency,
      margin: saturated ? null : margin,
      packets: gain('delivered'),
      saturated,
      deadlock,
      ...(stuck && { stuck }),
      ...(note && { note }),
    };
  }

  private rigAsDrawn(): Rig {
    this.asDrawn ??= new Rig(designOf(underLoad(this.model, this.sources), this.settings));
    return this.asDrawn;
  }

  private whyNoLatency(ending: Ending, stuck: boolean, delivered: number): string | undefined {
    if (ending.outcome === 'deadlock') return `${ending.dead} never moves again`;
    if (stuck) return 'packets stay behind when the sources stop, but no deadlock is proved';
    if (!this.conserves) return 'no latency, since the model copies or drops packets';
    return delivered === 0 ? 'no latency, since no packet arrived' : undefined;
  }
}

/**
 * Whether packets pile up for good: those not yet delivered by 1% of all that were created, or those at one source by
 * 10% of its share. Bursts pile them up too, but only for a while, so the growth must be steady and outweigh every fall.
 */
function fallsBehind(pending: readonly number[], backlogs: readonly (readonly number[])[], created: number): boolean {
  const grows = (levels: readonly number[], least: number): boolean => {
    const growth = levels[BATCHES] - levels[0];
    const early = levels[BATCHES / 2] - levels[0];
    const fall = Math.max(...levels.map((level, k) => Math.max(...levels.slice(0, k + 1)) - level));
    return growth > least && growth > 4 * fall && Math.min(early, growth - early) > growth / 5;
  };
  const sources = backlogs[0].length;
  return (
    grows(pending, Math.max(created / 100, 8 + sources)) ||
    backlogs[0].some((_, source) =>
      grows(
        backlogs.map((own) => own[source]),
        Math.max(created / sources / 10, 50),
      ),
    )
  );
}
