// Flat storage for millions of states and steps, which as objects would not fit.

export class IntList {
  items = new Int32Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.items.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.items);
      this.items = larger;
    }
    this.items[this.length++] = value;
  }
}

/** Numbers the distinct rows of `width` words, in the order in which they come. */
export class RowTable {
  readonly words = new IntList();
  size = 0;
  /** Open addressing; an entry is a row's number plus one. */
  private buckets = new Int32Array(1024);

  constructor(readonly width: number) {}

  intern(row: Int32Array): number {
    const { width, buckets } = this;
    const { items } = this.words;
    const mask = buckets.length - 1;
    let at = this.hash(row, 0) & mask;
    for (; buckets[at] !== 0; at = (at + 1) & mask) {
      const start = (buckets[at] - 1) * width;
      let k = 0;
      while (k < width && items[start + k] === row[k]) k++;
      if (k === width) return buckets[at] - 1;
    }
    for (let k = 0; k < width; k++) this.words.push(row[k]);
    buckets[at] = ++this.size;
    if (2 * this.size > buckets.length) this.grow();
    return this.size - 1;
  }

  row(index: number): Int32Array {
    return this.words.items.subarray(index * this.width, (index + 1) * this.width);
  }

  private hash(words: Int32Array, start: number): number {
    let hash = 0;
    for (let k = start; k < start + this.width; k++) {
      hash = Math.imul(hash ^ words[k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    hash = Math.imul(hash, 0x85ebca6b);
    return hash ^ (hash >>> 16);
  }

  private grow(): void {
    const buckets = new Int32Array(2 * this.buckets.length);
    const mask = buckets.length - 1;
    for (let index = 0; index < this.size; index++) {
      let at = this.hash(this.words.items, index * this.width) & mask;
      while (buckets[at] !== 0) at = (at + 1) & mask;
      buckets[at] = index + 1;
    }
    this.buckets = buckets;
  }
}
