// Where an instance's life goes in its box. The canvas and the overview both draw from this.
import type { Point } from '../model/model';
import type { Rect } from './plane';
import { textWidth } from './text';

/** So that one packet in many queues still shows. */
const LEAST_SHARE = 0.12;

/** The box fills from below, as its queues do. Undefined while they are empty. */
export function levelRect({ x, y, width, height }: Rect, held: number, capacity: number): Rect | undefined {
  if (held === 0) return undefined;
  const level = height * (LEAST_SHARE + (1 - LEAST_SHARE) * Math.min(1, held / capacity));
  return { x, y: y + height - level, width, height: level };
}

/** In pixels on the screen. */
const STATE_SIZE = 10;

/** Where a machine's state stands at that zoom: at the foot of the box, and large enough to read. Undefined if it has no room. */
export function statePlace(body: Rect, text: string, zoom: number): { at: Point; size: number } | undefined {
  const size = Math.max(STATE_SIZE, STATE_SIZE / zoom);
  if (textWidth(text, size) > body.width - 4 || body.height < 3 * size) return undefined;
  return { at: [body.x + body.width / 2, body.y + body.height - 0.8 * size], size };
}
