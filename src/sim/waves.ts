// Waves are not recorded as a run goes. They are replayed for the stretch that someone looks at, so a run costs
// nothing extra, and a signal that is added late has its whole past.
import { mustGet } from '../model/maps';
import { bufferOf } from '../netlist/cell';
import { add, arithmetic, constant, FALSE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { isOffered, stateNet } from './channelState';
import { levelsNet, levelsOf } from './levels';
import type { Readout } from './runtime';
import type { Timeline } from './timeline';
import { BUCKET, MAX_PAGES, PAGE, TILE, TILES_PER_PAGE, Track, type Wave, type WaveWindow } from './waveTrack';

export { UNKNOWN, type Wave, type WaveWindow } from './waveTrack';

/**
 * A channel's handshake, a queue's occupancy or a clock's level, by index in the network; the value of a net; or
 * of a probe, by index, how many transactions are open or how often it fails.
 */
export type Signal =
  | { readonly kind: 'channel' | 'queue' | 'clock'; readonly index: number }
  | { readonly kind: 'open' | 'failures'; readonly index: number }
  | { readonly kind: 'value'; readonly net: Net; readonly labels?: readonly string[] };

/** A value that can pass this prime is kept as its remainder, which is enough to see where it changes. */
const MAX_VALUE = 1_073_741_789;
export const isWide = (net: Net): boolean => net.hi >= MAX_VALUE;

/** Above the bits of its states, a self-timed channel's wave has those of its levels. */
export const LEVELS_SHIFT = 4;
const MAX_COLUMNS_WITH_WORDS = 512;
/** The most cycles that one window may cover. */
export const MAX_SPAN = PAGE * (MAX_PAGES - 2);

const probeKey = (kind: 'open' | 'failures', probe: number): number => -2 * probe - (kind === 'open' ? 1 : 2);

export class WaveCache {
  /** By the signal's position in the readout. Probes are in none, so each has two negative keys. */
  private tracks = new Map<number, Track>();
  /** Each channel's state, then each node's occupancy, each clock's level, and then the `values`. */
  private readout?: Readout;
  /** The nets that have been asked for, each with its position among them. */
  private readonly values = new Map<Net, number>();
  /** Where the last replay ended. The next one often starts there, which may be far from a checkpoint. */
  private bookmark?: { readonly tile: number; readonly state: Uint32Array };
  private recording = new Int32Array(0);

  constructor(private readonly timeline: Timeline) {}

  /** Drops what is known of the cycles from `cycle` on. */
  forget(cycle: number): void {
    this.bookmark = undefined;
    for (const track of this.tracks.values()) track.forget(cycle);
  }

  /** Replays what is missing for as long as `keepGoing` allows, and says whether that was all. */
  read(signals: readonly Signal[], window: WaveWindow, keepGoing: () => boolean): { waves: Wave[]; complete: boolean } {
    const { channels, cells, clocks } = this.timeline.simulation.design.netlist;
    const starts = { channel: 0, queue: channels.length, clock: channels.length + cells.length };
    const keys = signals.map((signal) => {
      if (signal.kind === 'value') return starts.clock + clocks.length + this.positionOf(signal.net);
      if (signal.kind === 'open' || signal.kind === 'failures') return probeKey(signal.kind, signal.index);
      return starts[signal.kind] + signal.index;
    });
    this.tracks = new Map(keys.map((key, k) => [key, this.tracks.get(key) ?? this.freshTrack(signals[k])]));
    const { from, scale, columns } = window;
    const end = Math.min(window.end, from + scale * columns);
    const withWords = scale === 1 && columns <= MAX_COLUMNS_WITH_WORDS;
    // Buckets serve only where they fit a column, and only whole: the last one may hold cycles from `end` on.
    const detailFrom = scale < BUCKET ? from : Math.max(from, end - (end % BUCKET));
    const isDetailed = (tile: number): boolean => detailFrom < end && (tile + 1) * TILE > detailFrom;
    const has = (track: Track, tile: number): boolean =>
      (!isDetailed(tile) || track.hasDetail(tile, withWords)) && (scale < BUCKET || track.hasSummary(tile));

    const tracks = [...this.tracks];
    const complete = this.timeline.excursion(() => {
      let replayed = false;
      for (let tile = Math.floor(from / TILE); tile * TILE < end; tile++) {
        const startsPage = tile % TILES_PER_PAGE === 0 && tile * TILE + PAGE <= detailFrom;
        if (startsPage && tracks.every(([, track]) => track.hasPage(tile / TILES_PER_PAGE))) {
          tile += TILES_PER_PAGE - 1;
          continue;
        }
        const missing = tracks.filter(([, track]) => !has(track, tile));
        if (missing.length === 0) continue;
        if (replayed && !keepGoing()) return false;
        this.replay(tile, missing, isDetailed(tile), withWords);
        replayed = true;
      }
      return true;
    });
    const shown = { ...window, end };
    for (const [, track] of tracks) track.trim(shown, detailFrom);
    return { waves: keys.map((key) => mustGet(this.tracks, key).wave(shown, detailFrom, withWords)), complete };
  }

  private positionOf(net: Net): number {
    if (!this.values.has(net)) {
      this.values.set(net, this.values.size);
      this.readout = undefined;
    }
    return mustGet(this.values, net);
  }

  private freshTrack(signal: Signal): Track {
    const { simulation } = this.timeline;
    if (signal.kind === 'value') return new Track(MAX_VALUE, false, isWide(signal.net));
    if (signal.kind === 'open' || signal.kind === 'failures') return new Track(MAX_VALUE);
    if (signal.kind === 'channel') return new Track(undefined, levelsOf(simulation.design, signal.index) !== undefined);
    return new Track(signal.kind === 'queue' ? simulation.bufferAt(signal.index).capacity : 2);
  }

  private replay(tile: number, tracks: readonly [number, Track][], keepDetail: boolean, withWords: boolean): void {
    const { simulation } = this.timeline;
    const { channels, cells, clocks } = simulation.design.netlist;
    this.readout ??= simulation.readout([
      ...channels.map((nets, channel) => {
        const levels = levelsOf(simulation.design, channel);
        return add(stateNet(nets), levels ? arithmetic('*', levelsNet(levels), constant(4)) : FALSE);
      }),
      ...cells.map((cell) => bufferOf(cell)?.count ?? FALSE),
      ...clocks.map(({ level }) => level),
      ...[...this.values.keys()].map((net) => (isWide(net) ? FALSE : net)),
    ]);
    const { readout } = this;
    const keys = Int32Array.from(tracks, ([key]) => key);
    const levelled = tracks.map(([, track]) => track.hasLevels);
    const wide = [...this.values].flatMap(([net, position]) => {
      const row = keys.indexOf(channels.length + cells.length + clocks.length + position);
      return row >= 0 && net.op === 'register' && isWide(net) ? { row, net } : [];
    });
    const probes = simulation.probes.flatMap((tracker, probe) => {
      const rows = { open: keys.indexOf(probeKey('open', probe)), failures: keys.indexOf(probeKey('failures', probe)) };
      return Math.max(rows.open, rows.failures) < 0 ? [] : { tracker, ...rows };
    });
    const words = tracks.map(([, track]) =>
      withWords && track.hasWords ? Array<bigint | undefined>(TILE) : undefined,
    );
    // Rows a power of two apart would compete for the same few lines of the processor's cache.
    const pitch = TILE + 16;
    if (this.recording.length < keys.length * pitch) this.recording = new Int32Array(keys.length * pitch);
    const { recording } = this;

    if (this.bookmark?.tile === tile) simulation.restore(this.bookmark.state);
    else this.timeline.seek(tile * TILE);
    for (let k = 0; k < TILE; k++) {
      readout.sample();
      const values = readout.integers();
      for (let row = 0; row < keys.length; row++) {
        const key = keys[row];
        recording[row * pitch + k] = key < channels.length ? 1 << (values[key] & 3) : values[key];
        if (levelled[row]) recording[row * pitch + k] |= (1 << LEVELS_SHIFT) << (values[key] >> 2);
      }
      for (let row = 0; withWords && row < keys.length; row++) {
        const own = words[row];
        if (own && keys[row] < channels.length && isOffered(simulation.state(keys[row])))
          own[k] = simulation.word(keys[row]);
      }
      for (const { row, net } of wide) {
        const word = simulation.wordOf(net);
        recording[row * pitch + k] = Number(word % BigInt(MAX_VALUE));
        const own = words[row];
        if (own) own[k] = word;
      }
      for (const { tracker, open, failures } of probes) {
        if (open >= 0) recording[open * pitch + k] = tracker.size;
        if (failures >= 0) recording[failures * pitch + k] = -tracker.failures;
      }
      this.timeline.step();
      for (const { tracker, failures } of probes)
        if (failures >= 0) recording[failures * pitch + k] += tracker.failures;
    }
    this.bookmark = { tile: tile + 1, state: simulation.save() };
    tracks.forEach(([, track], row) =>
      track.store(tile, recording.subarray(row * pitch, row * pitch + TILE), keepDetail, words[row]),
    );
  }
}
