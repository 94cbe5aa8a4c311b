// The open transactions of one probe in a run. It takes room and time only for those that are open, whatever their keys.
import { DEFAULT_MAX_OPEN, type BoundProbe } from '../../compile/probes';
import type { Layout } from '../../packets/layout';
import { formulaOf, type Formula } from './formulas';

/** An integer or a label. Without a `key`, all transactions have the key 0. */
export type Key = bigint | string;

export interface Transaction {
  /** The cycle in which it opened. */
  readonly start: number;
  readonly key: Key;
  /** Its first packet, in the layout of the start's channel. */
  readonly word: bigint;
}

/** Words are in the layouts of their channels. `failed` says that the pair does not meet `check`. */
export interface ProbeListener {
  opened?(transaction: Transaction): void;
  closed?(transaction: Transaction, cycle: number, word: bigint, failed: boolean): void;
  /** An end has found nothing open. */
  unopened?(cycle: number, key: Key, word: bigint): void;
}

export type ProbeFault =
  | { readonly cause: 'unopened'; readonly key: Key; readonly word: bigint }
  | { readonly cause: 'check'; readonly transaction: Transaction; readonly word: bigint }
  | { readonly cause: 'max' }
  | { readonly cause: 'within'; readonly transaction: Transaction };

interface Link extends Transaction {
  older?: Link;
  newer?: Link;
  nextOfKey?: Link;
}

export class Tracker {
  /** It hears of each cycle once that cycle has been run. Restoring a state tells it nothing. */
  listener?: ProbeListener;
  /** How many are open. */
  size = 0;
  /** How often it has failed in earlier cycles. */
  failures = 0;
  /** The starts that there was no room for. That takes more than `max` open, and more than 65,536. */
  lost = 0;
  private oldest?: Link;
  private newest?: Link;
  /** The oldest that has not been late. */
  private due?: Link;
  private readonly byKey = new Map<Key, { first: Link; last: Link }>();
  /** By side. */
  private readonly keys: readonly Formula[];
  private readonly check?: Formula;

  /** `layouts` are those of the start and of the end. */
  constructor(
    readonly probe: BoundProbe,
    readonly layouts: readonly Layout[],
  ) {
    const { key, check } = probe;
    this.keys = key ? layouts.map((layout) => formulaOf(key.expr, [layout])) : [];
    this.check = check && formulaOf(check.expr, layouts);
  }

  /** Oldest first. */
  open(): Transaction[] {
    const all: Transaction[] = [];
    for (let link = this.oldest; link; link = link.newer) all.push(link);
    return all;
  }

  /** For cycles that may be taken back. The listener hears of them only if the result is called with true. */
  holdNews(): (stands: boolean) => void {
    const { listener } = this;
    const news: (() => void)[] = [];
    this.listener = listener && {
      opened: (...event) => news.push(() => listener.opened?.(...event)),
      closed: (...event) => news.push(() => listener.closed?.(...event)),
      unopened: (...event) => news.push(() => listener.unopened?.(...event)),
    };
    return (stands) => {
      this.listener = listener;
      if (stands) for (const tell of news) tell();
    };
  }

  /** Starts again in `cycle`, with these open. */
  load(open: Iterable<Omit<Transaction, 'key'>>, cycle: number): void {
    this.byKey.clear();
    this.size = 0;
    this.oldest = undefined;
    this.newest = undefined;
    this.due = undefined;
    for (const { start, word } of open) this.add(start, word);
    this.passTo(cycle);
  }

  /** What goes wrong in this cycle, given the words that start and end in it. It changes nothing. */
  faults(cycle: number, start?: bigint, end?: bigint): ProbeFault[] {
    const faults: ProbeFault[] = [];
    const { due } = this;
    if (due && this.deadlineOf(due) === cycle) faults.push({ cause: 'within', transaction: due });
    let closes = false;
    if (end !== undefined) {
      const key = this.keyOf(end, 1);
      let transaction: Transaction | undefined = this.byKey.get(key)?.first;
      if (!transaction && start !== undefined && this.keyOf(start, 0) === key)
        transaction = { start: cycle, key, word: start };
      closes = transaction !== undefined;
      if (!transaction) faults.push({ cause: 'unopened', key, word: end });
      else if (!this.passes(transaction, end)) faults.push({ cause: 'check', transaction, word: end });
    }
    if (start !== undefined && !closes && this.size >= this.probe.max) faults.push({ cause: 'max' });
    return faults;
  }

  /** Takes in a cycle in which something starts or ends. */
  step(cycle: number, start?: bigint, end?: bigint): void {
    this.passTo(cycle + 1);
    const before = this.size;
    if (start !== undefined && before > Math.max(this.probe.max, DEFAULT_MAX_OPEN)) {
      this.lost++;
      this.failures++;
    } else if (start !== undefined) {
      const transaction = this.add(cycle, start);
      this.listener?.opened?.(transaction);
    }
    if (end !== undefined) this.close(cycle, end);
    if (this.size > before && this.size > this.probe.max) this.failures++;
  }

  /** Counts the deadlines that lie before this cycle. */
  passTo(cycle: number): void {
    for (; this.due && this.deadlineOf(this.due) < cycle; this.due = this.due.newer) this.failures++;
  }

  private deadlineOf({ start }: Transaction): number {
    return start + (this.probe.within ?? Infinity) + 1;
  }

  private add(start: number, word: bigint): Transaction {
    const key = this.keyOf(word, 0);
    const link: Link = { start, key, word, older: this.newest, newer: undefined, nextOfKey: undefined };
    if (this.newest) this.newest.newer = link;
    this.newest = link;
    this.oldest ??= link;
    this.due ??= link;
    const alike = this.byKey.get(key);
    if (alike) {
      alike.last.nextOfKey = link;
      alike.last = link;
    } else this.byKey.set(key, { first: link, last: link });
    this.size++;
    return link;
  }

  private close(cycle: number, word: bigint): void {
    const key = this.keyOf(word, 1);
    const alike = this.byKey.get(key);
    if (!alike) {
      this.failures++;
      this.listener?.unopened?.(cycle, key, word);
      return;
    }
    const link = alike.first;
    if (link.nextOfKey) alike.first = link.nextOfKey;
    else this.byKey.delete(key);
    this.unlink(link);
    const failed = !this.passes(link, word);
    if (failed) this.failures++;
    this.listener?.closed?.(link, cycle, word, failed);
  }

  private unlink(link: Link): void {
    const { older, newer } = link;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    if (this.due === link) this.due = newer;
    this.size--;
    // A listener may keep the transaction, and must not keep all later ones with it.
    link.older = undefined;
    link.newer = undefined;
    link.nextOfKey = undefined;
  }

  private keyOf(word: bigint, side: number): Key {
    return (this.keys[side]?.(word, word) ?? 0n) as Key;
  }

  private passes({ word: start }: Transaction, end: bigint): boolean {
    return this.check?.(start, end) !== false;
  }
}
