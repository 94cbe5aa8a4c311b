import { IDLE, READY, STALL, TRANSFER, type ChannelState } from './channelState';

/** What the eye should find first. */
const BY_URGENCY = [STALL, TRANSFER, READY, IDLE] as const;

/** The one state in which a wire of several channels is drawn. Undefined if none of theirs is known. */
export function bundleState(states: readonly (ChannelState | undefined)[]): ChannelState | undefined {
  return BY_URGENCY.find((state) => states.includes(state));
}
