import { expect, test } from 'vitest';
import { chain, designOf, modelOf, moduleOf, traceOf } from '../testing/models';
import { Simulation } from './simulation';

const SINK = { kind: 'sink' };
const drawn = (emit, count, seed?) =>
  traceOf(designOf(chain([{ kind: 'source', emit }, SINK])), count, seed).map((line) => line.channels.c0.data);

function histogram(packets) {
  const counts = new Map();
  for (const packet of packets) counts.set(JSON.stringify(packet), (counts.get(JSON.stringify(packet)) ?? 0) + 1);
  return counts;
}

test.each([0, 0.02, 0.5, 0.9, 1])('a fair source offers at its rate of %d', (rate) => {
  const simulation = new Simulation(designOf(chain([{ kind: 'source', mode: 'fair', rate }, SINK])));
  simulation.run(1e6);
  expect(Math.abs(simulation.received().n1 - rate * 1e6)).toBeLessThanOrEqual(5 * Math.sqrt(1e6 * rate * (1 - rate)));
});

test.each([
  ['x in [-2..2] && c in {a, b, d}', 15],
  ['x < 8 && x != 3', 7],
  ['x < 4 && y <= x', 10],
  ['x + y < 3', 6],
  ["x == 0 && c == 'a' || x in [1..6] && c in {b, d}", 13],
  ['x in {-2147483648, 5, 2147483647}', 3],
  ['x * y == 12 && x < 13 && y < 13', 6],
])('each packet of %s is equally likely', (emit, size) => {
  const counts = histogram(drawn(emit, 400 * size));
  expect(counts.size).toBe(size);
  for (const count of counts.values()) expect(Math.abs(count - 400)).toBeLessThan(90);
});

test('wide fields use all their bits', () => {
  const packets = drawn('a in [0..2^32-1] && b in [-2^31..2^31-1] && c in [0..2^32-1]', 400);
  for (const field of ['a', 'b', 'c']) {
    for (let bit = 0; bit < 32; bit++)
      expect(Math.abs(packets.filter((packet) => (packet[field] >>> bit) & 1).length - 200)).toBeLessThan(50);
  }
});

test('a set too intricate to work out exactly still yields only its members', () => {
  const packets = drawn('a < 2^32 && b < 2^32 && (a * b) % 7 == 3', 50);
  expect(histogram(packets).size).toBe(50);
  for (const { a, b } of packets) expect((BigInt(a) * BigInt(b)) % 7n).toBe(3n);
});

test('a stream follows from the seed and the path, and from nothing else', () => {
  const source = { kind: 'source', mode: 'fair', emit: 'x < 9 && y < x && c in {m, n}' };
  const other = { ...source, emit: 'a < 3 && y == a && c in {a, z}' };
  const alone = designOf(modelOf(moduleOf('main', { s: source, k: SINK }, ['s.o > k.i'])));
  const crowded = designOf(
    modelOf(
      moduleOf('main', { r: other, s: source, t: source, k: SINK, l: SINK, m: SINK }, [
        's.o > k.i',
        't.o > l.i',
        'r.o > m.i',
      ]),
    ),
  );
  const run = (design, seed, channel = 'c0') => traceOf(design, 60, seed).map((line) => line.channels[channel]);
  expect(run(crowded, 7)).toEqual(run(alone, 7));
  expect(run(alone, 8)).not.toEqual(run(alone, 7));
  expect(run(crowded, 7, 'c1')).not.toEqual(run(crowded, 7));
});

test('a drawn packet stays while it is stalled', () => {
  const model = chain([
    { kind: 'source', emit: 'x < 2^32' },
    { kind: 'sink', mode: 'pattern', pattern: '001' },
  ]);
  const values = traceOf(designOf(model), 6).map((line) => line.channels.c0.data.x);
  expect(values).toEqual([0, 0, 0, 3, 3, 3].map((k) => values[k]));
  expect(values[0]).not.toBe(values[3]);
});
