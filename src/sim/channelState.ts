// The four states of a channel's handshake.
import { add, arithmetic, constant } from '../netlist/logic';
import type { ChannelNets, Net } from '../netlist/netlist';

/** A channel's handshake in one cycle: irdy in bit 0 and trdy in bit 1. */
export type ChannelState = 0 | 1 | 2 | 3;
export const IDLE = 0;
export const STALL = 1;
export const READY = 2;
export const TRANSFER = 3;

export const STATE_NAMES = ['idle', 'stall', 'ready', 'transfer'] as const;
export const STATE_LETTERS = 'ISRT';

export const isOffered = (state: number): boolean => (state & 1) !== 0;
export const isReady = (state: number): boolean => (state & 2) !== 0;

/** A channel's state as a net, for readouts. */
export const stateNet = ({ irdy, trdy }: ChannelNets): Net => add(irdy, arithmetic('*', trdy, constant(2)));
