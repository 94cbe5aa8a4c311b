// A small picture of which copy meets which: dots for the copies, and a line for each channel.
import type { Params } from '../../expr/bind';
import { findNode, type Model, type Module, type Point } from '../../model/model';
import { nodeAt, SIDES, type Side } from '../ends';
import { defaultScope } from './algebra';
import { describeSpot, firstCopiesOf, firstFew, meetingsOf, type Meeting, type Spot } from './meetings';
import type { Wiring } from './patterns';

export const SKETCH_SIZE: Point = [96, 64];
const MARGIN = 8;
/** Constants and parameters count as no more than this, so that a large array shows its pattern too. */
const LARGEST_VALUE = 4n;
const MAX_DOTS = 9;
const MAX_GRID = 36;
const MAX_LINES = 81;

export interface Sketch {
  readonly dots: readonly Point[];
  /** One that passes other dots is bent around them. */
  readonly lines: readonly { readonly from: Point; readonly to: Point; readonly isBent: boolean }[];
}

function smallScope(model: Model, module: Module): Params {
  const entries = [...defaultScope(model, module)];
  return new Map(entries.map(([name, value]) => [name, value > LARGEST_VALUE ? LARGEST_VALUE : value]));
}

/** Where the `position`th of `count` dots lies along an axis. */
function spread(position: number, count: number, axis: 0 | 1): number {
  const pitch = Math.min(axis === 0 ? 26 : 16, (SKETCH_SIZE[axis] - 2 * MARGIN) / Math.max(1, count - 1));
  return SKETCH_SIZE[axis] / 2 + (position - (count - 1) / 2) * pitch;
}

export function sketchOf(model: Model, module: Module, wiring: Wiring): Sketch {
  const scope = smallScope(model, module);
  const meetings = firstFew(meetingsOf(model, module, wiring, scope), MAX_LINES);
  const [sender, receiver] = SIDES.map((side) => findNode(module, nodeAt(model, module, wiring[side])));
  const [from, to] = [sender, receiver].map((node) => firstCopiesOf(node ?? {}, scope, MAX_GRID));
  const isWithinOneGrid = sender === receiver && [1, 2].includes(from[0]?.length);
  return isWithinOneGrid ? inGrid(from, meetings) : inColumns({ from, to }, meetings);
}

/** The copies of one array, with the first index across and the second down. */
function inGrid(copies: readonly number[][], meetings: readonly Meeting[]): Sketch {
  const [columns, rows] = [0, 1].map((axis) => [...new Set(copies.map((copy) => copy[axis]))]);
  const places = new Map(
    copies.map((copy): [string, Point] => [
      copy.join(),
      [spread(columns.indexOf(copy[0]), columns.length, 0), spread(rows.indexOf(copy[1]), rows.length, 1)],
    ]),
  );
  const lines = meetings.flatMap((meeting) => {
    const [from, to] = SIDES.map((side) => places.get(meeting[side].copy.join()));
    const isBent = meeting.from.copy.some((value, axis) => Math.abs(value - meeting.to.copy[axis]) > 1);
    return from && to ? { from, to, isBent } : [];
  });
  return { dots: [...places.values()], lines };
}

/** Senders on the left, and receivers on the right. A single instance shows a dot for each port or member. */
function inColumns(copies: Record<Side, readonly number[][]>, meetings: readonly Meeting[]): Sketch {
  const keyOf = (spot: Spot): string => {
    if (spot.copy.length > 0) return spot.copy.join();
    return describeSpot(spot).includes('[') ? describeSpot(spot) : '';
  };
  const [left, right] = SIDES.map((side) => {
    const all = copies[side].map((copy) => copy.join()).filter(Boolean);
    const keys = [...new Set([...all, ...meetings.map((meeting) => keyOf(meeting[side]))])].slice(0, MAX_DOTS);
    const x = side === 'from' ? 2 * MARGIN : SKETCH_SIZE[0] - 2 * MARGIN;
    return new Map(keys.map((key, k): [string, Point] => [key, [x, spread(k, keys.length, 1)]]));
  });
  const lines = meetings.flatMap((meeting) => {
    const from = left.get(keyOf(meeting.from));
    const to = right.get(keyOf(meeting.to));
    return from && to ? { from, to, isBent: false } : [];
  });
  return { dots: [...left.values(), ...right.values()], lines };
}
