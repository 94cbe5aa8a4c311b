// From moves to a scenario, and from a scenario to the engine that replays it.
import { bindScenario, DEFAULT_SEED } from '../../compile/scenario';
import type { Scenario } from '../../model/model';
import { Simulation } from '../../sim/simulation';
import type { Classes } from '../classes/classes';
import type { TypedDesign } from '../../analysis/typedDesign';
import { choosersOf, forcingsOf } from './choosers';
import { MAX_BRANCHES, StateGraph, TOO_MANY_CHOICES } from './graph';
import { Stepper, type Observer } from './stepper';

/** A run that shows something: load the scenario, go to the cycle, and look at the channel, if it has one. */
export interface Run {
  readonly scenario: Scenario;
  readonly cycle: number;
  readonly channel?: string;
}

/** Says so if that is plain before any packet has been picked, which takes time in a large model. */
export function tooManyChoices({ netlist }: TypedDesign): string | undefined {
  return 2 ** netlist.cells.filter(({ coins }) => coins.length > 0).length > MAX_BRANCHES
    ? TOO_MANY_CHOICES
    : undefined;
}

/** A graph that has only the state after reset so far, or the reason why there can be none. */
export function startExploring(design: TypedDesign, classes: Classes, observer?: Observer): StateGraph | string {
  const found = choosersOf(design, classes);
  if (typeof found === 'string') return found;
  return new StateGraph(new Stepper(design, classes, found.choosers, observer), found.gap);
}

/** `moves` has an entry for each cycle from reset. */
export function scenarioOf({ design, choosers }: Stepper, moves: readonly Int16Array[]): Scenario {
  const forced = moves.flatMap((own, cycle) => forcingsOf(design, choosers, own, cycle));
  return { seed: DEFAULT_SEED, ...(forced.length > 0 && { forced }) };
}

export function scenarioOfSteps(graph: StateGraph, steps: readonly number[]): Scenario {
  return scenarioOf(
    graph.stepper,
    steps.map((step) => graph.movesOf(step)),
  );
}

/** Replays scenarios just as the debugger will, on one engine that is compiled when it is first needed. */
export class Replayer {
  private simulation?: Simulation;

  constructor(private readonly design: TypedDesign) {}

  at(scenario: Scenario, cycle: number): Simulation {
    const bound = bindScenario(this.design.network, scenario);
    if (bound.problems.length > 0) throw new Error(bound.problems[0].message);
    this.simulation ??= new Simulation(this.design);
    this.simulation.restart(bound.scenario);
    this.simulation.run(cycle);
    return this.simulation;
  }
}
