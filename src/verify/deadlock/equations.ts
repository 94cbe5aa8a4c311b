// The deadlock equations: what can be true for ever at the end of a fair run.
//
// Each channel has Idle/Block variables (idleBlock.ts), and each node ties those of its ports together (rules.ts).
// The invariants restrict how full the queues can be meanwhile. Every fair run gives a solution, so if there is none
// in which a channel is dead, it cannot die. The converse fails: a solution may describe a state that no run reaches.
import type { UntimedPart } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
import type { Classes } from '../classes/classes';
import type { Invariant } from '../invariants/invariants';
import { Snapshot } from '../invariants/snapshot';
import type { Formula, Literal, Solution } from '../solver/formula';
import { FullRings } from './fullRings';
import { freshVariables, type IdleBlockVariables } from './idleBlock';
import { addNonPersistentRules } from './nonPersistent';
import { addPersistentRules } from './rules';

export class DeadlockEquations {
  /** By channel. */
  readonly variables: readonly IdleBlockVariables[];
  /** Of some cycle after all that ever settles has settled. */
  readonly snapshot: Snapshot;
  private readonly rings: FullRings;

  constructor(
    readonly formula: Formula,
    design: TypedDesign,
    { parts, nonPersistent }: { parts: readonly UntimedPart[]; nonPersistent: ReadonlySet<number> },
    readonly classes: Classes,
    invariants: readonly Invariant[],
  ) {
    this.snapshot = new Snapshot(formula, design, classes, invariants);
    this.variables = classes.sets.map((sets, channel) =>
      freshVariables(formula, sets.length, nonPersistent.has(channel)),
    );
    const { snapshot, variables } = this;
    design.network.nodes.forEach((node, index) => {
      const context = { formula, snapshot, variables, node, passages: classes.passages[index] };
      if (nonPersistent.has(node.outputs[0])) addNonPersistentRules(context, parts[index]);
      else addPersistentRules(context, parts[index]);
    });
    this.rings = new FullRings(formula, design.network, parts, classes, this.snapshot, this.variables);
  }

  /** Undefined proves that no fair run ends with the assumptions true. */
  solve(assumptions: readonly Literal[]): Solution | undefined {
    for (;;) {
      const solution = this.formula.solve(assumptions);
      if (!solution || !this.rings.refute(solution)) return solution;
    }
  }
}
