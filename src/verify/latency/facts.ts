// What is known of the queues throughout a wait, and whether the invariants allow it.
import { writerOf } from '../../compile/channelEnds';
import type { Part } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
import { Partition } from '../../graph/partition';
import { getOrCreate } from '../../model/maps';
import { leadingTo, type Classes } from '../classes/classes';
import type { Invariant } from '../invariants/invariants';
import { Snapshot } from '../invariants/snapshot';
import { SolverFull, type Formula, type Literal, type Solver } from '../solver/formula';

const MAX_QUESTIONS = 5000;
const MAX_NODES_BEHIND = 64;

/** About the queue that drives a channel. */
export type Fact =
  | { readonly channel: number; readonly is: 'empty' | 'full' }
  | { readonly channel: number; readonly is: 'holding' | 'lacking'; readonly classes: readonly number[] };

/** Facts by their text, which is also their identity. */
export type Context = ReadonlyMap<string, Fact>;
export const NO_FACTS: Context = new Map();

export const keyOf = (context: Context): string => [...context.keys()].sort().join();

export class Facts {
  private readonly counted = new Set<number>();
  private readonly related = new Partition<number>();
  private readonly answers = new Map<string, boolean>();
  private readonly behind = new Map<number, Fact[]>();
  private encoding?: { formula: Formula; snapshot: Snapshot };
  private exhausted = false;

  constructor(
    private readonly design: TypedDesign,
    private readonly parts: readonly Part[],
    private readonly classes: Classes,
    private readonly invariants: readonly Invariant[],
    private readonly solver: Solver,
  ) {
    for (const { terms } of invariants) {
      for (const { channel } of terms) {
        this.counted.add(channel);
        this.related.unite(terms[0].channel, channel);
      }
    }
  }

  /** Adds facts, and forgets all that no invariant relates to them, which keeps the contexts few. */
  assume(context: Context, facts: readonly Fact[]): Context {
    if (facts.length === 0) return context;
    const useful = this.exhausted ? [] : facts.filter(({ channel }) => this.counted.has(channel));
    const leaders = new Set(useful.map(({ channel }) => this.related.leader(channel)));
    return new Map([
      ...[...context].filter(([, { channel }]) => leaders.has(this.related.leader(channel))),
      ...useful.map(
        (fact) => [`${fact.channel} ${fact.is} ${'classes' in fact ? fact.classes.join(' ') : ''}`, fact] as const,
      ),
    ]);
  }

  /** False only if no state that obeys the invariants has all these facts. */
  possible(context: Context): boolean {
    if (context.size === 0) return true;
    const key = keyOf(context);
    if (!this.answers.has(key) && !this.exhausted) this.answers.set(key, this.ask(context));
    return this.answers.get(key) ?? true;
  }

  /** What an offer on the channel shows of the queues behind it. */
  ofOffer(channel: number): Fact[] {
    return getOrCreate(this.behind, channel, () => {
      const facts: Fact[] = [];
      const pending = this.counted.size > 0 ? [{ channel, classes: [...this.classes.sets[channel].keys()] }] : [];
      for (const offer of pending) {
        const node = writerOf(this.design.network, offer.channel);
        const part = this.parts[node];
        if (part.kind === 'queue' && !part.flow && this.counted.has(offer.channel))
          facts.push({ ...offer, is: 'holding' });
        if (part.kind === 'queue' || part.kind === 'merge' || pending.length > MAX_NODES_BEHIND) continue;
        for (const passage of this.classes.passages[node])
          if (passage.to === offer.channel)
            pending.push({ channel: passage.from, classes: leadingTo(passage, offer.classes) });
      }
      return facts;
    });
  }

  private ask(context: Context): boolean {
    this.exhausted = this.answers.size >= MAX_QUESTIONS;
    try {
      if (!this.encoding) {
        const formula = this.solver();
        this.encoding = { formula, snapshot: new Snapshot(formula, this.design, this.classes, this.invariants) };
      }
      const { formula, snapshot } = this.encoding;
      const literalOf = (fact: Fact): Literal => {
        const level = snapshot.at(fact.channel);
        if (!('classes' in fact)) return level[fact.is];
        const holds = formula.any(fact.classes.map((k) => level.holds[k]));
        return fact.is === 'holding' ? holds : -holds;
      };
      return formula.solve([...context.values()].map(literalOf)) !== undefined;
    } catch (error) {
      if (!(error instanceof SolverFull)) throw error;
      this.exhausted = true;
      return true;
    }
  }
}
