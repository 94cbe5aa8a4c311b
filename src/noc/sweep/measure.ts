// One point of a curve. Latency comes from Little's law, so it needs no record of any packet.
import type { Settings } from '../../compile/compile';
import type { Network } from '../../compile/network';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { timeUnit } from '../../model/time';
import { NO_PERCENTILES, type Details } from '../flowMeter';
import { designOf, Rig, type Counts, type Ending, type Instruments } from '../rig';
import { answersRequests, terminalsOf, type Terminals } from '../terminals';
import { BATCHES, batchEnds, fallsBehind, meanOf } from './batches';
import { Load } from './load';

const TRIAL = { rate: 0.01, packets: 16, stride: 128, cycles: 16_384 };

export interface Timing {
  readonly cycles: number;
  readonly warmup: number;
  readonly seed: number;
}

/** Rates are in flits per source and cycle of that source's clock. The details are there if they were asked for. */
export interface Measurement extends Partial<Details> {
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
  /** The probe failed, as an assertion does. */
  readonly failed?: true;
  readonly note?: string;
  /** What latencies count in a model with clocks. */
  readonly unit?: 'tick';
  /** In a network of requests and responses, the loads count the flits of responses: so many for each request. */
  readonly responseFlits?: number;
  /** The load has taken the place of the times at which a trace or a pattern creates packets. */
  readonly retimed?: true;
  /** With a probe, `latency` and `packets` are of its transactions, and `accepted` is what the sources got in. */
  readonly probe?: ProbeFigures;
}

/** A percentile is null whenever the point's latency is. */
export interface ProbeFigures {
  readonly name: string;
  /** The transactions that close in a cycle, and the transfers on the end channel. */
  readonly throughput: number;
  readonly bandwidth: number;
  /** The mean number of open transactions. */
  readonly open: number;
  readonly p50: number | null;
  readonly p90: number | null;
  readonly p99: number | null;
  readonly max: number | null;
}

/** One configuration, compiled once for all its loads. */
export interface Test {
  /** Without a load, the sources keep their own modes and rates. */
  measure(load: number | undefined, timing: Timing): Measurement;
  /** The model whose plain simulation is the run at that load. */
  modelAt(load: number | undefined): Model;
}

/** How a configuration is loaded, and what is measured of it. */
export interface Method {
  /** Scales the sources' own rates together, in place of giving all the same. */
  readonly scale?: boolean;
  /** Times each packet, for percentiles, classes and flows. */
  readonly detail?: boolean;
  /** The field whose labels are the classes. */
  readonly class?: string;
}

export function instrumentsFor({ detail, class: field }: Method): Instruments {
  return detail ? { detail: { class: field } } : {};
}

export function unitOf({ design }: Rig): Pick<Measurement, 'unit'> {
  return timeUnit(design.network) === 'tick' ? { unit: 'tick' } : {};
}

/** What the loads of a point mean. `load` is what was put on the sources, if anything. */
export function meaningOf({ design }: Rig, flits: number, load?: Load): Pick<Measurement, 'responseFlits' | 'retimed'> {
  return {
    ...(answersRequests(design.model) && { responseFlits: flits }),
    ...(load?.replacesTiming && { retimed: true }),
  };
}

function trafficOf(network: Network): Terminals {
  try {
    return terminalsOf(network);
  } catch (error) {
    if (error instanceof InputError) throw new InputError(`${error.message} A sweep can time a probe instead.`);
    throw error;
  }
}

/** What becomes of the packets of a network. */
export interface Fate {
  /** Whether each packet is delivered once, without which counts say nothing of latency. */
  readonly conserves: boolean;
  /** In each thing that a source sends. */
  readonly flits: number;
}

/** A few packets in an empty network show what becomes of each. */
export function fateOf(rig: Rig): Fate {
  rig.start(1, TRIAL.rate);
  while (rig.counts().created < TRIAL.packets && rig.simulation.cycle < TRIAL.cycles * rig.pace)
    rig.simulation.run(TRIAL.stride * rig.pace);
  const { outcome } = rig.drain();
  const { injected, entered, delivered, flits } = rig.counts();
  const due = entered + rig.initial;
  const conserves = outcome === 'drained' ? due === delivered + rig.residents.onTheirWay() : delivered <= due;
  // Both ratios are 1 unless packets are cut into flits on the way, or sent as flits.
  const flitsInPacket = conserves && delivered > 0 ? flits / delivered : 1;
  const sentInPacket = conserves && entered > 0 ? injected / entered : 1;
  return { conserves, flits: flitsInPacket / sentInPacket };
}

/** Times the packets from the sources to the sinks. */
export class LoadTest implements Test {
  readonly flits: number;
  readonly conserves: boolean;
  private readonly load: Load;
  private readonly rig: Rig;
  private asDrawn?: Rig;

  constructor(
    model: Model,
    private readonly settings: Settings = {},
    private readonly method: Method = {},
  ) {
    const { network } = designOf(model, settings);
    this.load = new Load(model, network, trafficOf(network), method.scale);
    this.rig = new Rig(designOf(this.load.tunable, settings), instrumentsFor(method));
    const { conserves, flits } = fateOf(this.rig);
    this.conserves = conserves;
    this.flits = flits;
  }

  modelAt(load: number | undefined): Model {
    return this.load.modelAt(load === undefined ? undefined : load / this.flits);
  }

  measure(load: number | undefined, { cycles, warmup, seed }: Timing): Measurement {
    const rig = load === undefined ? this.rigAsDrawn() : this.rig;
    rig.start(seed, load === undefined ? undefined : this.load.ratesAt(load / this.flits));
    rig.runTo(warmup);
    rig.flows?.begin(rig.simulation);
    const marks = [rig.counts()];
    const backlogs = [rig.waiting()];
    for (const end of batchEnds(warmup, cycles)) {
      rig.measureTo(end);
      marks.push(rig.counts());
      backlogs.push(rig.waiting());
    }
    const gain = (count: keyof Counts): number => marks[BATCHES][count] - marks[0][count];
    const slots = Math.max(1, gain('slots'));
    const details = rig.flows?.report(cycles);
    const excess = load === undefined ? undefined : this.load.excessAt(load / this.flits);
    const ending = rig.drain();
    const deadlock = ending.outcome === 'deadlock';
    const stuck = ending.outcome === 'stuck' && load !== undefined;
    const pending = marks.map(({ begun, entered, delivered }) => begun - (this.conserves ? delivered : entered));
    const saturated = !deadlock && !stuck && (excess !== undefined || fallsBehind(pending, backlogs, gain('begun')));
    const timed = !deadlock && !stuck && this.conserves && gain('delivered') > 0;
    const [latency, margin] = timed
      ? meanOf(marks.map(({ waited, delivered }) => ({ time: waited, count: delivered })))
      : [null, null];
    const note = this.whyNoLatency(ending, stuck, gain('delivered')) ?? excess;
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
      ...unitOf(rig),
      ...meaningOf(rig, this.flits, load === undefined ? undefined : this.load),
      ...details,
      // The packets that never leave are the slowest.
      ...(details && (deadlock || stuck) && { percentiles: NO_PERCENTILES }),
    };
  }

  private rigAsDrawn(): Rig {
    this.asDrawn ??= new Rig(designOf(this.load.modelAt(), this.settings), instrumentsFor(this.method));
    return this.asDrawn;
  }

  private whyNoLatency(ending: Ending, stuck: boolean, delivered: number): string | undefined {
    if (ending.outcome === 'deadlock') return `${ending.dead} never moves again`;
    if (stuck) return 'packets stay behind when the sources stop, but no deadlock is proved';
    if (!this.conserves)
      return 'no latency, since the model copies or drops packets: add a probe to time its transactions';
    return delivered === 0 ? 'no latency, since no packet arrived' : undefined;
  }
}
