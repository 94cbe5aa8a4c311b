// How large text must be on the sheet to be read on the screen, and how much room it then takes.
import type { Label } from '../figure';
import type { Rect } from '../plane';
import { textWidth } from '../text';

/** No text is shown smaller than this, in pixels of the screen. */
export const LEAST_PIXELS = 9;
export const LINE_SPACING = 1.1;
/** The first steps are the sizes that texts have. The later ones grow by `STEP_RATIO`. */
const OWN_SIZES = [9, 10, 11, 12];
const STEP_RATIO = 1.12;

const SIZES: Record<Label['style'], number> = {
  name: 11,
  caption: 11,
  count: 11,
  range: 9,
  pick: 9,
  glyph: 16,
  index: 9,
  port: 10,
};

/** A label as it is shown at one step of the zoom. Its text may have several lines. */
export interface SizedLabel extends Label {
  /** In the sheet's units. */
  readonly size?: number;
  /** If it has no room: whether it shows while its owner is pointed at. */
  readonly hidden?: 'until pointed at' | 'always';
}

/** The least size of text, in the sheet's units. It changes in steps, so that zooming seldom redraws. */
export function leastSizeAt(zoom: number): number {
  const needed = LEAST_PIXELS / zoom;
  const own = OWN_SIZES.find((size) => size >= needed);
  if (own !== undefined) return own;
  let size = Math.max(...OWN_SIZES);
  while (size < needed) size = Math.round(2 * size * STEP_RATIO) / 2;
  return size;
}

export function ownSize({ style }: Label): number {
  return SIZES[style];
}

export function enlarged(label: Label, least: number): SizedLabel {
  return { ...label, size: Math.max(least, ownSize(label)) };
}

export function rectOf(label: SizedLabel): Rect {
  const { text, at, anchor, vertical, size = ownSize(label) } = label;
  const lines = text.split('\n');
  const length = Math.max(...lines.map((line) => textWidth(line, size)));
  const thickness = lines.length * size * LINE_SPACING;
  const before = length * { start: 0, middle: 0.5, end: 1 }[anchor];
  return vertical
    ? { x: at[0] - thickness / 2, y: at[1] + before - length, width: thickness, height: length }
    : { x: at[0] - before, y: at[1] - thickness / 2, width: length, height: thickness };
}

export function isWithin(inner: Rect, { x, y, width, height }: Rect): boolean {
  return inner.x >= x && inner.y >= y && inner.x + inner.width <= x + width && inner.y + inner.height <= y + height;
}
