// Settles the user's assertions for every run: by types and bounds where those suffice, and else by exploration.
import { lit, type Lit, type TypedDesign } from '../../analysis/typedDesign';
import { pathOf, type Place } from '../../compile/problems';
import { DEFAULT_SEED } from '../../compile/scenario';
import type { Scenario } from '../../model/model';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { NONE } from '../../packets/sets/bdd';
import { Transport } from '../classes/transport';
import { violatingPackets } from '../types/types';
import type { StateGraph } from './graph';
import { scenarioOfSteps, type Replayer, type Run } from './runs';
import { findEntry, waitsOn } from './searches';

const SIMULATED_CYCLES = 10_000;

export interface AssertionVerdict {
  readonly channel: string;
  readonly place: Place;
  readonly verdict: 'holds' | 'fails' | 'unknown';
  readonly text: string;
  /** Its `cycle` is the one in which the assertion fails. */
  readonly run?: Run;
  readonly lit: Lit;
}

export class AssertionCheck {
  /** By assertion. */
  readonly verdicts: AssertionVerdict[] = [];

  constructor(
    private readonly design: TypedDesign,
    private readonly replayer: Replayer,
  ) {
    for (const k of design.network.assertions.keys())
      this.settle(k, 'unknown', `It is neither proved nor refuted that ${this.claimOf(k)}.`);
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

  get open(): number[] {
    return [...this.verdicts.keys()].filter((k) => this.verdicts[k].verdict === 'unknown');
  }

  inGraph(graph: StateGraph): void {
    const { assertions, channels } = this.design.network;
    for (const k of this.open) {
      const assertion = assertions[k];
      let steps: number[] | undefined;
      if ('carries' in assertion) steps = findEntry(graph, channels.length + k);
      else {
        const { longest, runOf } = waitsOn(graph, assertion.channel);
        if (longest > assertion.maxWait) steps = runOf(assertion.maxWait + 1);
      }
      if (steps && !this.replay(scenarioOfSteps(graph, steps), steps.length).has(k))
        throw new Error('A failed assertion did not replay on the engine.');
      if (!steps && graph.complete)
        this.settle(k, 'holds', `${this.claimOf(k)}, in all ${plural(graph.states.size, 'state')}.`);
    }
  }

  /** For a model with too many states: a plain run often shows the failure. */
  inSimulation(): void {
    if (this.open.length > 0) this.replay({ seed: DEFAULT_SEED }, SIMULATED_CYCLES);
  }

  /** Records, and gives, the assertions that the engine sees fail. */
  private replay(scenario: Scenario, cycles: number): Set<number> {
    const { assertions } = this.design.network;
    const failed = new Set<number>();
    for (const simulation = this.replayer.at(scenario, 0); simulation.cycle < cycles; simulation.run(1)) {
      for (const { place, cycle, channel, message } of simulation.violations()) {
        const k = assertions.findIndex((assertion) => assertion.place === place);
        if (this.verdicts[k].verdict !== 'fails') this.settle(k, 'fails', message, { scenario, cycle, channel });
        failed.add(k);
      }
    }
    return failed;
  }

  private settle(k: number, verdict: AssertionVerdict['verdict'], text: string, run?: Run): void {
    const { network } = this.design;
    const { place, channel } = network.assertions[k];
    this.verdicts[k] = { channel: pathOf(place), place, verdict, text, run, lit: lit(network, [channel]) };
  }

  private claimOf(k: number): string {
    const { network } = this.design;
    const assertion = network.assertions[k];
    const channel = pathOf(assertion.place);
    if ('carries' in assertion) return `${channel} carries only ${assertion.carries.text}`;
    if (assertion.maxWait === 0) return `${channel} never stalls`;
    return `${channel} waits at most ${plural(assertion.maxWait, timeUnit(network))}`;
  }
}
