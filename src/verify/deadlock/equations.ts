// The Idle/Block equations: what can be true for ever at the end of a fair run.
//
// They rest on persistence, which every core kind keeps: an offer stays, with its packet, until it is taken, and
// readiness stays until a packet comes. So a channel that offers again and again, and is ready again and again, transfers.
// The nodes whose offers do not stay have weaker rules, in restless.ts.
import type { NetworkNode } from '../../compile/network';
import type { Classes, Passage } from '../classes/classes';
import type { Invariant } from '../invariants/invariants';
import { Snapshot } from '../invariants/snapshot';
import { keepsWilling, type UntimedPart } from '../../analysis/kinds';
import { FALSE, TRUE, type Formula, type Literal, type Solution } from '../solver/formula';
import type { TypedDesign } from '../../analysis/typedDesign';
import { backwards, freshVariables, forwards, type ByClass, type IdleBlockVariables } from './idleBlock';
import { addNonPersistentRules } from './nonPersistent';
import { FullRings } from './fullRings';

export class DeadlockEquations {
  /** By channel. */
  readonly variables: readonly IdleBlockVariables[];
  /** Of some cycle after all that ever settles has settled. */
  readonly snapshot: Snapshot;
  private readonly rings: FullRings;
  private readonly offered: ByClass = (channel) => this.variables[channel].offersClass;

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
    design.network.nodes.forEach((node, index) => {
      const part = parts[index];
      const passages = classes.passages[index];
      if (nonPersistent.has(node.outputs[0])) addNonPersistentRules(formula, this.variables, node, part, passages);
      else this.describe(node, part, passages);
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

  private describe(node: NetworkNode, part: UntimedPart, passages: readonly Passage[]): void {
    const { formula } = this;
    const [inputs, outputs] = [node.inputs, node.outputs].map((side) => side.map((channel) => this.variables[channel]));
    const [i] = inputs;
    const [o] = outputs;
    switch (part.kind) {
      case 'source':
      case 'sink': {
        const willing = keepsWilling(part);
        if (willing !== undefined) formula.equate(o ? o.offers : i.ready, willing ? TRUE : FALSE);
        // A list goes round, so while it flows it offers all that it has.
        if (part.kind === 'source' && Array.isArray(part.emit))
          for (const offered of o.offersClass) formula.imply([o.offers, o.ready], [offered]);
        return;
      }
      case 'function':
      case 'shaper':
      case 'delay': {
        // A delay counts only while it is offered something, so until then it is not ready.
        const waits = part.kind === 'delay' && part.cycles > 0;
        formula.equate(i.ready, formula.all([o.ready, waits ? i.offers : TRUE]));
        return this.pass(passages);
      }
      case 'queue':
        return this.queue(i, o, passages[0]);
      case 'fork':
        if (part.mode === 'eager') return this.eagerFork(i, outputs, passages);
        return this.lazyFork(i, outputs, passages, part.mode === 'strict');
      case 'join':
        formula.equate(o.offers, formula.all(inputs.map(({ offers }) => offers)));
        inputs.forEach((input, j) => {
          const awaited = part.mode === 'strict' ? inputs : inputs.toSpliced(j, 1);
          formula.equate(input.ready, formula.all([o.ready, ...awaited.map(({ offers }) => offers)]));
          this.pass([passages[j]], o.offers);
        });
        return;
      case 'switch':
        formula.equate(i.ready, formula.any(outputs.map(({ offers, ready }) => formula.all([offers, ready]))));
        for (const output of outputs) formula.imply([output.dead], [-i.ready]);
        formula.atMostOne(outputs.map(({ dead }) => dead));
        return this.pass(passages);
      case 'merge':
        return this.merge(inputs, o, passages, part.policy === 'priority');
      case 'balancer':
        return this.balancer(i, outputs, passages);
      default:
        return part satisfies never;
    }
  }

  /** What the outputs offer comes from the inputs, and while `open` holds, what the inputs offer comes out. */
  private pass(passages: readonly Passage[], open: Literal = TRUE): void {
    this.forwards(passages, open);
    for (const passage of passages) this.backwards([passage], TRUE);
  }

  private forwards(passages: readonly Passage[], condition: Literal): void {
    forwards(this.formula, passages, condition, this.offered);
  }

  private backwards(passages: readonly Passage[], condition: Literal): void {
    backwards(this.formula, passages, condition, this.offered);
  }

  /** `flow` and `pipe` change when a packet moves, and not whether it does. */
  private queue(i: IdleBlockVariables, o: IdleBlockVariables, passage: Passage): void {
    const { formula } = this;
    const { empty, full, holds } = this.snapshot.at(passage.to);
    formula.equate(i.ready, formula.any([o.ready, -full]));
    formula.imply([i.offers, -o.ready], [full]);
    formula.imply([-o.offers], [empty]);
    formula.imply([i.offers], [o.offers]);
    const entering = i.takesClass ?? i.offersClass;
    forwards(formula, [passage], o.ready, () => entering, this.offered);
    backwards(formula, [passage], o.ready, () => entering, this.offered);
    o.offersClass.forEach((offered, y) => {
      formula.imply([offered, -o.ready], [holds[y]]);
      formula.imply([holds[y], o.ready], [offered]);
    });
  }

  private lazyFork(
    i: IdleBlockVariables,
    outputs: readonly IdleBlockVariables[],
    passages: readonly Passage[],
    strict: boolean,
  ): void {
    const { formula } = this;
    const ready = outputs.map((o) => o.ready);
    formula.equate(i.ready, formula.all(ready));
    outputs.forEach((o, j) => {
      formula.equate(o.offers, formula.all([i.offers, ...(strict ? ready : ready.toSpliced(j, 1))]));
      this.pass([passages[j]], o.offers);
    });
  }

  private eagerFork(i: IdleBlockVariables, outputs: readonly IdleBlockVariables[], passages: readonly Passage[]): void {
    const { formula } = this;
    const finished = outputs.map((o, j) => {
      const passage = passages[j];
      const { empty, holds } = this.snapshot.at(passage.to);
      // Beside a dead input each copy has either gone for good, or never goes.
      const gone = formula.all([i.dead, -empty]);
      formula.imply([-i.offers], [empty]);
      formula.imply([i.dead, empty], [-o.ready]);
      formula.equate(o.offers, formula.all([i.offers, -gone]));
      this.pass([passage], o.offers);
      passage.leadsTo.forEach((results, x) =>
        formula.imply(
          [gone, i.offersClass[x]],
          results.map((y) => holds[y]),
        ),
      );
      return formula.any([gone, o.ready]);
    });
    formula.equate(i.ready, formula.all(finished));
  }

  /** It offers only to an output that is ready. One that stays ready has its turn, but not with any given class. */
  private balancer(i: IdleBlockVariables, outputs: readonly IdleBlockVariables[], passages: readonly Passage[]): void {
    const { formula } = this;
    formula.equate(i.ready, formula.any(outputs.map(({ ready }) => ready)));
    for (const o of outputs) formula.equate(o.offers, formula.all([i.offers, o.ready]));
    this.pass(passages, i.ready);
  }

  private merge(
    inputs: readonly IdleBlockVariables[],
    o: IdleBlockVariables,
    passages: readonly Passage[],
    byPriority: boolean,
  ): void {
    const { formula } = this;
    const offers = inputs.map((i) => i.offers);
    formula.equate(o.offers, formula.any(offers));
    formula.imply(
      [o.offers, o.ready],
      inputs.map((i) => i.ready),
    );
    inputs.forEach((i, j) => {
      formula.imply([i.ready], [o.ready]);
      formula.imply([i.ready], [i.offers]);
      // Round robin serves every input in the end. By priority, an input starves while a lower one keeps offering.
      formula.imply([i.offers, o.ready], [i.ready, ...(byPriority ? offers.slice(0, j) : [])]);
      this.forwards([passages[j]], i.ready);
    });
    this.backwards(passages, TRUE);
  }
}
