// The netlist: the one description of behaviour that the simulator, the RTL, exploration and the cycle check all read.
//
// Encoding
// - It is a graph of plain objects. There is no list of nets: a net is known by its identity, and is found by
//   following `args`, a wire's `driver`, a register's `next` and `enable`, and a memory's `write`.
// - A net is an integer or a word. An integer has no width, only a range `lo..hi`, and arithmetic on it is exact.
//   Each back end picks a width from the range. A bit is an integer from 0 to 1.
// - A word is a packet's bits, laid out as `packets/layout.ts` says. It has a `word` width, which is 0 for tokens.
// - All state is in registers and memories, and each of those belongs to one cell. A cell is one node of the network.
//   Cells meet only at the three wires of a channel, at a clock's nets, and at their sideband wires.
// - There is one time base. In each tick the nets settle from the state, and then all state changes at once. A slower
//   clock is an `enable` on its cells' state (see `clocks.ts`).
// - Chance enters in two ways only: a `Coin`, and a register that `draws`. A `Choice` marks where a scenario or
//   exploration may override it. `cell.ts` says what a cell tells of itself beside its state.
//
// Invariants
// - Cells, channels and clocks have the indices that they have in the network. The first cell also holds the clocks'
//   registers.
// - Every net lies within its range in every tick, also while no packet is on offer. The constructors in `logic.ts`
//   work out ranges. For a register, the kind's equations must see to it: the RTL asserts it, and nothing else checks.
// - Words are only selected, stored, packed and sliced. Nothing computes with one.
// - A channel's `data` means nothing while its `irdy` is 0, and may then hold bits that no packet has.
// - Only a wire can be read before it is defined, so every combinational cycle passes through one. The constructors
//   never look through a wire, so the cycle check sees the dependencies just as the equations state them.
// - In a model without errors every wire has a driver, there is no combinational cycle, and every register has an
//   `enable` and either a `next` or `draws`. A model with errors is lowered too, and there any of these may fail.
// - Once lowering has ended, no net changes. Statistics and checkers add nets that read these, but never drive them.
import type { Range } from '../expr/integers';
import type { Cell } from './cell';

/** A value in one tick. */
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
  /** What it counts as depending on in the check for combinational cycles, whether its driver reads that or not. */
  awaits?: readonly Net[];
}

export interface Register extends Value {
  readonly op: 'register';
  readonly name: string;
  readonly init: bigint;
  /** The register takes `next` at the end of each tick in which `enable` is 1. */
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

export interface ClockNets {
  /** 1 in the last tick of each cycle, and `start` in the first. */
  readonly edge: Net;
  readonly start: Net;
  /** The halves of this tick for which the clock is high: none, the first, or both. */
  readonly level: Net;
}

export interface Netlist {
  readonly cells: readonly Cell[];
  readonly channels: readonly ChannelNets[];
  readonly clocks: readonly ClockNets[];
}

const NO_INPUTS: readonly Net[] = [];

/** What a net depends on within a tick. */
export function inputsOf(net: Net): readonly Net[] {
  if (net.op === 'wire') return net.driver ? [net.driver] : NO_INPUTS;
  return 'args' in net ? net.args : NO_INPUTS;
}

/** The same, as the check for combinational cycles sees it. */
export function dependenciesOf(net: Net): readonly Net[] {
  return net.op === 'wire' && net.awaits ? [...inputsOf(net), ...net.awaits] : inputsOf(net);
}
