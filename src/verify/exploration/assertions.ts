// Settles the user's assertions for every run: by types and bounds where those suffice, and else by exploration.
import type { Budget } from '../../analysis/budget';
import type { Lit, TypedDesign } from '../../analysis/typedDesign';
import { checksOf, type Check } from '../../compile/network';
import { pathOf, type Place } from '../../compile/problems';
import { CheckedRun } from '../../debug/checkedRun';
import type { Scenario } from '../../model/model';
import { getOrCreate } from '../../model/maps';
import { plural } from '../../model/names';
import { NONE } from '../../packets/sets/bdd';
import { Transport } from '../classes/transport';
import { violatingPackets } from '../types/types';
import { claimOf, litBy } from './claims';
import type { StateGraph } from './graph';
import { holdsBeyond, waitLimitOf } from './holds';
import { ProbeSearch } from './probes';
import { scenarioOfSteps, type Replayer, type Run } from './runs';
import { findEntry, waitsOn } from './searches';
import { Trials, type Trial } from './trials';

/** A probe's states are explored afresh for each of these, with trial runs in between. */
const PROBE_ROUNDS = [
  { steps: 2 ** 12, trials: 4 },
  { steps: 2 ** 16, trials: 16 },
  { steps: 2 ** 20, trials: 64 },
  { steps: Infinity, trials: 256 },
];

export interface AssertionVerdict {
  /** For an assertion on a channel, that channel's path. */
  readonly channel?: string;
  /** For an assertion on state or a probe, its own path. */
  readonly name?: string;
  readonly place: Place;
  readonly verdict: 'holds' | 'fails' | 'unknown';
  readonly text: string;
  /** Its `cycle` is the one in which the assertion fails. */
  readonly run?: Run;
  readonly lit: Lit;
}

export class AssertionCheck {
  /** In the order of `checksOf`. */
  readonly verdicts: AssertionVerdict[] = [];
  private readonly checks: readonly Check[];
  private readonly trials: Trials;
  /** By the limit on a wait that they try to pass. */
  private readonly holds = new Map<number, Iterator<Trial, undefined>>();

  constructor(
    private readonly design: TypedDesign,
    private readonly replayer: Replayer,
    private readonly budget: Budget,
  ) {
    this.checks = checksOf(design.network);
    this.trials = new Trials(design);
    for (const k of this.checks.keys()) this.leaveOpen(k);
  }

  /** `boundOf` gives a sound bound on a channel's wait, or infinity. */
  byRules(boundOf: (channel: number) => number): void {
    const { design } = this;
    const transport = new Transport(design.inference);
    design.network.assertions.forEach((assertion, k) => {
      if ('carries' in assertion && violatingPackets(design, transport, assertion) === NONE)
        this.settle(k, 'holds', `${this.claimOf(k)}, by its type.`);
      else if ('maxWait' in assertion && boundOf(assertion.channel) <= assertion.maxWait)
        this.settle(k, 'holds', `${this.claimOf(k)}, by the latency rules.`);
    });
  }

  /** Those that the design's own states can settle. A probe adds state, so it gets a graph of its own. */
  get openInGraph(): number[] {
    return this.open.filter((k) => !('start' in this.checks[k]));
  }

  inGraph(graph: StateGraph): void {
    const { channels } = this.design.network;
    for (const k of this.openInGraph) {
      const check = this.checks[k];
      let steps: number[] | undefined;
      if ('maxWait' in check) {
        const { longest, runOf } = waitsOn(graph, check.channel);
        if (longest > check.maxWait) steps = runOf(check.maxWait + 1);
      } else steps = findEntry(graph, channels.length + k);
      if (steps) this.confirm(k, scenarioOfSteps(graph, steps), steps.length);
      else if (graph.complete)
        this.settle(k, 'holds', `${this.claimOf(k)}, in all ${plural(graph.states.size, 'state')}.`);
    }
  }

  /** For a model with too many states: a run often shows the failure. It goes on up to a total number of trials. */
  inSimulation(total: number): void {
    const { budget, trials } = this;
    const goesOn = (): boolean => this.open.length > 0 && trials.count < total;
    if (goesOn()) budget.begin('Simulating towards a failed assertion');
    // The first trial is the plain run, which is made however late it is.
    while (goesOn() && (trials.count === 0 || budget.proceed(() => plural(trials.count, 'run')))) {
      const trial = trials.next();
      if (!trial) return;
      this.replay(trial.scenario, trial.cycles);
      this.holdBack();
    }
  }

  /** Makes one more run for each limit on a wait that is still open. */
  private holdBack(): void {
    for (const limit of new Set(this.open.map((k) => waitLimitOf(this.checks[k])))) {
      if (limit === undefined || this.budget.expired) continue;
      const hold = getOrCreate(this.holds, limit, () => holdsBeyond(this.design, limit)).next().value;
      if (hold) this.replay(hold.scenario, hold.cycles);
    }
  }

  settleProbes(): void {
    const searches = this.open.flatMap((k) => {
      const check = this.checks[k];
      return 'start' in check ? { k, search: new ProbeSearch(this.design, check, this.budget) } : [];
    });
    for (const { steps, trials } of searches.length > 0 ? PROBE_ROUNDS : []) {
      // The last exploration may take all the time that is left.
      if (steps === Infinity) this.inSimulation(trials);
      for (const { k, search } of searches) {
        if (this.verdicts[k].verdict !== 'unknown') continue;
        const outcome = search.explore(steps);
        if ('scenario' in outcome) this.confirm(k, outcome.scenario, outcome.cycles);
        else if ('grounds' in outcome) this.settle(k, 'holds', `${this.claimOf(k)}, ${outcome.grounds}.`);
        else this.leaveOpen(k, ` Exploration would settle it, but ${outcome.obstacle}.`);
      }
      this.inSimulation(trials);
    }
  }

  private get open(): number[] {
    return [...this.verdicts.keys()].filter((k) => this.verdicts[k].verdict === 'unknown');
  }

  private confirm(k: number, scenario: Scenario, cycles: number): void {
    this.replay(scenario, cycles);
    if (this.verdicts[k].verdict !== 'fails') throw new Error('A failed assertion did not replay on the engine.');
  }

  /** Records the assertions that the engine sees fail. */
  private replay(scenario: Scenario, cycles: number): void {
    const run = new CheckedRun(this.replayer.at(scenario, 0), true);
    run.runTo(cycles);
    for (const { place, cycle, channel, message } of run.violations) {
      const k = this.checks.findIndex((check) => check.place === place);
      if (this.verdicts[k].verdict !== 'fails')
        this.settle(k, 'fails', message, { scenario: upTo(scenario, cycle), cycle, channel });
    }
  }

  private leaveOpen(k: number, reason = ''): void {
    this.settle(k, 'unknown', `It is neither proved nor refuted that ${this.claimOf(k)}.${reason}`);
  }

  private settle(k: number, verdict: AssertionVerdict['verdict'], text: string, run?: Run): void {
    const check = this.checks[k];
    const { place } = check;
    const subject = 'path' in check ? { name: check.path } : { channel: pathOf(place) };
    this.verdicts[k] = { ...subject, place, verdict, text, run, lit: litBy(this.design.network, check) };
  }

  private claimOf(k: number): string {
    return claimOf(this.design.network, this.checks[k]);
  }
}

/** Without the choices that come after that cycle. */
function upTo({ forced = [], ...rest }: Scenario, last: number): Scenario {
  const kept = forced.filter(({ cycle }) => cycle <= last);
  return kept.length > 0 ? { ...rest, forced: kept } : rest;
}
