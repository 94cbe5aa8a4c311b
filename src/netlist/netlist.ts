// The one description of behaviour that the simulator, the RTL and the cycle check all read.
import type { Range } from '../expr/integers';
import type { Packet } from '../model/model';

/**
 * A value in one cycle: an integer that always lies in its range. A bit has the range 0 to 1.
 * A `word` is a packet's bits, of any width; it is only moved, packed and sliced, never computed with.
 */
export type Net = Constant | Wire | Register | Read | Coin | Choice | Operation | Slice | Pack;

interface Value extends Range {
  /** The width, on words only. */
  readonly word?: number;
  /** For `NetTable` alone. */
  row?: number;
}

export interface Constant extends Value {
  readonly op: 'constant';
}

/** A named value. It can be read before it is driven, which is how cells refer to each other. */
export interface Wire extends Value {
  readonly op: 'wire';
  readonly name: string;
  driver?: Net;
}

export interface Register extends Value {
  readonly op: 'register';
  readonly name: string;
  readonly init: bigint;
  /** The register takes `next` at the end of each cycle in which `enable` is 1. */
  enable?: Net;
  next?: Net;
  /** Instead of an `init` and a `next`, it takes a packet drawn at random. */
  readonly draws?: Draw;
  /** It counts the cycles in which this bit is 1, and no net reads it. So it need only be right when a run stops. */
  readonly tallies?: Net;
}

/** A uniform choice from a set of packets. */
export interface Draw {
  /** Draws one word into `target` at `index`, low half-words first. `random` gives 32 fresh bits a call. */
  into(target: Uint32Array, index: number, random: () => number): void;
  /** The same draw as plain data, if the word is made of runs of bits that are drawn one after the other. */
  readonly runs?: readonly DrawnRun[];
}

/** `width` bits at `offset` that hold one of the `size` integers from `least` on. */
export interface DrawnRun {
  readonly offset: number;
  readonly width: number;
  readonly least: number;
  readonly size: number;
}

/** Words by address. Without a `write` it is a constant table. */
export interface Memory {
  readonly name: string;
  readonly depth: number;
  readonly width: number;
  readonly init: readonly bigint[];
  write?: { readonly enable: Net; readonly address: Net; readonly data: Net };
}

export interface Read extends Value {
  readonly op: 'read';
  readonly memory: Memory;
  readonly args: readonly [address: Net];
}

/** A bit that is 1 with probability `rate`, anew in each cycle. */
export interface Coin extends Value {
  readonly op: 'coin';
  readonly rate: number;
}

/** A bit that has its argument's value, unless a scenario forces another. */
export interface Choice extends Value {
  readonly op: 'choice';
  readonly args: readonly [Net];
}

/** `div` and `rem` only ever see a dividend of at least 0 and a divisor of at least 1. */
export interface Operation extends Value {
  readonly op:
    'not' | 'and' | 'or' | 'mux' | 'eq' | 'lt' | 'add' | 'sub' | 'mul' | 'div' | 'rem' | 'bitand' | 'bitor' | 'bitxor';
  readonly args: readonly Net[];
}

/** Bits of a word or of an integer's two's complement, as an integer: signed if the range is. */
export interface Slice extends Value {
  readonly op: 'slice';
  readonly args: readonly [Net];
  readonly offset: number;
  readonly width: number;
}

/** A word made of the low `widths[k]` bits of each argument, the first in the lowest bits. */
export interface Pack extends Value {
  readonly op: 'pack';
  readonly args: readonly Net[];
  readonly widths: readonly number[];
}

export interface ChannelNets {
  readonly irdy: Wire;
  readonly trdy: Wire;
  readonly data: Wire;
  /** Whether a packet moves in this tick. */
  readonly xfer: Net;
  /** On a clock slower than the ticks, both ends are `agreed` for a whole cycle, and the packet moves at its `edge`. */
  readonly agreed?: Net;
  readonly edge?: Net;
}

/** A self-timed channel's wires. One that only carries events has no acknowledge. */
export interface Levels {
  readonly request: Net;
  readonly acknowledge?: Net;
}

export interface ClockNets {
  /** 1 in the last tick of each cycle, and `start` in the first. */
  readonly edge: Net;
  readonly start: Net;
  /** The halves of this tick for which the clock is high: none, the first, or both. */
  readonly level: Net;
}

/** Where a cell keeps the packets that it holds: `count` of them, in a ring that starts at `head`. */
export interface Buffer {
  readonly capacity: number;
  readonly count: Register;
  readonly head?: Register;
  /** Where the next packet goes. */
  readonly tail?: Register;
  readonly slots?: Memory;
  /** Whether a packet leaves once it is offered, taken or not. */
  readonly lossy?: boolean;
}

/** Queues side by side. At most one packet arrives in a cycle, and the cell's first output offers one lane's oldest. */
export interface Lanes {
  /** The most that one lane holds. */
  readonly capacity: number;
  /** By lane. */
  readonly counts: readonly Register[];
  readonly arrives: readonly Net[];
  /** The lane whose packet is on offer. */
  readonly offered: Net;
}

/** How a scenario picks a source's next packet. */
export interface Supply {
  /** 1 while a packet from an earlier cycle is still on offer, and so must not change. */
  readonly committed: Register;
  /** The register that decides the packet. A source with only one packet has none. */
  readonly selector?: Register;
  /** The selector's value for a packet that the source can send, given its value now. */
  select(packet: Packet, now: bigint): bigint;
}

/** The state of one primitive. Its equations are the drivers of its channels' wires. */
export interface Cell {
  readonly path: string;
  readonly registers: Register[];
  readonly memories: Memory[];
  readonly coins: Coin[];
  buffer?: Buffer;
  lanes?: Lanes;
  oracle?: Choice;
  supply?: Supply;
  /** While `held` is 1, only the input at `owner` is served. */
  lock?: { readonly held: Register; readonly owner: Register };
  /** On a buffer whose ports show what it holds only after a while, and never again once it is `stuck`. */
  lag?: { readonly stuck: Net };
  /** By port, on a self-timed cell. */
  levels?: { readonly inputs: readonly Levels[]; readonly outputs: readonly Levels[] };
  /** Requests to hold back the clock at its input, and that at its output. */
  pauses?: readonly [Net, Net];
}

/** Cells and channels have the indices that they have in the network. */
export interface Netlist {
  readonly cells: readonly Cell[];
  readonly channels: readonly ChannelNets[];
  readonly clocks: readonly ClockNets[];
}

const NO_INPUTS: readonly Net[] = [];

/** What a net depends on within a cycle. */
export function inputsOf(net: Net): readonly Net[] {
  if (net.op === 'wire') return net.driver ? [net.driver] : NO_INPUTS;
  return 'args' in net ? net.args : NO_INPUTS;
}

export function isRandom(cell: Cell): boolean {
  return cell.coins.length > 0 || cell.registers.some((register) => register.draws);
}
