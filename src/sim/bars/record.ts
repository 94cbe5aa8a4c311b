// From the transactions of a stretch of a run to their bars.
import { plural } from '../../model/names';
import type { TimeUnit } from '../../model/time';
import { describeInteger } from '../../model/values';
import { decodePacket } from '../../packets/layout';
import type { Key, Tracker, Transaction } from '../probes/tracker';
import type { Bar } from './bar';

/** An end that has found nothing open has no `transaction`. */
interface Ending {
  readonly cycle: number;
  readonly key: Key;
  readonly word: bigint;
  readonly transaction?: Transaction;
  readonly failsCheck?: boolean;
}

/** What one probe has seen in some cycles. */
export interface Stretch {
  readonly endings: readonly Ending[];
  /** The cycles whose starts have left more than `max` open. */
  readonly crowded: ReadonlySet<number>;
  /** After its last cycle, oldest first. */
  readonly open: readonly Transaction[];
}

/** Listens to the tracker until the result is called. */
export function startStretch(tracker: Tracker): () => Stretch {
  const endings: Ending[] = [];
  const crowded = new Set<number>();
  const { listener } = tracker;
  tracker.listener = {
    opened({ start }) {
      if (tracker.size > tracker.probe.max) crowded.add(start);
    },
    closed(transaction, cycle, word, failsCheck) {
      crowded.delete(cycle);
      endings.push({ cycle, key: transaction.key, word, transaction, failsCheck });
    },
    unopened: (cycle, key, word) => endings.push({ cycle, key, word }),
  };
  return () => {
    tracker.listener = listener;
    return { endings, crowded, open: tracker.open() };
  };
}

/** The bars that touch the cycles from `from` up to `to`. Nothing shows of the cycles from `horizon` on. */
export interface Extent {
  readonly from: number;
  readonly to: number;
  readonly horizon: number;
}

/** The stretches follow each other, and cover the extent up to its horizon. There is no result with more than `most` bars. */
export function barsOf(
  { probe, layouts }: Tracker,
  stretches: readonly Stretch[],
  { from, to, horizon }: Extent,
  unit: TimeUnit,
  most = Infinity,
): Bar[] | undefined {
  const endings = stretches
    .flatMap((stretch) => stretch.endings)
    .filter(({ cycle, transaction }) => cycle >= from && (transaction?.start ?? cycle) < to);
  const open = stretches.at(-1)?.open.filter(({ start }) => start < to) ?? [];
  if (endings.length + open.length > most) return undefined;

  const keyText = (key: Key): string | undefined => probe.key && (typeof key === 'string' ? key : describeInteger(key));
  const barOf = ({ start, key, word }: Transaction, ending?: Ending): Bar => {
    const { within = Infinity, max, check } = probe;
    const failures = [
      ending?.failsCheck && `the two packets do not meet ${check?.text}`,
      (ending?.cycle ?? horizon - 1) - start > within && `it does not end within ${plural(within, unit)}`,
      stretches.some(({ crowded }) => crowded.has(start)) && `with it, more than ${max} are open`,
    ].filter((failure) => typeof failure === 'string');
    return {
      start,
      key: keyText(key),
      startPacket: decodePacket(layouts[0], word),
      ...(ending ? { end: ending.cycle, endPacket: decodePacket(layouts[1], ending.word) } : { openIn: horizon - 1 }),
      ...(failures.length > 0 && { failure: failures.join(', and ') }),
    };
  };
  const ended = endings.map((ending): Bar => {
    const { cycle, key, word, transaction } = ending;
    if (transaction) return barOf(transaction, cycle < horizon ? ending : undefined);
    const endPacket = decodePacket(layouts[1], word);
    return { start: cycle, end: cycle, key: keyText(key), endPacket, failure: 'this end finds nothing open' };
  });
  return [...ended, ...open.map((transaction) => barOf(transaction))].sort((a, b) => a.start - b.start);
}
