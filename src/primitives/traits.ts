// What the rest of Garland may ask about a kind, so that it never needs to know the kind's name.

/** True or false of a whole kind, or else decided by a node's properties. */
export type Trait<Config> = boolean | Question<Config>['ask'];

/** TypeScript checks a method's parameter loosely, which lets a kind stand in a list of all kinds. */
interface Question<Config> {
  ask(config: Config): boolean;
}

/** Every kind states the first four. Any other that it leaves out is false. */
export interface Traits<Config> {
  /** It keeps packets from one cycle to the next. */
  readonly stores: Trait<Config>;
  /** Timing decides which packets come out of it, or in which order, as at an arbiter. */
  readonly chooses: Trait<Config>;
  /** Its input and its output may run on different clocks. Its equations then say at which edges its state changes. */
  readonly crossesClocks: boolean;
  /** It never takes back a stalled offer of its own accord. The RTL asserts this of every kind that says so. */
  readonly keepsOffers: Trait<Config>;

  /** Its channel may wait for ever without that being a deadlock. */
  readonly patient?: Trait<Config>;
  /** It is a plain FIFO whose `size` an analysis or an edit may raise. */
  readonly resizable?: boolean;
  /** A request at its one input shows at its outputs in the same tick, so to a self-timed neighbour it is only wire. */
  readonly passesRequests?: boolean;
  /** The editor offers the number of packets in it as a row of the waves. */
  readonly showsOccupancy?: boolean;

  /** For a clock crossing: the two clocks must have the same period. */
  readonly needsEqualPeriods?: Trait<Config>;
  /** For a clock crossing: it may hold back an edge of either clock. */
  readonly pausesClocks?: Trait<Config>;
  /** For a clock crossing: it catches a change one cycle late at random, and a scenario may force that. */
  readonly jitters?: Trait<Config>;
}

export type TraitName = keyof Traits<unknown>;

/** The traits that are true or false of a whole kind. */
export type KindTraitName = {
  [Name in TraitName]: Traits<unknown>[Name] extends boolean | undefined ? Name : never;
}[TraitName];

/** The traits of a kind that only lets packets by. Others start from these, and state how they differ. */
export const PASS_THROUGH = { stores: false, chooses: false, crossesClocks: false, keepsOffers: true } as const;
