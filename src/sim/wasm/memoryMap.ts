// Where the state of a netlist lies in WebAssembly memory, and in which machine types.
import { rangeOfBits, SIGNED_32, within } from '../../expr/integers';
import { InputError } from '../../model/errors';
import { mustGet } from '../../model/maps';
import type { Cell } from '../../netlist/cell';
import type { Choice, Coin, Memory, Net, Register } from '../../netlist/netlist';
import type { ValueType } from './binary';

const MAX_BYTES = 2 ** 30;
const SIGNED_64 = rangeOfBits(64, true);
/** The 64-bit number of the current cycle. */
export const CYCLE_ADDRESS = 0;
export const STREAM_BYTES = 16;

/** An integer that no machine type holds. */
export function isWide(net: Net): boolean {
  return net.word === undefined && !within(net, SIGNED_64);
}

export function typeOf(net: Net): ValueType {
  return net.word === undefined && within(net, SIGNED_32) ? 'i32' : 'i64';
}

/** A word is held in 64-bit limbs, lowest first. */
export function limbsOf(net: Net): number {
  return net.word === undefined ? 1 : Math.ceil(net.word / 64);
}

export function bytesOf(net: Net): number {
  return typeOf(net) === 'i32' ? 4 : 8 * limbsOf(net);
}

export function entryBytes(memory: Memory): number {
  return 8 * Math.ceil(memory.width / 64);
}

/** Gives everything a constant address. All that changes from cycle to cycle comes first, so a checkpoint is one copy. */
export class MemoryMap {
  /** A coin's address holds the key of its stream and its threshold, and a choice's 0, or 1 more than the bit that is forced. */
  readonly addresses = new Map<Register | Memory | Coin | Choice, number>();
  /** The generator state of each register that draws packets. */
  readonly streams = new Map<Register, number>();
  readonly stateBytes: number;
  size = 8;

  constructor(cells: readonly Cell[]) {
    for (const { registers, memories } of cells) {
      for (const register of registers) {
        this.addresses.set(register, this.reserve(bytesOf(register)));
        if (register.draws) this.streams.set(register, this.reserve(STREAM_BYTES));
      }
      for (const memory of memories) if (memory.write) this.place(memory);
    }
    this.stateBytes = this.size;
    for (const { coins, memories, environment } of cells) {
      if (environment) this.addresses.set(environment.oracle, this.reserve(4));
      for (const coin of coins) this.addresses.set(coin, this.reserve(16));
      for (const memory of memories) if (!memory.write) this.place(memory);
    }
  }

  of(part: Register | Memory | Coin | Choice): number {
    return mustGet(this.addresses, part);
  }

  reserve(bytes: number, alignment = bytes > 4 ? 8 : 4): number {
    const address = alignment * Math.ceil(this.size / alignment);
    this.size = address + bytes;
    if (this.size > MAX_BYTES)
      throw new InputError('The queues of this model need more than the limit of 1 GB to simulate.');
    return address;
  }

  private place(memory: Memory): void {
    this.addresses.set(memory, this.reserve(memory.depth * entryBytes(memory)));
  }
}
