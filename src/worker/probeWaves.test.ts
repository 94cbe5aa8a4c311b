import { expect, test } from 'vitest';
import { rowsOf } from '../edit/waves';
import { signalsOf } from '../edit/signals';
import { writeWavesSvg } from '../export/svg/waves';
import { stack } from '../sim/bars/bar';
import { designOf, traceOf } from '../testing/models';
import { bursts, openBefore, READ, transactionsIn, withProbe } from '../testing/transactions';
import { CHECK_CODE } from './checkCode';
import { Engine } from './engine';

const ROWS = [{ probe: 'read' }];
const ALL = transactionsIn(traceOf(designOf(bursts()), 4200), READ);

function engineFor(model) {
  const engine = new Engine(undefined, CHECK_CODE);
  engine.load(model);
  return engine;
}

async function waveOf(engine, from, columns, horizon, scale = 1) {
  const request = { rows: ROWS, from, scale, columns, end: Math.min(horizon, from + scale * columns), horizon };
  let reply;
  do reply = await engine.wavesWithBars(request);
  while (!reply.complete);
  return reply.waves[0];
}

test('the bars in view are the transactions of the trace, whole, and open where they have not ended yet', async () => {
  const engine = engineFor(bursts());
  for (const [from, columns, horizon] of [
    [0, 40, 21],
    [490, 22, 4000],
    [1020, 600, 1537],
    [3, 9, 4000],
  ]) {
    const to = Math.min(horizon, from + columns);
    const expected = ALL.filter(({ start, end }) => start < to && end >= from).map(({ end, endPacket, ...rest }) => ({
      ...rest,
      key: String(rest.startPacket.id),
      ...(end < horizon ? { end, endPacket } : { openIn: horizon - 1 }),
    }));
    expect((await waveOf(engine, from, columns, horizon)).transactions).toEqual({ bars: expected, failing: [] });
  }
});

test('from afar, each column has the least and the most that are open, and shows a failure', async () => {
  const { low, high, transactions } = await waveOf(engineFor(withProbe(bursts(), { within: 13 })), 0, 64, 4096, 64);
  const levels = Array.from({ length: 64 }, (_, column) =>
    Array.from({ length: 64 }, (_, k) => openBefore(ALL, 64 * column + k)),
  );
  expect([...low]).toEqual(levels.map((own) => Math.min(...own)));
  expect([...high]).toEqual(levels.map((own) => Math.max(...own)));
  const deadlines = ALL.filter(({ start, end }) => end - start > 13 && start + 14 < 4096).map(
    ({ start }) => (start + 14) >> 6,
  );
  expect(deadlines).not.toEqual([]);
  expect(transactions).toEqual({ bars: undefined, failing: [...new Set(deadlines)] });
});

test.each([
  [{ within: 9 }, ({ start, end }) => end - start > 9, 'does not end within 9 cycles'],
  [{ check: 'end.addr != 16' }, ({ endPacket }) => endPacket.addr === 16, 'do not meet end.addr != 16'],
  [{ max: 2 }, ({ start }) => openBefore(ALL, start) === 2 && openBefore(ALL, start + 1) === 3, 'more than 2 are open'],
])('with %o the bars that fail are marked', async (changes, fails, words) => {
  const { bars } = (await waveOf(engineFor(withProbe(bursts(), changes)), 0, 200, 1000)).transactions;
  const failed = bars.filter(({ failure }) => failure);
  expect(failed.map(({ start }) => start)).toEqual(
    ALL.filter((each) => each.start < 200 && fails(each)).map(({ start }) => start),
  );
  expect(failed[0].failure).toContain(words);
});

test('an end that finds nothing open is a bar of its own', async () => {
  const { bars } = (await waveOf(engineFor(withProbe(bursts(), { startWhen: 'id == 0' })), 0, 100, 1000)).transactions;
  const ends = ALL.filter(({ end, endPacket }) => end < 100 && endPacket.id === 1).map(({ end }) => end);
  expect(bars.filter(({ startPacket }) => !startPacket).map(({ start }) => start)).toEqual(ends);
});

test('stacked bars never overlap, and keep their levels as the view moves on', () => {
  const first = stack(ALL.slice(0, 30));
  const second = stack(ALL.slice(11, 60), first);
  for (const a of second)
    for (const b of second) if (a.start < b.start && a.level === b.level) expect(a.end).toBeLessThan(b.start);
  expect(second.slice(0, 19)).toEqual(first.slice(11));
});

test('the figure has a bar for each transaction, and a label stays text', async () => {
  const text = JSON.stringify(bursts()).replace('"name":"read"', '"name":"r<b>"');
  const table = await engineFor(JSON.parse(text)).waveTable([{ probe: 'r<b>' }], { from: 10, to: 40 });
  const svg = writeWavesSvg(table);
  const shown = ALL.filter(({ start, end }) => start < 40 && end >= 10);
  expect(Array.from(svg.matchAll(/Cycle (\d+), start/g), ([, start]) => Number(start))).toEqual(
    shown.map(({ start }) => start),
  );
  expect(svg.match(/Still open in cycle 39/g)).toHaveLength(shown.filter(({ end }) => end >= 40).length);
  expect(svg).toContain('r&lt;b&gt;');
});

test('probes are among the default rows and the signals, also inside instances', () => {
  const inner = bursts();
  const top = {
    name: 'top',
    nodes: [{ name: 'u', kind: 'instance', module: 'bursts', for: 'k in [0..2]' }],
    channels: [],
  };
  const model = { ...inner, top: 'top', modules: [top, ...inner.modules] };
  const probesIn = (rows) => rows.flatMap(({ probe }) => probe ?? []);
  expect(rowsOf(inner)[0]).toEqual(ROWS[0]);
  expect(probesIn(rowsOf(model))).toEqual(['u[0].read', 'u[1].read']);
  expect(probesIn(signalsOf(model))).toEqual(designOf(model).network.probes.map(({ path }) => path));
});
