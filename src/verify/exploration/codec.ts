// A runtime's state as a short key. States that can only behave alike share one: stale slots, the position of a
// queue's ring, random generators and the differences within a class of packets are all left out.
import { untimedPartOf } from '../../analysis/kinds';
import type { TypedDesign } from '../../analysis/typedDesign';
import { bitLength } from '../../expr/integers';
import { bufferOf, sourceOf } from '../../netlist/cell';
import type { Memory, Register } from '../../netlist/netlist';
import { bytesOf, entryBytes } from '../../sim/wasm/memoryMap';
import type { Classes } from '../classes/classes';
import { Alphabet } from './alphabet';

/** A `Runtime` or a `Simulation`. */
export interface Addresses {
  indexOf(part: Register | Memory): number;
}

/** Packets in a ring of `capacity` slots. A source's packet on offer is a ring of one. The rest are state indices. */
interface Store {
  readonly alphabet: Alphabet;
  readonly capacity: number;
  readonly count: number;
  readonly slots: number;
  readonly head?: number;
  readonly tail?: number;
  /** The bit of the key at which its letters start. */
  readonly position: number;
}

export class Codec {
  /** The words of a key. */
  readonly width: number;
  /** For each word of the state that is copied: its index, its bit position in the key, and its mask. */
  private readonly plain: number[] = [];
  private readonly stores: Store[] = [];
  private position = 0;

  /** `observed` are further registers of at most 30 bits, which are never negative. */
  constructor(design: TypedDesign, classes: Classes, addresses: Addresses, observed: readonly Register[] = []) {
    const at = (part?: Register | Memory): number | undefined => part && addresses.indexOf(part);
    design.netlist.cells.forEach((cell, index) => {
      const { registers, memories, environment } = cell;
      const buffer = bufferOf(cell);
      const supply = environment?.supply;
      const node = design.network.nodes[index];
      const ring = buffer?.slots && (untimedPartOf(node) || buffer.lag) ? buffer : undefined;
      const drawn = supply?.selector?.draws ? supply.selector : undefined;
      const stored = new Set([ring?.head, ring?.tail, ring?.slots, drawn]);
      // A source with a `burst` remembers its last choice only to bias the next, and the analyses make every choice.
      // On a slow clock it then also keeps the choice through the cycle, which `committed` does already.
      const irrelevant = environment?.burst ? [environment.burst, environment.answer] : [];
      for (const register of registers) {
        if (stored.has(register) || irrelevant.includes(register)) continue;
        const small = bytesOf(register) === 4 && register.lo >= 0n;
        this.copy(addresses.indexOf(register), bytesOf(register) / 4, small ? bitLength(register.hi) : 32);
      }
      for (const memory of memories)
        if (memory.write && !stored.has(memory))
          this.copy(addresses.indexOf(memory), (memory.depth * entryBytes(memory)) / 4, 32);
      const slots = drawn ?? ring?.slots;
      const count = drawn ? sourceOf(cell).committed : ring?.count;
      if (!slots || !count) return;
      const alphabet = new Alphabet(design, classes, node.outputs[0]);
      const capacity = ring?.capacity ?? 1;

      const head = at(ring?.head);
      const tail = at(ring?.tail);
      const position = this.position;
      this.stores.push({
        alphabet,
        capacity,
        count: addresses.indexOf(count),
        slots: addresses.indexOf(slots),
        head,
        tail,
        position,
      });
      for (let k = 0; k < capacity; k++) this.position = aligned(this.position, alphabet.bits) + alphabet.bits;
    });
    for (const register of observed) this.copy(addresses.indexOf(register), 1, bitLength(register.hi));
    this.width = (this.position >> 5) + 1;
  }

  encode(state: Uint32Array, key: Int32Array): void {
    const { plain } = this;
    for (let k = 0; k < key.length; k++) key[k] = 0;
    for (let k = 0; k < plain.length; k += 3) key[plain[k + 1] >> 5] |= state[plain[k]] << plain[k + 1];
    for (const store of this.stores) {
      const { alphabet, capacity, slots } = store;
      let slot = store.head === undefined ? 0 : state[store.head];
      let { position } = store;
      for (let left = state[store.count]; left > 0; left--) {
        position = aligned(position, alphabet.bits);
        key[position >> 5] |= alphabet.letterAt(state, slots + slot * alphabet.length) << position;
        position += alphabet.bits;
        if (++slot === capacity) slot = 0;
      }
    }
  }

  /** Makes `state` one of those with this key, which came from `encode`. */
  decode(key: Int32Array, state: Uint32Array): void {
    const { plain } = this;
    for (let k = 0; k < plain.length; k += 3)
      state[plain[k]] = (key[plain[k + 1] >> 5] >>> plain[k + 1]) & plain[k + 2];
    for (const store of this.stores) {
      const { alphabet, capacity, slots } = store;
      const count = state[store.count];
      if (store.head !== undefined) state[store.head] = 0;
      if (store.tail !== undefined) state[store.tail] = count % capacity;
      for (let slot = 0, { position } = store; slot < count; slot++) {
        position = aligned(position, alphabet.bits);
        const letter = (key[position >> 5] >>> position) & ((1 << alphabet.bits) - 1);
        state.set(alphabet.examples[letter], slots + slot * alphabet.length);
        position += alphabet.bits;
      }
    }
  }

  private copy(index: number, words: number, bits: number): void {
    for (let k = 0; k < words; k++) {
      this.position = aligned(this.position, bits);
      this.plain.push(index + k, this.position, (2 ** bits - 1) | 0);
      this.position += bits;
    }
  }
}

/** No value straddles two words. */
function aligned(position: number, bits: number): number {
  return (position & 31) + bits > 32 ? (position | 31) + 1 : position;
}
