// The search for runs, by exploration and by guided simulation, with a budget that grows from round to round.
import type { Budget } from '../../analysis/budget';
import type { TypedDesign } from '../../analysis/typedDesign';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import type { Classes } from '../classes/classes';
import type { TargetChannels } from '../exploration/deadChannels';
import type { StateGraph } from '../exploration/graph';
import { Replayer, startExploring } from '../exploration/runs';
import { findDeadLoop } from '../exploration/searches';
import type { EndState } from './candidate';
import { GuidedSimulation } from './guidedSimulation';
import { shorten } from './shorten';
import { witnessOf, type Witness } from './witness';

export class Search {
  readonly replayer: Replayer;
  private started?: StateGraph | string;

  constructor(
    private readonly design: TypedDesign,
    private readonly classes: Classes,
    private readonly budget: Budget,
  ) {
    this.replayer = new Replayer(design);
  }

  /** Missing before the first `explore`, and if the model's runs cannot be steered. */
  get graph(): StateGraph | undefined {
    return typeof this.started === 'string' ? undefined : this.started;
  }

  /** Why exploration has settled nothing. */
  get obstacle(): string {
    const { graph } = this;
    if (!graph) return typeof this.started === 'string' ? this.started : 'time ran out before it began';
    return graph.obstacle ?? `time ran out at ${plural(graph.states.size, 'state')}`;
  }

  /** Says whether the graph has changed. */
  explore(steps: number): boolean {
    this.budget.begin('Exploring states');
    this.started ??= startExploring(this.design, this.classes);
    const before = this.graph?.expanded;
    this.graph?.grow(steps, this.budget);
    return this.graph?.expanded !== before;
  }

  /** A run with a dead target, among the states so far. Undefined means that there is none, and `late` that time ran out. */
  deadLoopInGraph(targets: TargetChannels): Witness | 'late' | undefined {
    const { channels, steady } = targets;
    const { graph } = this;
    if (!graph) throw new Error('Internal error: no states have been explored.');
    this.budget.begin('Looking for a fair loop');
    for (const [k, channel] of channels.entries()) {
      if (!this.budget.proceed(() => `${k} of ${plural(channels.length, 'channel')}`)) return 'late';
      const lasso = findDeadLoop(graph, channel, steady);
      if (!lasso) continue;
      const [stem, loop] = [lasso.stem, lasso.loop].map((steps) => steps.map((step) => graph.movesOf(step)));
      return witnessOf(graph.stepper, this.replayer, { stem, loop }, targets);
    }
    return undefined;
  }

  /** Gives a function that goes on with one guided simulation, up to a total number of trials. */
  guidedSearch(targets: TargetChannels, endState?: EndState): (trials: number) => Witness | undefined {
    let started: GuidedSimulation | undefined;
    return (trials) => {
      if (!this.graph) return undefined;
      const { stepper } = this.graph;
      started ??= new GuidedSimulation(stepper, targets, endState);
      const guided = started;
      this.budget.begin('Simulating towards a deadlock');
      // Without choices there is one run, and exploration follows it further.
      while (
        guided.trials < (stepper.choosers.length > 0 ? trials : 0) &&
        this.budget.proceed(() => plural(guided.cycles, timeUnit(this.design.network)))
      ) {
        const lasso = guided.trial();
        if (!lasso) continue;
        this.budget.begin('Shortening the run');
        return witnessOf(stepper, this.replayer, shorten(stepper, lasso, targets, this.budget), targets);
      }
      return undefined;
    };
  }
}
