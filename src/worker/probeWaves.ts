// Adds the transactions to the rows of the probes. It loads when the first such row is shown.
import { BarCache } from '../sim/bars/cache';
import type { Timeline } from '../sim/timeline';
import type { WaveReply } from './messages';

export class ProbeWaves {
  private readonly cache: BarCache;

  constructor(private readonly timeline: Timeline) {
    this.cache = new BarCache(timeline);
  }

  addBars(reply: WaveReply, keepGoing: () => boolean): WaveReply {
    const { rows, from, end, horizon = end } = reply.request;
    const { probes } = this.timeline.simulation;
    const trackers = rows.map((row) => probes.find(({ probe }) => probe.path === row.probe));
    const shown = trackers.filter((tracker) => tracker !== undefined);
    if (shown.length === 0 || end <= from) return reply;
    const { bars, complete } = this.cache.read(shown, { from, to: end, horizon }, keepGoing);
    const waves = reply.waves.map((wave, k) => {
      const tracker = trackers[k];
      if (!tracker || !wave?.transactions) return wave;
      return { ...wave, transactions: { ...wave.transactions, bars: bars.get(tracker) } };
    });
    return { ...reply, waves, complete: reply.complete && complete };
  }
}
