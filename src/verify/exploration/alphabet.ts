// The packets of a channel as small numbers, which keeps the key of a state short.
import type { TypedDesign } from '../../analysis/typedDesign';
import { decodePacket } from '../../packets/layout';
import { findHolder } from '../../packets/sets/members';
import type { Classes } from '../classes/classes';

const MAX_LETTER_BITS = 16;

/** More different packets have turned up on a channel than a state has room to tell apart. */
export class TooManyPackets extends Error {}

/** Small numbers for the packets of one channel: one for each class if the classes are exact, else for each packet. */
export class Alphabet {
  readonly bits: number;
  /** The 32-bit words that a packet takes in memory. */
  readonly length: number;
  /** By letter: the first packet that had it. */
  readonly examples: Uint32Array[] = [];
  private readonly letters = new Map<number | string, number>();
  private readonly width: number;

  constructor(
    private readonly design: TypedDesign,
    private readonly classes: Classes,
    private readonly channel: number,
  ) {
    this.width = design.layouts[channel].width;
    this.length = 2 * Math.ceil(this.width / 64);
    this.bits = classes.exact
      ? 32 - Math.clz32(Math.max(1, classes.sets[channel].length) - 1)
      : Math.min(this.width, MAX_LETTER_BITS);
  }

  letterAt(state: Uint32Array, at: number): number {
    if (this.bits === 0 && this.examples.length > 0) return 0;
    const key = this.keyAt(state, at);
    return this.letters.get(key) ?? this.learn(key, this.wordsAt(state, at));
  }

  /** A number where the packet fits one exactly, because that is faster to look up. */
  private keyAt(state: Uint32Array, at: number): number | string {
    if (this.width <= 32) return state[at] | 0;
    if (this.width <= 53) return state[at] + state[at + 1] * 2 ** 32;
    return this.wordsAt(state, at).join();
  }

  private wordsAt(state: Uint32Array, at: number): Uint32Array {
    return state.slice(at, at + this.length);
  }

  private learn(key: number | string, words: Uint32Array): number {
    const { design, classes, channel, letters } = this;
    let letter = this.examples.length;
    if (classes.exact) {
      const word = words.reduceRight((high, low) => (high << 32n) | BigInt(low), 0n);
      const packet = decodePacket(design.layouts[channel], word);
      letter = findHolder(design.inference.space, classes.sets[channel], packet);
      if (letter < 0) throw new Error('A packet lies outside the type of its channel.');
      // Fields that nothing reads can take any number of values, and then this map is only a cache.
      if (letters.size >= 2 ** MAX_LETTER_BITS) letters.clear();
    } else if (letter >= 2 ** this.bits) throw new TooManyPackets();
    this.examples[letter] ??= words;
    letters.set(key, letter);
    return letter;
  }
}
