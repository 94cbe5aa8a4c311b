// Where an instance's life goes in its box. The canvas and the overview both draw from this.
import type { Figure } from './figure';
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

export const STATE_SIZE = 10;
const STATE_HEIGHT = 12;
const STATE_MARGIN = 2;
/** Half the breadth of a port's name. */
const PORT_CLEARANCE = 7;

/** Where a machine's state stands: in the bottom fifth of the box, and to the left of any ports there. */
export function stateRoom({ body, ports }: Figure): Rect {
  const below = [...ports.values()].filter(({ side }) => side === 'bottom').map(({ at }) => at[0] - PORT_CLEARANCE);
  const x = body.x + STATE_MARGIN;
  const height = Math.max(STATE_HEIGHT, body.height / 5);
  const right = Math.min(body.x + body.width - STATE_MARGIN, ...below);
  return { x, y: body.y + body.height - height - 1, width: right - x, height };
}

export function fitsIn({ width, height }: Rect, text: string, size: number): boolean {
  return size <= height && textWidth(text, size) <= width;
}
