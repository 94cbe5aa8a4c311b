// Where a run's values go on a figure. The canvas and exported figures both draw from this.
import { isArray } from '../elaborate/repeat';
import { type ModelNode, type Packet, type Point } from '../model/model';
import { grouped } from '../model/names';
import { describeValue } from '../model/values';
import { tellingFieldOf } from '../packets/tellingField';
import { captionOf, orient, shortName, type Figure, type Label } from './figure';
import type { ShownNode } from './looks';
import { grown, minus, plus, spanning, type Rect } from './plane';
import { drawnSize } from './size';
import { QUEUE_BOX } from './symbols';

/** A longer queue shows one bar. */
export const MAX_SLOTS_DRAWN = 8;
export const PACKET_TEXT_SIZE = 9;

const { x: LEFT, y: TOP, width: WIDTH, height: HEIGHT } = QUEUE_BOX;

/** A queue's size as far as the drawing alone tells it. */
export function drawnCapacity(node: ModelNode): number {
  const size = drawnSize(node);
  return typeof size === 'number' && size >= 1 ? Math.floor(size) : 1;
}

/** The lines between the slots, before the symbol is turned. */
export function dividersPath(capacity: number): string {
  const count = capacity > MAX_SLOTS_DRAWN ? 0 : capacity - 1;
  return Array.from({ length: count }, (_, k) => `M${LEFT + ((k + 1) * WIDTH) / capacity} ${TOP}v${HEIGHT}`).join('');
}

/** The slots from `from` up to `to`, counted from the head. */
export function slotRect(node: ModelNode, capacity: number, from: number, to = from + 1): Rect {
  const right = LEFT + WIDTH - (from * WIDTH) / capacity - 2;
  const width = Math.max(2, ((to - from) * WIDTH) / capacity - 4);
  return spanning(orient(node, [right - width, TOP + 3]), orient(node, [right, TOP + HEIGHT - 3]));
}

/** The value of one field, or else of the most telling, if it fits its slot. */
export function slotText(packet: Packet, { width, height }: Rect, field?: string): string {
  const name = field !== undefined && Object.hasOwn(packet, field) ? field : tellingFieldOf(packet);
  const text = name === undefined ? '' : describeValue(packet[name]);
  return text.length * 0.6 * PACKET_TEXT_SIZE <= width && height >= PACKET_TEXT_SIZE - 1 ? text : '';
}

/** A queue's caption in a run: its occupancy and its capacity, with the size's formula if that is short. */
export function withOccupancy(node: ModelNode, caption: Label, count: number | undefined, capacity: number): Label {
  if (count === undefined) return caption;
  const formula = typeof node.size === 'string' && node.size.length <= 3 ? ` (${node.size})` : '';
  return { ...caption, text: `${grouped(count)}/${captionOf({ ...node, size: grouped(capacity) + formula })}` };
}

/** In a run, an array bears the name of the copy whose values it shows. */
export function labelsOfCopy(node: ShownNode, { labels }: Figure, copy: string): readonly Label[] {
  if (!isArray(node) || node.look?.isLeftOut) return labels;
  return labels.map((label) => (label.style === 'name' ? { ...label, text: shortName(copy) } : label));
}

/** An offered packet is a square of this size, which rests this far along its wire. */
export const WIRE_PACKET = { size: 9, rest: 15 };

export function restingPacket(path: readonly Point[]): Rect {
  let at = path[0];
  let left = WIRE_PACKET.rest;
  for (const next of path.slice(1)) {
    const [dx, dy] = minus(next, at);
    const step = Math.min(left, Math.hypot(dx, dy));
    at = plus(at, [step * Math.sign(dx), step * Math.sign(dy)]);
    left -= step;
  }
  return grown(spanning(at, at), WIRE_PACKET.size / 2);
}
