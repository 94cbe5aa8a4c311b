// Like all waves, a probe's bars are replayed for the stretch that someone looks at, a tile at a time.
import { mustGet } from '../../model/maps';
import { timeUnit } from '../../model/time';
import type { Tracker } from '../probes/tracker';
import type { Timeline } from '../timeline';
import { TILE } from '../waveTrack';
import type { Bar } from './bar';
import { barsOf, startStretch, type Extent, type Stretch } from './record';

/** With more than this in view, they would be too small to tell apart. */
const MAX_BARS = 500;
const MAX_TILES_IN_VIEW = 128;
/** How far it looks beyond the view for the ends of the bars that leave it. */
const MAX_TILES_AHEAD = 32;

export class BarCache {
  /** By tile. Only those of the last reading are kept. */
  private tiles = new Map<number, Map<Tracker, Stretch>>();

  constructor(private readonly timeline: Timeline) {}

  /** By tracker, unless it has too many. It replays for as long as `keepGoing` allows, and says whether that was all. */
  read(
    trackers: readonly Tracker[],
    extent: Extent,
    keepGoing: () => boolean,
  ): { bars: Map<Tracker, Bar[] | undefined>; complete: boolean } {
    const bars = new Map<Tracker, Bar[] | undefined>();
    const first = Math.floor(extent.from / TILE);
    const afterView = Math.ceil(extent.to / TILE);
    if (afterView - first > MAX_TILES_IN_VIEW) return { bars, complete: true };
    const limit = Math.min(afterView + MAX_TILES_AHEAD, Math.ceil(extent.horizon / TILE));
    const stretches = new Map(trackers.map((tracker) => [tracker, [] as Stretch[]]));
    const leavesView = ({ open }: Stretch): boolean =>
      open.length > 0 && open[0].start < extent.to && open.length <= MAX_BARS;

    let tile = first;
    const complete = this.timeline.excursion(() => {
      for (let replayed = false; tile < limit; tile++) {
        const isKnown = trackers.every((tracker) => this.tiles.get(tile)?.has(tracker));
        if (!isKnown && replayed && !keepGoing()) return false;
        const seen = isKnown ? mustGet(this.tiles, tile) : this.replay(tile, trackers);
        replayed ||= !isKnown;
        for (const [tracker, own] of stretches) own.push(mustGet(seen, tracker));
        const needsMore = tile + 1 < afterView || trackers.some((tracker) => leavesView(mustGet(seen, tracker)));
        if (!needsMore) break;
      }
      return true;
    });
    this.tiles = new Map([...this.tiles].filter(([number]) => number >= first - 1 && number <= limit));

    const unit = timeUnit(this.timeline.simulation.design.network);
    for (const [tracker, own] of stretches) {
      const horizon = Math.min(extent.horizon, (first + own.length) * TILE);
      if (horizon >= extent.to) bars.set(tracker, barsOf(tracker, own, { ...extent, horizon }, unit, MAX_BARS));
    }
    return { bars, complete };
  }

  private replay(tile: number, trackers: readonly Tracker[]): Map<Tracker, Stretch> {
    const { timeline } = this;
    timeline.seek(tile * TILE);
    const finishes = trackers.map(startStretch);
    timeline.simulation.run(TILE);
    const seen = new Map(trackers.map((tracker, k) => [tracker, finishes[k]()]));
    this.tiles.set(tile, seen);
    return seen;
  }
}
