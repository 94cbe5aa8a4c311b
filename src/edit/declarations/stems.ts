// What names such as `in_flit` and `in_credit` have in common, and what is left of each.

export interface Stems {
  readonly shared: string;
  readonly own: readonly string[];
}

/** The words between underscores that all names begin with, or else end with. Undefined if there are none. */
export function splitNames(names: readonly string[]): Stems | undefined {
  const words = names.map((name) => name.split('_'));
  const shortest = Math.min(...words.map(({ length }) => length));
  for (const fromEnd of [false, true]) {
    for (let count = shortest - 1; count > 0; count--) {
      const shared = words.map((parts) => (fromEnd ? parts.slice(-count) : parts.slice(0, count)).join('_'));
      const own = words.map((parts) => (fromEnd ? parts.slice(0, -count) : parts.slice(count)).join('_'));
      if (shared[0] !== '' && new Set(shared).size === 1 && own.every((name) => /^\p{L}/u.test(name)))
        return { shared: shared[0], own };
    }
  }
  return undefined;
}
