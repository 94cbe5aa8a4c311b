// How large a model may become. Each limit is checked before the work that it bounds.

/** Of all nodes in all instances, with every copy counted. */
export const MAX_FLAT_NODES = 500_000;
/** A port takes one channel, so a sound model within the other limit hardly comes near this one. */
export const MAX_FLAT_CHANNELS = 2_000_000;
/** An array with an `if` may try more combinations of its indices than it keeps. */
export const MAX_COMBINATIONS = 4_000_000;

/** What a module comes to, with all instances inside it. */
export interface FlatSize {
  readonly nodes: number;
  readonly channels: number;
}

export class TooLarge extends Error {
  /** The drawn item that went over the limit, as far as that is known. */
  at?: { readonly module: string; readonly node?: string; readonly channel?: string };
}
