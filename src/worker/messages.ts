// What the editor and the engine's worker say to each other.
import type { Problem } from '../compile/problems';
import type { Packet, WaveRow } from '../model/model';
import type { PacketType } from '../packets/type';
import type { ChannelState } from '../sim/channelState';
import type { WaveWindow } from '../sim/waves';

export interface CheckResult {
  readonly problems: readonly Problem[];
  readonly primitives: number;
  readonly runnable: boolean;
}

/** What is known of one instance without running it, by the names in its module. */
export interface InstanceFacts {
  readonly types: ReadonlyMap<string, PacketType>;
  readonly capacities: ReadonlyMap<string, number>;
}

export interface QueueValue {
  readonly count: number;
  /** The oldest few, head first. */
  readonly packets: readonly Packet[];
}

/** One instance in one cycle, by the names in its module. */
export interface Snapshot {
  readonly channels: ReadonlyMap<string, { readonly state: ChannelState; readonly packet?: Packet }>;
  readonly queues: ReadonlyMap<string, QueueValue>;
  readonly received: ReadonlyMap<string, number>;
}

export interface WaveRequest extends WaveWindow {
  readonly rows: readonly WaveRow[];
}

/** The columns of a `Wave`, and what is needed to draw them. */
export interface RowWave {
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly packets?: readonly (Packet | undefined)[];
  readonly capacity?: number;
  /** In the current cycle: a channel's state or a queue's occupancy, and the packet on offer. */
  readonly now: number;
  readonly packet?: Packet;
}

export interface WaveReply {
  readonly request: WaveRequest;
  /** By row. A row whose channel or queue does not exist has none. */
  readonly waves: readonly (RowWave | undefined)[];
  /** If not, asking again gives more. */
  readonly complete: boolean;
}
