import { expect, test } from 'vitest';
import { dice, seeds } from '../testing/dice';
import { chain, designOf } from '../testing/models';
import { runnableNet } from '../testing/randomNets';
import { isOffered, TRANSFER } from './channelState';
import { Simulation } from './simulation';
import { Timeline } from './timeline';
import { UNKNOWN, WaveCache } from './waves';

const always = () => true;
const cacheOf = (design) => new WaveCache(new Timeline(new Simulation(design)));

/** Each signal with its value in every cycle of a straight run. */
function recorded(design, signals, cycles) {
  const simulation = new Simulation(design);
  const traces = signals.map((signal) => ({ signal, values: [], words: [] }));
  for (let cycle = 0; cycle < cycles; cycle++, simulation.run(1)) {
    for (const { signal, values, words } of traces) {
      values.push(signal.kind === 'queue' ? simulation.occupancy(signal.index) : simulation.state(signal.index));
      if (signal.kind === 'channel') words.push(isOffered(values[cycle]) ? simulation.word(signal.index) : undefined);
    }
  }
  return traces;
}

function checkWave(wave, { signal, values, words }, window, complete = true) {
  const { from, scale, columns, end } = window;
  const wrong = [];
  for (let column = 0; column < columns; column++) {
    const start = from + column * scale;
    const seen = [...new Set(values.slice(start, Math.min(end, start + scale)))];
    const [low, high] = [wave.low[column], wave.high[column]];
    const states = seen.reduce((bits, state) => bits | (1 << state), 0);
    let right;
    if (high === UNKNOWN || seen.length === 0) right = high === UNKNOWN && (seen.length === 0 || !complete);
    else if (signal.kind === 'channel') right = complete ? high === states : (high & ~states) === 0;
    else if (complete) right = low === Math.min(...seen) && high === Math.max(...seen);
    else right = seen.includes(low) && seen.includes(high);
    if (complete && wave.words) right &&= wave.words[column] === (start < end ? words[start] : undefined);
    if (!right) wrong.push({ column, low, high, seen });
  }
  expect(wrong.slice(0, 3), JSON.stringify({ signal, window })).toEqual([]);
  expect(wave.words !== undefined).toBe(signal.kind === 'channel' && scale === 1 && columns <= 512);
}

test.each(seeds(5))('every window on net %i equals what a straight trace gives', (seed) => {
  const d = dice(seed);
  const cycles = seed === 0 ? 140_000 : 20_000;
  const { design } = runnableNet(seed, { random: true, size: 8 });
  const timeline = new Timeline(new Simulation(design));
  const signals = [
    ...d.list(3, 3, () => ({ kind: 'channel', index: d.int(0, design.network.channels.length - 1) })),
    ...timeline.simulation.queues.slice(0, 2).map((index) => ({ kind: 'queue', index })),
  ];
  const traces = recorded(design, signals, cycles);
  const cache = new WaveCache(timeline);
  for (let round = 0; round < 30; round++) {
    const [scale, columns] = [2 ** (round % 15), d.pick([1, 7, 300, 512, 900, 2500])];
    const from = scale * Math.floor(d.int(0, d.pick([0, cycles])) / scale);
    const window = { from, scale, columns, end: Math.min(cycles, d.int(from / 2, from + 1.5 * scale * columns) | 0) };
    const shown = traces.filter(() => d.chance(0.8));
    const cursor = d.int(0, window.end);
    timeline.seek(cursor);
    for (let complete = false, reads = 0; !complete; reads++) {
      const wanted = shown.map(({ signal }) => signal);
      const reply = cache.read(wanted, window, () => reads > 1 || d.chance(0.5));
      complete = reply.complete;
      reply.waves.forEach((wave, k) => checkWave(wave, shown[k], window, complete));
      expect(timeline.simulation.cycle).toBe(cursor);
    }
  }
});

test('a zoomed-out column shows a single transfer, but only once it lies before the end', () => {
  const design = designOf(chain([{ kind: 'source' }, { kind: 'delay', cycles: 5003 }, { kind: 'sink' }]));
  const cache = cacheOf(design);
  for (const scale of [1, 4, 16, 32, 64, 512, 4096]) {
    for (const end of [9000, 5004, 5003, 4993]) {
      const window = { from: 0, scale, columns: 6000, end };
      const [{ high }] = cache.read([{ kind: 'channel', index: 1 }], window, always).waves;
      const shown = [...high.keys()].filter((column) => high[column] !== UNKNOWN && high[column] & (1 << TRANSFER));
      expect(shown, JSON.stringify(window)).toEqual(end > 5003 ? [Math.floor(5003 / scale)] : []);
    }
  }
});

test('scrolling back and forth over more than the cache holds leaves no gap', () => {
  const design = designOf(
    chain([{ kind: 'source' }, { kind: 'queue', size: 300 }, { kind: 'sink', mode: 'fair', rate: 0.9 }]),
  );
  const [trace] = recorded(design, [{ kind: 'queue', index: 1 }], 80_000);
  const cache = cacheOf(design);
  for (const from of [32_000, 0, 16_000, 48_000, 24_000, 0]) {
    const window = { from, scale: 16, columns: 1900, end: 80_000 };
    checkWave(cache.read([trace.signal], window, always).waves[0], trace, window);
  }
});

test('reads that are stopped at once get there in the end, and what is known is not replayed', () => {
  const cache = cacheOf(designOf(chain([{ kind: 'source' }, { kind: 'sink' }])));
  const read = (end) =>
    cache.read([{ kind: 'channel', index: 0 }], { from: 0, scale: 64, columns: 99, end }, () => false);
  expect(Array.from({ length: 11 }, () => read(5000).complete).indexOf(true)).toBe(9);
  expect(read(4096).complete).toBe(true);
});
