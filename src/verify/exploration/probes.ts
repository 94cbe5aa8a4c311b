// Settles one probe by exploring the design together with the probe's own logic.
import type { Budget } from '../../analysis/budget';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { BoundProbe } from '../../compile/probes';
import type { Scenario } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { CellBuilder } from '../../netlist/builder';
import { and, FALSE, mux, not, or } from '../../netlist/logic';
import { probeCircuit } from '../../sim/probes/circuit';
import type { Classes } from '../classes/classes';
import { classesForProbe } from '../classes/probes';
import { scenarioOfSteps, startExploring } from './runs';
import { findEntry } from './searches';
import type { Observer } from './stepper';

/** The room for open transactions starts small, since most models bound them, and grows only if a run needs more. */
const FIRST_SLOTS = 4;
const MAX_SLOTS = 256;
const FIRST_STEPS = 2 ** 12;
/** The entries of a step's label. */
const FAILS = 0;
const OVERFLOWS = 1;

export type ProbeOutcome =
  | { readonly scenario: Scenario; readonly cycles: number }
  | { readonly grounds: string }
  | { readonly obstacle: string };

export class ProbeSearch {
  private classes?: Classes;
  private slots: number;
  /** Why more steps would not help. */
  private obstacle?: string;

  constructor(
    private readonly design: TypedDesign,
    private readonly probe: BoundProbe,
    private readonly budget: Budget,
  ) {
    this.slots = Math.min(probe.max, FIRST_SLOTS);
  }

  /** Keeps no graph, so that the next probe has all the memory. */
  explore(steps: number): ProbeOutcome {
    for (;;) {
      if (this.obstacle !== undefined) return { obstacle: this.obstacle };
      const outcome = this.exploreWithSlots(steps);
      if (outcome !== 'overflow') return outcome;
      if (this.slots < MAX_SLOTS) this.slots = Math.min(this.probe.max, 4 * this.slots);
      else this.obstacle = `more than ${grouped(MAX_SLOTS)} transactions can be open, and a proof needs a small "max"`;
    }
  }

  private exploreWithSlots(steps: number): ProbeOutcome | 'overflow' {
    const { design, probe, budget } = this;
    if (budget.expired) return this.giveUp('time ran out');
    budget.begin(`Exploring the states of ${probe.path}`);
    this.classes ??= classesForProbe(design, probe);
    const graph = startExploring(design, this.classes, observerOf(design, probe, this.slots));
    if (typeof graph === 'string') return this.giveUp(graph);
    for (let limit = FIRST_STEPS; ; limit *= 4) {
      graph.grow(Math.min(limit, steps), budget);
      const failure = findEntry(graph, FAILS);
      if (failure) return { scenario: scenarioOfSteps(graph, failure), cycles: failure.length };
      if (findEntry(graph, OVERFLOWS)) return 'overflow';
      const states = plural(graph.states.size, 'state');
      if (graph.complete) return { grounds: `in all ${states}` };
      const hint = probe.max > MAX_SLOTS ? '; if many transactions can be open, a proof needs a small "max"' : '';
      if (graph.obstacle !== undefined) return this.giveUp(graph.obstacle);
      if (budget.expired) return this.giveUp(`time ran out at ${states}${hint}`);
      if (limit >= steps) return { obstacle: `time ran out at ${states}${hint}` };
    }
  }

  private giveUp(obstacle: string): ProbeOutcome {
    this.obstacle = obstacle;
    return { obstacle };
  }
}

/** After an overflow the circuit has lost a transaction, so it is then cleared and says no more. */
function observerOf(design: TypedDesign, probe: BoundProbe, slots: number): Observer {
  const builder = new CellBuilder('');
  const { fails, overflows } = probeCircuit(design, probe, builder, slots);
  const registers = [...builder.cell.registers];
  const lost = builder.flag('lost');
  const isLost = or(lost, overflows);
  builder.update(lost, isLost);
  for (const register of registers) builder.update(register, mux(isLost, FALSE, register.next ?? register));
  return { cell: builder.cell, bits: [and(not(lost), or(...Object.values(fails))), overflows] };
}
