/** Hands out distinct legal names. */
export class Names {
  private readonly taken = new Set<string>();
  /** Remembering each stem's last number keeps many clashes linear. */
  private readonly last = new Map<string, number>();

  /** `reserved` names are kept for whoever asks for exactly them. */
  constructor(private readonly reserved: ReadonlySet<string> = new Set()) {}

  /** `wanted` if it is legal and free, else something like `wanted_2`. */
  claim(wanted: string): string {
    const stem = wanted.replaceAll('.', '_');
    const free = !this.taken.has(stem) && (stem === wanted || !this.reserved.has(stem));
    if (!free) return this.numbered(`${stem}_`, 2);
    this.taken.add(stem);
    return stem;
  }

  /** For what has no name: `queue0`, `queue1` and so on. */
  numbered(stem: string, first = 0): string {
    let number = this.last.get(stem) ?? first;
    while (this.taken.has(stem + number) || this.reserved.has(stem + number)) number++;
    this.last.set(stem, number + 1);
    this.taken.add(stem + number);
    return stem + number;
  }
}
