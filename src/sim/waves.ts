// Waves are not recorded as a run goes. They are replayed for the stretch that someone looks at, so a run costs
// nothing extra, and a signal that is added late has its whole past.
import { isOffered } from './channelState';
import type { Timeline } from './timeline';

/** A channel's handshake, or a queue's occupancy, by index in the network. */
export interface Signal {
  readonly kind: 'channel' | 'queue';
  readonly index: number;
}

/** `columns` columns of `scale` cycles each. The scale is a power of two, and `from` a multiple of it. */
export interface WaveWindow {
  readonly from: number;
  readonly scale: number;
  readonly columns: number;
  /** Cycles from this one on are left out. */
  readonly end: number;
}

export const UNKNOWN = -1;

/** By column. For a queue, the least and the most packets. For a channel, `high` has bit s set if state s occurs. */
export interface Wave {
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** A channel's words while it offers them, if each column is one cycle and there are few. */
  readonly words?: (bigint | undefined)[];
}

const TILE = 512;
/** Zoomed out, one value stands for this many cycles. It is kept for the whole run, and the detail only for a while. */
const BUCKET = 32;
const BUCKETS_PER_PAGE = 4096;
const PAGE = BUCKET * BUCKETS_PER_PAGE;
const MAX_TILES = 64;
const MAX_PAGES = 128;
const MAX_COLUMNS_WITH_WORDS = 512;
/** The most cycles that one window may cover. */
export const MAX_SPAN = PAGE * (MAX_PAGES - 2);

type Counts = Uint8Array | Int32Array;

/** What is known of one signal. A summary holds its values plus one, so that 0 means unknown. */
interface Track {
  readonly signal: Signal;
  readonly tiles: Map<number, { values: Counts; words?: (bigint | undefined)[] }>;
  readonly pages: Map<number, { low?: Counts; high: Counts }>;
}

/** Drops the entries farthest from those numbered `first` to `last`, which are in use and always stay. */
function evict(cache: Map<number, unknown>, limit: number, first: number, last: number): void {
  if (cache.size <= limit) return;
  const distance = (number: number): number => Math.max(first - number, number - last);
  const spare = [...cache.keys()].filter((number) => distance(number) > 0).sort((a, b) => distance(b) - distance(a));
  for (const number of spare.slice(0, cache.size - limit)) cache.delete(number);
}

export class WaveCache {
  private tracks = new Map<string, Track>();

  constructor(private readonly timeline: Timeline) {}

  /** Drops what is known of the cycles from `cycle` on. */
  forget(cycle: number): void {
    const first = Math.floor(cycle / TILE);
    for (const { tiles, pages } of this.tracks.values()) {
      for (const tile of tiles.keys()) if (tile >= first) tiles.delete(tile);
      for (const [number, { high }] of pages) high.fill(0, Math.max(0, (first * TILE - number * PAGE) / BUCKET));
    }
  }

  /** Replays what is missing for as long as `keepGoing` allows, and says whether that was all. */
  read(signals: readonly Signal[], window: WaveWindow, keepGoing: () => boolean): { waves: Wave[]; complete: boolean } {
    const key = ({ kind, index }: Signal): string => `${kind}${index}`;
    this.tracks = new Map(
      signals.map((signal) => [
        key(signal),
        this.tracks.get(key(signal)) ?? { signal, tiles: new Map(), pages: new Map() },
      ]),
    );
    const { from, scale, columns } = window;
    const end = Math.min(window.end, from + scale * columns);
    const withWords = scale === 1 && columns <= MAX_COLUMNS_WITH_WORDS;
    // Buckets serve only where they fit a column, and only whole: the last one may hold cycles from `end` on.
    const detailFrom = scale < BUCKET ? from : Math.max(from, end - (end % BUCKET));
    const isDetailed = (tile: number): boolean => detailFrom < end && (tile + 1) * TILE > detailFrom;
    const lacks = ({ signal, tiles, pages }: Track, tile: number): boolean => {
      if (isDetailed(tile) && !tiles.has(tile)) return true;
      if (scale < BUCKET) return withWords && signal.kind === 'channel' && !tiles.get(tile)!.words;
      const bucket = (tile * TILE) / BUCKET;
      return !pages.get(Math.floor(bucket / BUCKETS_PER_PAGE))?.high[bucket % BUCKETS_PER_PAGE];
    };

    const tracks = [...this.tracks.values()];
    const complete = this.timeline.excursion(() => {
      let replayed = false;
      for (let tile = Math.floor(from / TILE); tile * TILE < end; tile++) {
        const missing = tracks.filter((track) => lacks(track, tile));
        if (missing.length === 0) continue;
        if (replayed && !keepGoing()) return false;
        this.replay(tile, missing, isDetailed(tile), withWords);
        replayed = true;
      }
      return true;
    });
    for (const { tiles, pages } of tracks) {
      evict(tiles, MAX_TILES, Math.floor(detailFrom / TILE), Math.floor(end / TILE));
      evict(pages, MAX_PAGES, Math.floor(from / PAGE), Math.floor(end / PAGE));
    }
    return {
      waves: signals.map((signal) =>
        this.columns(this.tracks.get(key(signal))!, { ...window, end }, detailFrom, withWords),
      ),
      complete,
    };
  }

  private replay(tile: number, tracks: readonly Track[], keepDetail: boolean, withWords: boolean): void {
    const { simulation } = this.timeline;
    const counts = ({ kind, index }: Signal, length: number): Counts =>
      kind === 'queue' && simulation.design.netlist.cells[index].buffer!.capacity > 254
        ? new Int32Array(length)
        : new Uint8Array(length);
    const recordings = tracks.map(({ signal }) => ({
      ...signal,
      values: counts(signal, TILE),
      words: withWords && signal.kind === 'channel' ? Array<bigint | undefined>(TILE) : undefined,
    }));
    this.timeline.seek(tile * TILE);
    for (let k = 0; k < TILE; k++, simulation.run(1)) {
      for (const { kind, index, values, words } of recordings) {
        const value = kind === 'queue' ? simulation.occupancy(index) : simulation.state(index);
        values[k] = kind === 'queue' ? value : 1 << value;
        if (words && isOffered(value)) words[k] = simulation.word(index);
      }
    }

    const first = (tile * TILE) / BUCKET;
    const number = Math.floor(first / BUCKETS_PER_PAGE);
    tracks.forEach(({ signal, tiles, pages }, t) => {
      const { values, words } = recordings[t];
      if (keepDetail) tiles.set(tile, { values, words });
      if (!pages.has(number)) {
        pages.set(number, {
          low: signal.kind === 'queue' ? counts(signal, BUCKETS_PER_PAGE) : undefined,
          high: counts(signal, BUCKETS_PER_PAGE),
        });
      }
      const { low, high } = pages.get(number)!;
      for (let start = 0, at = first % BUCKETS_PER_PAGE; start < TILE; start += BUCKET, at++) {
        let [least, most] = [values[start], 0];
        for (let k = start; k < start + BUCKET; k++) {
          least = Math.min(least, values[k]);
          most = low ? Math.max(most, values[k]) : most | values[k];
        }
        if (low) low[at] = least + 1;
        high[at] = most + 1;
      }
    });
  }

  private columns(
    { signal, tiles, pages }: Track,
    { from, scale, columns, end }: WaveWindow,
    detailFrom: number,
    withWords: boolean,
  ): Wave {
    const [low, high] = [new Int32Array(columns).fill(UNKNOWN), new Int32Array(columns).fill(UNKNOWN)];
    const words = withWords && signal.kind === 'channel' ? Array<bigint | undefined>(columns) : undefined;
    const note = (column: number, least: number, most: number): void => {
      const fresh = high[column] === UNKNOWN;
      low[column] = fresh ? least : Math.min(low[column], least);
      high[column] = fresh ? most : signal.kind === 'queue' ? Math.max(high[column], most) : high[column] | most;
    };
    const columnOf = (cycle: number): number => Math.floor((cycle - from) / scale);
    for (let number = Math.floor(from / PAGE); number * PAGE < detailFrom; number++) {
      const [page, start] = [pages.get(number), number * PAGE];
      for (let cycle = Math.max(start, from); page && cycle < Math.min(detailFrom, start + PAGE); cycle += BUCKET) {
        const k = (cycle - start) / BUCKET;
        if (page.high[k]) note(columnOf(cycle), (page.low?.[k] ?? 1) - 1, page.high[k] - 1);
      }
    }
    for (let number = Math.floor(detailFrom / TILE); number * TILE < end; number++) {
      const [tile, start] = [tiles.get(number), number * TILE];
      for (let cycle = Math.max(start, detailFrom); tile && cycle < Math.min(end, start + TILE); cycle++) {
        note(columnOf(cycle), tile.values[cycle - start], tile.values[cycle - start]);
        if (words) words[columnOf(cycle)] = tile.words?.[cycle - start];
      }
    }
    return { low, high, words };
  }
}
