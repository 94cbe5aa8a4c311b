// The Idle/Block equations: what can be true for ever at the end of a fair run.
//
// They rest on persistence, which every core kind keeps: an offer stays, with its packet, until it is taken, and
// readiness stays until a packet comes. So a channel that offers again and again, and is ready again and again, transfers.
import type { NetworkNode } from '../../compile/network';
import type { Classes, Passage } from '../classes/classes';
import type { Invariant } from '../invariants/invariants';
import { Snapshot } from '../invariants/snapshot';
import { keepsWilling, type Part, type PartOf } from '../kinds';
import { FALSE, TRUE, type Formula, type Literal } from '../solver/formula';
import type { Subject } from '../subject';

/** What a channel does again and again. Idle is the opposite of `offers`, and Block of `ready`. */
export interface Fate {
  readonly offers: Literal;
  /** By class. */
  readonly offersClass: readonly Literal[];
  readonly ready: Literal;
  readonly dead: Literal;
}

export class Endgame {
  /** By channel. */
  readonly fates: readonly Fate[];
  /** Of some cycle after all that ever settles has settled. */
  readonly snapshot: Snapshot;

  constructor(
    readonly formula: Formula,
    subject: Subject,
    parts: readonly Part[],
    readonly classes: Classes,
    invariants: readonly Invariant[],
  ) {
    this.snapshot = new Snapshot(formula, subject, classes, invariants);
    this.fates = classes.sets.map((sets) => {
      const offersClass = sets.map(() => formula.fresh());
      const [offers, ready] = [formula.any(offersClass), formula.fresh()];
      formula.atMostOne(offersClass, -ready);
      return { offers, offersClass, ready, dead: formula.all([offers, -ready]) };
    });
    subject.network.nodes.forEach((node, index) => this.describe(node, parts[index], classes.passages[index]));
  }

  private describe(node: NetworkNode, part: Part, passages: readonly Passage[]): void {
    const { formula } = this;
    const [inputs, outputs] = [node.inputs, node.outputs].map((side) => side.map((channel) => this.fates[channel]));
    const [[i], [o]] = [inputs, outputs];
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
        return part.mode === 'lazy' ? this.lazyFork(i, outputs, passages) : this.eagerFork(i, outputs, passages);
      case 'join':
        formula.equate(o.offers, formula.all(inputs.map(({ offers }) => offers)));
        inputs.forEach((input, j) => {
          formula.equate(input.ready, formula.all([o.ready, ...inputs.toSpliced(j, 1).map(({ offers }) => offers)]));
          this.pass([passages[j]], o.offers);
        });
        return;
      case 'switch':
        formula.equate(i.ready, formula.any(outputs.map(({ offers, ready }) => formula.all([offers, ready]))));
        for (const output of outputs) formula.imply([output.dead], [-i.ready]);
        formula.atMostOne(outputs.map(({ dead }) => dead));
        return this.pass(passages);
      case 'merge':
        return this.merge(part, inputs, o, passages);
      default:
        return part satisfies never;
    }
  }

  /** What the outputs offer comes from the inputs, and while `open` holds, what the inputs offer comes out. */
  private pass(passages: readonly Passage[], open: Literal = TRUE): void {
    this.forwards(passages, open);
    for (const passage of passages) this.backwards([passage], TRUE);
  }

  /** For passages from one input. */
  private forwards(passages: readonly Passage[], condition: Literal): void {
    this.fates[passages[0].from].offersClass.forEach((offered, x) => {
      const results = passages.flatMap(({ to, leadsTo }) => leadsTo[x].map((y) => this.fates[to].offersClass[y]));
      this.formula.imply([condition, offered], results);
    });
  }

  /** For passages to one output. */
  private backwards(passages: readonly Passage[], condition: Literal): void {
    const { offersClass } = this.fates[passages[0].to];
    const causes = offersClass.map((): Literal[] => []);
    for (const { from, leadsTo } of passages)
      leadsTo.forEach((results, x) => results.forEach((y) => causes[y].push(this.fates[from].offersClass[x])));
    offersClass.forEach((offered, y) => this.formula.imply([condition, offered], causes[y]));
  }

  /** `flow` and `pipe` change when a packet moves, and not whether it does. */
  private queue(i: Fate, o: Fate, passage: Passage): void {
    const { formula } = this;
    const { empty, full, holds } = this.snapshot.at(passage.to);
    formula.equate(i.ready, formula.any([o.ready, -full]));
    formula.imply([i.offers, -o.ready], [full]);
    formula.imply([-o.offers], [empty]);
    formula.imply([i.offers], [o.offers]);
    this.forwards([passage], o.ready);
    this.backwards([passage], o.ready);
    o.offersClass.forEach((offered, y) => {
      formula.imply([offered, -o.ready], [holds[y]]);
      formula.imply([holds[y], o.ready], [offered]);
    });
  }

  private lazyFork(i: Fate, outputs: readonly Fate[], passages: readonly Passage[]): void {
    const { formula } = this;
    const ready = outputs.map((o) => o.ready);
    formula.equate(i.ready, formula.all(ready));
    outputs.forEach((o, j) => {
      formula.equate(o.offers, formula.all([i.offers, ...ready.toSpliced(j, 1)]));
      this.pass([passages[j]], o.offers);
    });
  }

  private eagerFork(i: Fate, outputs: readonly Fate[], passages: readonly Passage[]): void {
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

  private merge({ policy }: PartOf<'merge'>, inputs: readonly Fate[], o: Fate, passages: readonly Passage[]): void {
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
      formula.imply([i.offers, o.ready], [i.ready, ...(policy === 'priority' ? offers.slice(0, j) : [])]);
      this.forwards([passages[j]], i.ready);
    });
    this.backwards(passages, TRUE);
  }
}
