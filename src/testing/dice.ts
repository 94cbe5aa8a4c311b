/** A seeded source of choices (Mulberry32). */
export function dice(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let z = Math.imul(state ^ (state >>> 15), state | 1);
    z = (z + Math.imul(z ^ (z >>> 7), z | 61)) ^ z;
    return ((z ^ (z >>> 14)) >>> 0) / 2 ** 32;
  };
  const int = (lo, hi) => lo + Math.floor(next() * (hi - lo + 1));
  return {
    int,
    chance: (probability) => next() < probability,
    pick: (items) => items[int(0, items.length - 1)],
    take: (items) => items.splice(int(0, items.length - 1), 1)[0],
    list: (lo, hi, make) => Array.from({ length: int(lo, hi) }, (_, k) => make(k)),
  };
}

/** Seeds for a property test. SEEDS=50 in the environment runs fifty times as many. */
export function seeds(count) {
  return Array.from({ length: count * Number(process.env.SEEDS ?? 1) }, (_, seed) => seed);
}
