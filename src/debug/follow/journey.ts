// What following a packet gives.
import type { Packet } from '../../model/model';

/** How far a packet is followed beyond the cycle that was asked for. */
export const DEFAULT_HORIZON = 10_000;

/** The packet that a channel offers, or the one in a queue's slot, counted from the head. Both go by path. */
export type PacketRef = { readonly cycle: number } & (
  { readonly channel: string } | { readonly queue: string; readonly slot: number }
);

/** A packet's time on one channel or in one queue. A stalled packet is on several channels at once. */
export interface Leg {
  /** The paths of the drawn channels that it runs through, outermost first. A leg in a queue has none. */
  readonly channels: readonly string[];
  /** The queue, or the node that the channel leads to. */
  readonly node: string;
  /** The first cycle and the last. */
  readonly from: number;
  readonly to: number;
  /** The cycles in which it was there and did not move on. */
  readonly waited: number;
  /** As it is here, after any rewrite. */
  readonly packet: Packet;
  /** The index of the leg that it came from. A fork gives several legs the same one. */
  readonly parent?: number;
  /** The rule that sent it into this queue of a machine, or that took it from this channel. */
  readonly rule?: string;
  /** In a queue: each cycle from which it has another slot, with that slot. */
  readonly slots?: readonly (readonly [cycle: number, slot: number])[];
  /**
   * Only where the journey goes no further.
   * - `delivered`: a sink has taken it.
   * - `joined`: it was a partner at a join, where another packet went on, or a rule took it and sent nothing of it.
   * - `withdrawn`: the channel stopped offering it, and never took it.
   * - `open`: it is still here where the journey is cut off.
   */
  readonly end?: 'delivered' | 'joined' | 'withdrawn' | 'open';
}

export interface Journey {
  /** A leg comes after its parent. Copies that forked off before the packet that was asked for are left out. */
  readonly legs: readonly Leg[];
  /** The index of the leg that was asked for. */
  readonly asked: number;
  /** Where the first leg begins: at a source, at a machine that made it of a token, in a queue at cycle 0, or in a queue at which looking back ended. */
  readonly origin: { readonly kind: 'source' | 'machine' | 'initial' | 'earlier'; readonly node: string };
}

/** Where a packet and its copies are in a cycle. `slot` is there for a leg in a queue. */
export function whereabouts({ legs }: Journey, cycle: number): { leg: Leg; slot?: number }[] {
  return legs
    .filter(({ from, to }) => from <= cycle && cycle <= to)
    .map((leg) => ({ leg, slot: leg.slots?.findLast(([since]) => since <= cycle)?.[1] }));
}
