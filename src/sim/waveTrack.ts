// What is known of one signal: every cycle of a few tiles, and summaries of all that has been replayed.
import { getOrCreate } from '../model/maps';

/** The unit of replay, in cycles. */
export const TILE = 512;
/** Zoomed out, one value stands for this many cycles, or for a tile. These are kept long, and the detail only for a while. */
export const BUCKET = 32;
export const TILES_PER_PAGE = 256;
export const PAGE = TILE * TILES_PER_PAGE;
export const MAX_PAGES = 128;
const MAX_TILES = 64;

export const UNKNOWN = -1;

/** `columns` columns of `scale` cycles each. The scale is a power of two, and `from` a multiple of it. */
export interface WaveWindow {
  readonly from: number;
  readonly scale: number;
  readonly columns: number;
  /** Cycles from this one on are left out. */
  readonly end: number;
}

/** By column. For a queue, the least and the most packets. For a channel, `high` has bit s set if state s occurs. */
export interface Wave {
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** A channel's words while it offers them, if each column is one cycle and there are few. */
  readonly words?: (bigint | undefined)[];
}

type Counts = Uint8Array | Int32Array;

/** Values plus one, so that 0 means unknown. A channel has no `low`. */
interface Summary {
  readonly low?: Counts;
  readonly high: Counts;
}

/** Drops the entries farthest from those numbered `first` to `last`, which are in use and always stay. */
function evict(cache: Map<number, unknown>, limit: number, first: number, last: number): void {
  if (cache.size <= limit) return;
  const distance = (number: number): number => Math.max(first - number, number - last);
  const spare = [...cache.keys()].filter((number) => distance(number) > 0).sort((a, b) => distance(b) - distance(a));
  for (const number of spare.slice(0, cache.size - limit)) cache.delete(number);
}

export class Track {
  private readonly tiles = new Map<number, { values: Counts; words?: Wave['words'] }>();
  private readonly pages = new Map<number, Record<typeof BUCKET | typeof TILE, Summary>>();

  /** A queue has a capacity, and a channel none. A self-timed channel has four more bits, for its levels. */
  constructor(
    private readonly capacity?: number,
    readonly hasLevels = false,
    readonly hasWords = capacity === undefined,
  ) {}

  hasDetail(tile: number, withWords: boolean): boolean {
    const known = this.tiles.get(tile);
    return known !== undefined && (!withWords || !this.hasWords || known.words !== undefined);
  }

  hasSummary(tile: number): boolean {
    return Boolean(this.pages.get(Math.floor(tile / TILES_PER_PAGE))?.[TILE].high[tile % TILES_PER_PAGE]);
  }

  hasPage(number: number): boolean {
    return this.pages.get(number)?.[TILE].high.includes(0) === false;
  }

  /** Takes a tile's occupancies, or its states as one bit each. */
  store(tile: number, values: Int32Array, keepDetail: boolean, words?: Wave['words']): void {
    if (keepDetail) {
      const copy = this.counts(TILE);
      copy.set(values);
      this.tiles.set(tile, { values: copy, words });
    }
    const number = Math.floor(tile / TILES_PER_PAGE);
    const page = getOrCreate(this.pages, number, () => ({
      [BUCKET]: this.summary(BUCKET),
      [TILE]: this.summary(TILE),
    }));
    for (const unit of [BUCKET, TILE] as const) {
      const { low, high } = page[unit];
      const tileStart = (tile % TILES_PER_PAGE) * TILE;
      for (let start = 0; start < TILE; start += unit) {
        const at = (tileStart + start) / unit;
        let least = values[start];
        let most = 0;
        for (let k = start; k < start + unit; k++) {
          if (low) least = Math.min(least, values[k]);
          most = low ? Math.max(most, values[k]) : most | values[k];
        }
        if (low) low[at] = least + 1;
        high[at] = most + 1;
      }
    }
  }

  /** Drops what is known of the cycles from `cycle` on. */
  forget(cycle: number): void {
    const first = Math.floor(cycle / TILE);
    for (const tile of this.tiles.keys()) if (tile >= first) this.tiles.delete(tile);
    for (const [number, page] of this.pages) {
      for (const unit of [BUCKET, TILE] as const)
        page[unit].high.fill(0, Math.max(0, (first * TILE - number * PAGE) / unit));
    }
  }

  /** Makes room, and keeps what the window needs. */
  trim({ from, end }: WaveWindow, detailFrom: number): void {
    evict(this.tiles, MAX_TILES, Math.floor(detailFrom / TILE), Math.floor(end / TILE));
    evict(this.pages, MAX_PAGES, Math.floor(from / PAGE), Math.floor(end / PAGE));
  }

  /** From the summaries up to `detailFrom`, and from the detail after that. */
  wave({ from, scale, columns, end }: WaveWindow, detailFrom: number, withWords: boolean): Wave {
    const isQueue = this.capacity !== undefined;
    const low = new Int32Array(columns).fill(UNKNOWN);
    const high = new Int32Array(columns).fill(UNKNOWN);
    const words = withWords && this.hasWords ? Array<bigint | undefined>(columns) : undefined;
    const note = (cycle: number, least: number, most: number): void => {
      const column = Math.floor((cycle - from) / scale);
      if (high[column] === UNKNOWN) {
        low[column] = least;
        high[column] = most;
        return;
      }
      low[column] = Math.min(low[column], least);
      high[column] = isQueue ? Math.max(high[column], most) : high[column] | most;
    };
    const noteSummaries = (unit: typeof BUCKET | typeof TILE, first: number, limit: number): void => {
      for (let number = Math.floor(first / PAGE); number * PAGE < limit; number++) {
        const summary = this.pages.get(number)?.[unit];
        const start = number * PAGE;
        for (let cycle = Math.max(start, first); summary && cycle < Math.min(limit, start + PAGE); cycle += unit) {
          const k = (cycle - start) / unit;
          if (summary.high[k]) note(cycle, (summary.low?.[k] ?? 1) - 1, summary.high[k] - 1);
        }
      }
    };
    const bucketsFrom = scale < TILE ? from : detailFrom - (detailFrom % TILE);
    noteSummaries(TILE, from, bucketsFrom);
    noteSummaries(BUCKET, bucketsFrom, detailFrom);
    for (let number = Math.floor(detailFrom / TILE); number * TILE < end; number++) {
      const tile = this.tiles.get(number);
      const start = number * TILE;
      for (let cycle = Math.max(start, detailFrom); tile && cycle < Math.min(end, start + TILE); cycle++) {
        note(cycle, tile.values[cycle - start], tile.values[cycle - start]);
        if (words) words[cycle - from] = tile.words?.[cycle - start];
      }
    }
    return { low, high, words };
  }

  private counts(length: number): Counts {
    return (this.capacity ?? 0) > 254 || this.hasLevels ? new Int32Array(length) : new Uint8Array(length);
  }

  private summary(unit: number): Summary {
    return { low: this.capacity === undefined ? undefined : this.counts(PAGE / unit), high: this.counts(PAGE / unit) };
  }
}
