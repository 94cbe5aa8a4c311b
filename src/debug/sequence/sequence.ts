// What a sequence chart shows: the messages between some parts of a design, and the states of their machines.
import type { Packet } from '../../model/model';

/** A chart is cut off once it has so many. */
export const MAX_MESSAGES = 1000;
/** A message that was sent longer than this before the first cycle is not shown. */
export const LOOK_BACK = 2000;

export interface SequenceRequest {
  /** Paths of nodes and instances, from left to right. An array's name stands for all its copies. */
  readonly participants?: readonly string[];
  /** Without participants, they are picked from the instance of this path. By default from the top module. */
  readonly instance?: string;
  /** From `from` up to but not including `to`. */
  readonly from: number;
  readonly to: number;
}

/** Participants go by their places in the chart. */
export interface Message {
  readonly sender: number;
  readonly sent: number;
  /** The port or the bundle's member by which it left. */
  readonly name: string;
  readonly packet: Packet;
  /** A fork on the way gives several. */
  readonly arrivals: readonly Arrival[];
  /** The queues that hold it, or a copy of it, when the chart ends. */
  readonly waitsIn: readonly string[];
  /** The channel on which its sender still offers it then. In that case, `sent` is when the offer began. */
  readonly waitsOn?: string;
}

export interface Arrival {
  readonly receiver: number;
  readonly cycle: number;
  /** After any rewrites on the way. */
  readonly packet: Packet;
}

export interface StateChange {
  readonly participant: number;
  /** The machine's path from the participant, which is empty for the participant itself. */
  readonly machine: string;
  readonly state: string;
  /** The first cycle in that state, and the rule that led there. The state at the start of the chart has neither. */
  readonly cycle?: number;
  readonly rule?: string;
}

export interface Sequence {
  readonly participants: readonly string[];
  readonly from: number;
  readonly to: number;
  /** Whether it ends earlier than was asked for, because it is full. */
  readonly isCutOff: boolean;
  /** In the order in which they were sent. */
  readonly messages: readonly Message[];
  readonly states: readonly StateChange[];
}
