// Random streams. Each is keyed by the run's seed and a node's path, and by nothing else.

/** The constants of SplitMix64. The generated code uses them to toss coins: a toss is a hash of key and cycle. */
export const GOLDEN = 0x9e3779b97f4a7c15n;
export const MIXERS = [
  { shift: 30n, factor: 0xbf58476d1ce4e5b9n },
  { shift: 27n, factor: 0x94d049bb133111ebn },
] as const;

function mix(value: bigint): bigint {
  const mixed = MIXERS.reduce(
    (z, { shift, factor }) => BigInt.asUintN(64, (z ^ (z >> shift)) * factor),
    BigInt.asUintN(64, value),
  );
  return mixed ^ (mixed >> 31n);
}

/** `stream` tells a node's streams apart. */
export function streamKey(seed: number, path: string, stream: string): bigint {
  // Two 32-bit hashes of the text, because bigint work for each character would slow the start of large models.
  let low = 0x811c9dc5;
  let high = 0x2545f491;
  const text = `${path}.${stream}`;
  for (let k = 0; k < text.length; k++) {
    low = Math.imul(low ^ text.charCodeAt(k), 0x01000193);
    high = Math.imul((high << 7) | (high >>> 25), 0x9e3779b1) ^ text.charCodeAt(k);
  }
  return mix(mix(BigInt(seed) + GOLDEN) ^ ((BigInt(high >>> 0) << 32n) | BigInt(low >>> 0)));
}

export function seedStream(key: bigint): bigint {
  return (mix(key + GOLDEN) << 64n) | key;
}

/** Doty-Humphrey's SFC32, whose state is the four words of `state` from `index`. */
export function nextRandom(state: Uint32Array, index: number): number {
  const b = state[index + 1];
  const c = state[index + 2];
  const result = (((state[index] + b) | 0) + state[index + 3]++) >>> 0;
  state[index] = b ^ (b >>> 9);
  state[index + 1] = c + (c << 3);
  state[index + 2] = ((c << 21) | (c >>> 11)) + result;
  return result;
}
