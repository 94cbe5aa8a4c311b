import { IDLE, isOffered, READY, STALL, TRANSFER, type ChannelState } from './channelState';
import type { ChannelValue } from './snapshot';

/** What the eye should find first. */
const BY_URGENCY = [STALL, TRANSFER, READY, IDLE] as const;

type Members = readonly (ChannelValue | undefined)[];

/** Whether a member is no traffic: it has credits, beside a member that has packets. */
function isAside(member: ChannelValue | undefined, members: Members): boolean {
  return member?.credit !== undefined && members.some((other) => other && !other.credit);
}

/**
 * The one state in which a wire of several channels is drawn, and the place of the member that gives it. Credits count
 * only when a packet waits for one, which is a stall. Undefined if no member's state is known.
 */
export function bundleState(members: Members): { state: ChannelState; leader: number } | undefined {
  const states = members.map((member) => (isAside(member, members) ? undefined : member?.state));
  const state = BY_URGENCY.find((own) => states.includes(own));
  if (state === undefined) return undefined;
  const lacking = members.findIndex((member) => member?.credit === 'lacking' && isAside(member, members));
  return lacking < 0 || isOffered(state) ? { state, leader: states.indexOf(state) } : { state: STALL, leader: lacking };
}

/** The state of a member's bead. Credits wait by design, so theirs shows a stall only when they are lacking. */
export function beadState(member: ChannelValue | undefined): ChannelState | undefined {
  if (member?.credit === 'lacking') return STALL;
  return member?.credit && member.state === STALL ? IDLE : member?.state;
}
