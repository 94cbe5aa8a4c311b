// When a channel counts as dead on a loop of cycles that repeats for ever.
import { isOffered, isReady, STALL, TRANSFER } from '../../sim/channelState';
import type { Chooser } from './choosers';
import { entryOf, type Label } from './stepper';

/** The channels that a search tries to show dead. */
export interface TargetChannels {
  readonly channels: readonly number[];
  /** Whether the offer must stand in every cycle. That leaves out one which a restless node keeps taking back. */
  readonly steady?: boolean;
}

/** Whether the channel has a state that passes the test, in some cycle of the loop. */
export type Ever = (channel: number, test: (state: number) => boolean) => boolean;

export function everIn(labels: readonly Label[]): Ever {
  return (channel, test) => labels.some((label) => test(entryOf(label, channel)));
}

/** Whether a dead channel can never be in this state. */
export function rulesOutDead(state: number, steady = false): boolean {
  return steady ? state !== STALL : state === TRANSFER;
}

/** The targets that are dead on the loop. There are none if it is unfair to a fair node. */
export function deadOn(ever: Ever, { channels, steady }: TargetChannels, choosers: readonly Chooser[]): number[] {
  const stalls = (channel: number): boolean => ever(channel, (state) => state === STALL);
  const lives = (channel: number): boolean => ever(channel, (state) => rulesOutDead(state, steady));
  const isWilling = ({ side, channel }: Chooser): boolean => ever(channel, side === 'source' ? isOffered : isReady);
  const isFair = choosers.every((chooser) => !chooser.fair || isWilling(chooser));
  return isFair ? channels.filter((channel) => stalls(channel) && !lives(channel)) : [];
}
