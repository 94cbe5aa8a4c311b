// One point of a probe's curve. Each transaction is timed, so the model may copy, drop or answer packets.
import type { Design, Settings } from '../../compile/compile';
import { InputError } from '../../model/errors';
import type { Model } from '../../model/model';
import { plural, suggestion } from '../../model/names';
import { designOf, type Ending } from '../rig';
import { answersRequests, terminalsOf } from '../terminals';
import { BATCHES, batchEnds, fallsBehind, meanOf, pilesUp } from './batches';
import { Load } from './load';
import { fateOf, instrumentsFor, meaningOf, unitOf } from './measure';
import type { Measurement, Method, Test, Timing } from './measure';
import { ProbeRig, type ProbeCounts } from './probeRig';
import { drawnProbes, isNamed } from './probes';
import type { NamedModel } from './sweep';

/** A mean that grows by more than this from the first half of a run to the second has no steady value. */
const MAX_DRIFT = 1.5;

/** What a run has shown, beside its figures. */
interface Signs {
  readonly failure?: string;
  readonly ending: Ending;
  readonly marks: readonly ProbeCounts[];
  /** Whether open transactions pile up, and whether packets do at the sources. */
  readonly openGrows: boolean;
  readonly backlogGrows: boolean;
  /** How many stay open for good once the sources have stopped. It is unknown if they cannot be stopped. */
  readonly unclosed?: number;
}

type Outcome = Pick<Measurement, 'saturated' | 'deadlock' | 'stuck' | 'failed' | 'note'> & {
  readonly isTimed: boolean;
};

function drifts(marks: readonly ProbeCounts[]): boolean {
  const [first, middle, last] = [0, BATCHES / 2, BATCHES].map((k) => marks[k]);
  const meanBetween = (a: ProbeCounts, b: ProbeCounts): number => (b.time - a.time) / (b.count - a.count);
  return !(meanBetween(middle, last) <= MAX_DRIFT * meanBetween(first, middle) + 1);
}

function outcomeOf({ failure, ending, marks, openGrows, backlogGrows, unclosed = 0 }: Signs): Outcome {
  const untimed = { saturated: false, deadlock: false, isTimed: false };
  const { count, opened, open } = marks[BATCHES];
  const failed = failure === undefined ? {} : ({ failed: true } as const);
  if (ending.outcome === 'deadlock')
    return { ...untimed, ...failed, deadlock: true, note: `${ending.dead} never moves again` };
  // Transactions that are dropped pile up too, at any load, but they stay open in an empty network.
  const areLost = unclosed > 0 && (!openGrows || unclosed > open / 2);
  const saturated = backlogGrows || (openGrows && !areLost && count > 0);
  if (failure !== undefined) return { ...untimed, ...failed, saturated, note: failure };
  if (areLost && ending.outcome === 'stuck') {
    const note = `${plural(unclosed, 'transaction')} left open when the sources stop, but no deadlock is proved`;
    return { ...untimed, stuck: true, note };
  }
  if (count === 0)
    return {
      ...untimed,
      saturated,
      note: `no latency, since no transaction ${opened + open > 0 ? 'closed' : 'opened'}`,
    };
  if (areLost) {
    const lost = `${plural(unclosed, 'transaction')} never closed`;
    if (!drifts(marks)) return { ...untimed, saturated, isTimed: true, note: `${lost}, which the latency leaves out` };
    return { ...untimed, saturated, note: `no latency, since ${lost}: a key or startWhen can leave them out` };
  }
  if (openGrows) return { ...untimed, saturated, note: 'open transactions keep growing' };
  return { ...untimed, saturated, isTimed: true, ...(saturated && { note: 'the sources fall behind' }) };
}

/** Times the transactions of a probe, or of all its copies together. */
export class ProbeTest implements Test {
  private asDrawn?: ProbeRig;
  private loaded?: { readonly rig: ProbeRig; readonly shares: Load; readonly flits: number };

  constructor(
    private readonly subject: NamedModel,
    private readonly settings: Settings,
    private readonly probe: string,
    private readonly method: Method = {},
  ) {}

  modelAt(load: number | undefined): Model {
    if (load === undefined) return this.subject.model;
    const { shares, flits } = this.underLoad();
    return shares.modelAt(load / flits);
  }

  measure(load: number | undefined, { cycles, warmup, seed }: Timing): Measurement {
    const { rig, flits } = load === undefined ? this.withoutLoad() : this.underLoad();
    rig.begin(seed, load === undefined ? undefined : this.underLoad().shares.ratesAt(load / flits), warmup);
    const excess = load === undefined ? undefined : this.underLoad().shares.excessAt(load / flits);
    const marks = [];
    for (const end of [warmup, ...batchEnds(warmup, cycles)]) {
      rig.measureTo(end);
      marks.push({ ...rig.counts(), ...rig.probeCounts(), backlogs: rig.waiting() });
    }
    const [first, last] = [marks[0], marks[BATCHES]];
    const { latency, meanOpen, transfers } = rig.finish();
    const details = rig.flows?.report(cycles);
    const sources = rig.terminals.sources.length;
    const ending = rig.drain();
    const canStop = sources > 0 && rig.canStop;
    if (canStop) rig.letClose();
    const backlogs = marks.map((mark) => mark.backlogs);
    const waiting = backlogs.map((own) => own.reduce((total, backlog) => total + backlog, 0));
    const levels = marks.map(({ open }) => open);
    const { isTimed, ...outcome } = outcomeOf({
      failure: rig.failure,
      ending,
      marks,
      openGrows: pilesUp(levels, last.opened, sources),
      backlogGrows: excess !== undefined || fallsBehind(waiting, backlogs, last.created - first.created),
      unclosed: canStop ? rig.open : undefined,
    });
    const timed = isTimed ? latency : undefined;
    const { p50 = null, p90 = null, p99 = null, max = null } = timed ?? {};
    const slots = Math.max(1, last.slots - first.slots);
    const rates = { throughput: last.count / cycles, bandwidth: transfers / cycles };
    return {
      offered: load ?? ((last.created - first.created) * flits) / slots,
      accepted: ((last.injected - first.injected) * flits) / slots,
      latency: timed?.mean ?? null,
      margin: timed && !outcome.saturated ? meanOf(marks)[1] : null,
      packets: last.count,
      ...outcome,
      probe: { name: this.probe, ...rates, open: meanOpen, p50, p90, p99, max },
      ...unitOf(rig),
      ...meaningOf(rig, flits, load === undefined ? undefined : this.underLoad().shares),
      ...(details?.classes && { classes: details.classes }),
      ...(details && { flows: details.flows }),
      ...(details?.terminals && { terminals: details.terminals }),
    };
  }

  /** A network of requests and responses counts the same flits as it does under a load. */
  private withoutLoad(): { rig: ProbeRig; flits: number } {
    this.asDrawn ??= new ProbeRig(this.designOf(this.subject.model), instrumentsFor(this.method));
    const answers = answersRequests(this.subject.model) && this.asDrawn.terminals.sources.length > 0;
    return { rig: this.asDrawn, flits: answers ? this.underLoad().flits : 1 };
  }

  private underLoad(): NonNullable<ProbeTest['loaded']> {
    if (this.loaded) return this.loaded;
    const { name, model } = this.subject;
    const { network } = this.designOf(model);
    const terminals = terminalsOf(network, network.probes);
    if (terminals.sources.length === 0)
      throw new InputError(
        `${name} has no load to set, as no source that is neither patient nor dead feeds it. Sweep a parameter, without loads.`,
      );
    const shares = new Load(model, network, terminals, this.method.scale);
    const rig = new ProbeRig(this.designOf(shares.tunable), instrumentsFor(this.method));
    this.loaded = { rig, shares, flits: fateOf(rig).flits };
    return this.loaded;
  }

  /** With only the probes that are measured. */
  private designOf(model: Model): Design {
    const { probe, subject } = this;
    const design = designOf(model, this.settings);
    const all = design.network.probes;
    const probes = all.filter(({ path }) => isNamed(path, probe));
    if (probes.length > 0) return { ...design, network: { ...design.network, probes } };
    const names = drawnProbes(model).filter((name) => all.some(({ path }) => isNamed(path, name)));
    const hint = suggestion(probe, names) || (names.length > 0 ? ` It has ${names.join(', ')}.` : '');
    throw new InputError(`${subject.name} has no probe "${probe}".${hint}`);
  }
}
