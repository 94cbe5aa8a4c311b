// Paints one lane of the waves, by its kind.
import { valueText } from '../../model/machineSignals';
import type { Packet, WaveRow } from '../../model/model';
import { packetTexts } from '../../packets/texts';
import { IDLE, isOffered, READY, STALL, STATE_NAMES, TRANSFER } from '../../sim/channelState';
import { LEVELS_SHIFT, UNKNOWN, type WaveWindow } from '../../sim/waves';
import type { RowWave } from '../../worker/messages';
import type { Lane } from '../run/waveRows';
import { LANE_HEIGHT } from '../run/waveView';
import { useScreen } from '../state/screen';
import { fill, shortenings, writeBetween, type Pen } from './pen';

const TOP = 4;
const BOTTOM = LANE_HEIGHT - 4;
const MIDDLE = LANE_HEIGHT / 2;
const bits = (...states: number[]): number => states.reduce((mask, state) => mask | (1 << state), 0);
const VALID = bits(STALL, TRANSFER);
const IS_READY = bits(READY, TRANSFER);
/** By state, as on the canvas. */
const DASHES = [undefined, [5, 3], [2, 3], undefined];
/** Where a column holds several states, each has its own stripe, so that a rare one is never hidden. */
const STRIPES = [TRANSFER, STALL, READY, IDLE];
const MAX_STRIPE_PITCH = 6;

type Key = number | string;
type Runs = (keyAt: (column: number) => Key, draw: (left: number, right: number, column: number) => void) => void;

function textsOf(packet: Packet, { radix }: WaveRow): string[] {
  return packetTexts(packet, radix, useScreen.getState().colourBy);
}

/** Calls `draw` once for each stretch of columns with the same key. */
function runsOf(pen: Pen, { from, scale, end }: WaveWindow, { high }: RowWave): Runs {
  const edge = (column: number): number => pen.x(Math.min(end, from + column * scale));
  return (keyAt, draw) => {
    for (let first = 0, next = 1; first < high.length; first = next++) {
      if (high[first] === UNKNOWN || from + first * scale >= end) continue;
      const key = keyAt(first);
      while (next < high.length && high[next] !== UNKNOWN && keyAt(next) === key) next++;
      draw(edge(first), Math.max(edge(first) + 1, edge(next)), first);
    }
  };
}

function paintStates(pen: Pen, runs: Runs, { high, packets }: RowWave, { row }: Lane): void {
  const { context, colours } = pen;
  const texts = (column: number): string[] => (row.compact && packets?.[column] ? textsOf(packets[column], row) : []);
  runs(
    (column) => `${high[column] % (1 << LEVELS_SHIFT)} ${texts(column)[0]}`,
    (left, right, column) => {
      const present = STRIPES.filter((state) => high[column] & (1 << state));
      if (present.length > 1) {
        for (const state of present)
          fill(pen, colours[STATE_NAMES[state]], 1, left, TOP + 4 * STRIPES.indexOf(state), right - left, 4);
        return;
      }
      const [state] = present;
      const colour = colours[STATE_NAMES[state]];
      const offered = state === STALL || state === TRANSFER;
      const wide = right - left > 6;
      if (offered) fill(pen, colour, wide ? 0.2 : 1, left, TOP - 1, right - left - (wide ? 1 : 0), BOTTOM - TOP + 2);
      // Whole-pixel rectangles cost a fraction of a dashed stroke.
      const end = right - (wide ? 1 : 0);
      const [dash, gap] = (wide && DASHES[state]) || [end - left, 0];
      context.fillStyle = colour;
      for (let x = left; x < end; x += dash + gap)
        context.fillRect(x, BOTTOM, Math.min(dash, end - x), state === IDLE ? 1 : 2);
      writeBetween(pen, texts(column), left, right, MIDDLE - 0.5);
    },
  );
}

function paintBit(pen: Pen, runs: Runs, { high, levels: timed }: RowWave, mask: number): void {
  const { ink } = pen.colours;
  const seen = (column: number): number => high[column] >> (timed ? LEVELS_SHIFT : 0);
  const levels = (column: number): number => (seen(column) & mask ? 2 : 0) | (seen(column) & ~mask ? 1 : 0);
  let lastRight: number | undefined;
  runs(levels, (left, right, column) => {
    const level = levels(column);
    if (level > 1) fill(pen, ink, level === 3 ? 0.55 : 0.07, left, TOP, right - left, BOTTOM - TOP);
    if (level < 3) fill(pen, ink, 1, left, level === 2 ? TOP : BOTTOM - 1, right - left, 1);
    if (lastRight !== undefined) fill(pen, ink, 1, left, TOP, 1, BOTTOM - TOP);
    lastRight = right;
  });
}

/** One value of a bus, in its outline. */
function paintValue(pen: Pen, texts: readonly string[], left: number, right: number): void {
  const { context, colours } = pen;
  const top = TOP - 0.5;
  const bottom = BOTTOM + 0.5;
  context.strokeStyle = colours.ink;
  context.lineWidth = 1;
  context.stroke(
    new Path2D(
      `M${left} ${MIDDLE}L${left + 3} ${top}H${right - 3}L${right} ${MIDDLE}L${right - 3} ${bottom}H${left + 3}Z`,
    ),
  );
  writeBetween(pen, texts, left + 1, right - 1, MIDDLE);
}

/** A machine's state, firing rule or variable. A column with several values is grey. */
function paintPart(pen: Pen, runs: Runs, { low, high, value }: RowWave, { row }: Lane): void {
  const { idle, muted } = pen.colours;
  const exact = (column: number): number | bigint | undefined => (value?.isWide ? value.words?.[column] : high[column]);
  runs(
    (column) => (low[column] === high[column] ? String(exact(column) ?? high[column]) : 'several'),
    (left, right, column) => {
      const known = exact(column);
      const isSteady = low[column] === high[column];
      const text = known === undefined ? '…' : valueText(known, value?.labels, row.radix);
      if (isSteady && text === '') fill(pen, idle, 1, left, MIDDLE, right - left, 1);
      else if (!isSteady || right - left < 8) fill(pen, muted, 0.6, left, TOP, right - left, BOTTOM - TOP);
      else paintValue(pen, shortenings(text), left, right);
    },
  );
}

function paintData(pen: Pen, runs: Runs, { high, packets }: RowWave, { row }: Lane): void {
  const { colours } = pen;
  const texts = (column: number): string[] => (packets?.[column] ? textsOf(packets[column], row) : []);
  runs(
    (column) => (high[column] & VALID ? `offers ${texts(column)[0]}` : 0),
    (left, right, column) => {
      if (!(high[column] & VALID)) return fill(pen, colours.idle, 1, left, MIDDLE, right - left, 1);
      if (!packets || right - left < 8) return fill(pen, colours.muted, 0.6, left, TOP, right - left, BOTTOM - TOP);
      paintValue(pen, texts(column), left, right);
    },
  );
}

function paintQueue(pen: Pen, runs: Runs, { low, high, capacity = 1 }: RowWave): void {
  const { packet, accent, idle } = pen.colours;
  const heightOf = (count: number): number =>
    count === 0 ? 0 : Math.max(2, Math.round((count / capacity) * (LANE_HEIGHT - 4)));
  const floor = LANE_HEIGHT - 2;
  runs(
    (column) => low[column] * (capacity + 1) + high[column],
    (left, right, column) => {
      const least = heightOf(low[column]);
      const most = heightOf(high[column]);
      fill(pen, packet, 1, left, floor - least, right - left, least);
      fill(pen, accent, 0.7, left, floor - most, right - left, most - least);
      fill(pen, most === 0 ? idle : accent, 1, left, floor - most, right - left, 1);
      // The number stands above a low level and under a high one.
      const y = most > MIDDLE - 2 ? floor - 5 : floor - most - 5;
      if (low[column] === high[column] && most > 0) writeBetween(pen, [String(high[column])], left, right, y);
    },
  );
}

/** As a bit at twice the resolution, since a clock may fall in the middle of a tick. */
function paintClock(pen: Pen, wave: RowWave, window: WaveWindow): void {
  const high = Int32Array.from({ length: 2 * wave.high.length }, (_, k) => {
    const least = wave.low[k >> 1];
    const most = wave.high[k >> 1];
    if (most === UNKNOWN) return UNKNOWN;
    if (window.scale > 1) return (most > 0 ? VALID : 0) | (least < 2 ? bits(IDLE) : 0);
    return most > k % 2 ? VALID : bits(IDLE);
  });
  const halves = { ...wave, high };
  paintBit(pen, runsOf(pen, { ...window, scale: window.scale / 2 }, halves), halves, VALID);
}

/** A stripe for each member, from the top. It is solid for a transfer, broken for a stall, and else a hairline. */
export function paintBundle(pen: Pen, members: readonly (RowWave | undefined)[], window: WaveWindow): void {
  const pitch = Math.min(MAX_STRIPE_PITCH, Math.floor((BOTTOM - TOP + 2) / members.length));
  const first = Math.round(MIDDLE - (pitch * members.length) / 2);
  members.forEach((wave, k) => {
    if (!wave) return;
    const y = first + k * pitch;
    const stateAt = (column: number): number => STRIPES.find((state) => wave.high[column] & (1 << state)) ?? IDLE;
    runsOf(
      pen,
      window,
      wave,
    )(stateAt, (left, right, column) => {
      const state = stateAt(column);
      const colour = pen.colours[STATE_NAMES[state]];
      const end = right - left > 6 ? right - 1 : right;
      if (!isOffered(state)) return fill(pen, colour, 0.6, left, y + Math.floor((pitch - 1) / 2), end - left, 1);
      const [dash, gap] = DASHES[state] ?? [end - left, 0];
      for (let x = left; x < end; x += dash + gap) fill(pen, colour, 0.85, x, y, Math.min(dash, end - x), pitch - 1);
    });
  });
}

/** Paints at the origin: the caller has moved there. */
export function paintLane(pen: Pen, lane: Lane, wave: RowWave, window: WaveWindow): void {
  const runs = runsOf(pen, window, wave);
  if (lane.kind === 'state') paintStates(pen, runs, wave, lane);
  else if (lane.kind === 'queue') paintQueue(pen, runs, wave);
  else if (lane.kind === 'data') paintData(pen, runs, wave, lane);
  else if (wave.value) paintPart(pen, runs, wave, lane);
  else if (lane.kind === 'clock') paintClock(pen, wave, window);
  else if (lane.kind === 'valid' || wave.levels?.acknowledged !== false)
    paintBit(pen, runs, wave, lane.kind === 'valid' ? VALID : IS_READY);
}
