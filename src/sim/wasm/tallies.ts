// Counters of how often a bit was 1. A round leaves its bits side by side, one in each byte, so a vector instruction
// adds 16 of them at a time to sums of one byte. Before those can overflow, they are carried into the 64-bit registers.
import { Code } from './binary';
import type { MemoryMap } from './memoryMap';
import type { Table } from './sharing';

/** The most that a small sum, which is a byte, can take. */
export const ROUNDS_PER_CARRY = 255;
/** The bits' area is a whole number of these. */
export const BYTES_PER_STEP = 64;

export interface TallyCode {
  /** For the end of each round. */
  readonly add: Code;
  readonly carry: Code;
  readonly table: Table;
}

/** `tallies` are the addresses of a bit, within the `bytes` from `start`, and of its register. */
export function tallyCode(
  start: number,
  bytes: number,
  tallies: readonly (readonly [bit: number, register: number])[],
  map: MemoryMap,
): TallyCode {
  const sums = map.reserve(bytes, BYTES_PER_STEP);
  const add = new Code();
  const at = add.newLocal('i32');
  add.repeat(() => {
    for (let offset = 0; offset < BYTES_PER_STEP; offset += 16) {
      add
        .get(at)
        .get(at)
        .load('bytes', sums + offset);
      add
        .get(at)
        .load('bytes', start + offset)
        .addBytes()
        .store('bytes', sums + offset);
    }

    add.get(at).constant('i32', BYTES_PER_STEP).op('i32', 'add').tee(at).constant('i32', bytes).op('i32', 'lt_u');
  });

  const words = Int32Array.from(tallies.flatMap(([bit, register]) => [bit - start + sums, register]));
  const table = { address: map.reserve(words.byteLength), words };
  const carry = new Code();
  const row = carry.newLocal('i32');
  const register = carry.newLocal('i32');
  carry.repeat(() => {
    carry
      .get(row)
      .load('i32', table.address + 4)
      .tee(register)
      .get(register)
      .load('i64', 0);
    carry.get(row).load('i32', table.address).load('byte', 0).widen().op('i64', 'add').store('i64', 0);
    carry.get(row).constant('i32', 8).op('i32', 'add').tee(row).constant('i32', words.byteLength).op('i32', 'lt_u');
  });
  carry.clear(sums, bytes);
  return { add, carry, table };
}
