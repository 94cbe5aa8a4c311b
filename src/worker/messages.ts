// What the editor and the engine's worker say to each other.
import type { Problem } from '../compile/problems';
import type { Condition } from '../debug/conditions';
import type { Journey, PacketRef } from '../debug/follow/journey';
import type { Sequence } from '../debug/sequence/sequence';
import type { Finding } from '../debug/search';
import type { Bar } from '../sim/bars/bar';
import type { QueueStatistics } from '../sim/statistics/occupancy';
import type { ChannelStatistics, RangeStatistics } from '../sim/statistics/tally';
import type { Span } from '../expr/ast';
import type { TracedRow } from '../model/machineSignals';
import type { Packet } from '../model/model';
import type { Violation } from '../sim/monitors';
import type { WaveWindow } from '../sim/waves';

export interface CheckResult {
  readonly problems: readonly Problem[];
  readonly primitives: number;
  /** A faulty forcing is among the problems, but the model runs without it. */
  readonly runnable: boolean;
}

export interface ScenarioResult extends CheckResult {
  /** The cycle that the engine is in now. It goes back if the change lies at or before the cycle that it was in. */
  readonly cycle: number;
}

export interface Advance {
  readonly cycle: number;
  /** If there are any, the engine has stopped for them. */
  readonly violations: readonly Violation[];
}

export interface WaveRequest extends WaveWindow {
  readonly rows: readonly TracedRow[];
  /** With probes: the first cycle that has not been run, up to which the ends of their transactions show. */
  readonly horizon?: number;
}

/** The columns of a `Wave`, and what is needed to draw them. */
export interface RowWave {
  readonly low: Int32Array;
  readonly high: Int32Array;
  readonly packets?: readonly (Packet | undefined)[];
  readonly capacity?: number;
  /** In the current cycle: a channel's state or a queue's occupancy, and the packet on offer. */
  readonly now: number;
  /** On a self-timed channel: its request and acknowledge now, as two bits. */
  readonly levels?: { readonly now: number; readonly acknowledged: boolean };
  readonly packet?: Packet;
  /** Of a probe, whose `low`, `high` and `now` count the open ones. It has no `bars` where they would be too many. */
  readonly transactions?: { readonly bars?: readonly Bar[]; readonly failing: readonly number[] };
  /** Of a part of a machine. One that is too wide for `low` and `high` has only a digest there, and may have `words`. */
  readonly value?: {
    readonly now: bigint;
    readonly labels?: readonly string[];
    readonly isWide: boolean;
    readonly words?: readonly (bigint | undefined)[];
  };
}

export interface WaveReply {
  readonly request: WaveRequest;
  /** By row. A row whose channel or queue does not exist has none. */
  readonly waves: readonly (RowWave | undefined)[];
  /** If not, asking again gives more. */
  readonly complete: boolean;
}

/** The answer to a long question. Asking the same again goes on with it, and asking something else gives it up. */
export type Sliced<Result> =
  { readonly complete: false; readonly reached: number } | ({ readonly complete: true } & Result);

/** The cycles from `from` up to but not including `to`. */
export interface CycleRange {
  readonly from: number;
  readonly to: number;
}

export interface UntilRequest {
  readonly from: number;
  /** A standstill that cannot be proved is reported as `quiet` after `patience` cycles without a transfer. */
  readonly until: Condition | { readonly kind: 'standstill'; readonly patience?: number };
  /** The last cycle to look at. Without one, it goes on for as long as it is asked. */
  readonly end?: number;
}

export interface EventRequest {
  readonly from: number;
  readonly event: Condition;
  readonly direction: 'next' | 'previous';
  /** For `next`, the last cycle to look at. */
  readonly end?: number;
}

/** A condition with a path that does not exist, or a faulty expression. */
export interface Invalid {
  readonly outcome: 'invalid';
  readonly message: string;
  readonly span?: Span;
}

export type SearchReply = Sliced<Finding | Invalid>;

export type FollowRequest = PacketRef & {
  /** How many cycles to look ahead. */
  readonly horizon?: number;
};

/** There is no journey if there is no such packet. */
export type FollowReply = Sliced<{ readonly journey?: Journey }>;

export type SequenceReply = Sliced<{ readonly sequence: Sequence } | Invalid>;

export interface StatisticsRequest extends CycleRange {
  /** The path of the instance whose channels and queues are wanted by name. */
  readonly instance?: string;
}

export type StatisticsReply = Sliced<{
  readonly statistics: RangeStatistics;
  readonly channels: ReadonlyMap<string, ChannelStatistics>;
  readonly queues: ReadonlyMap<string, QueueStatistics>;
}>;

export interface VcdChunk {
  readonly text: string;
  readonly reached: number;
  /** Whether this is the last. */
  readonly complete: boolean;
}
