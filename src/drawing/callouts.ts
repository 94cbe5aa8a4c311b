// Places for short sentences beside things, clear of the drawing and of each other.
import { centreOf, grown, overlap, type Rect } from './plane';
import { textWidth } from './text';

export const CALLOUT = { width: 150, textSize: 10, lineHeight: 13, padding: 4 };

function sizeOf(paragraphs: readonly string[]): [width: number, height: number] {
  const { width, textSize, lineHeight, padding } = CALLOUT;
  const room = width - 2 * padding;
  let lines = 0;
  let widest = 0;
  for (const paragraph of paragraphs) {
    let used = Infinity;
    for (const word of paragraph.split(' ')) {
      const length = textWidth(`${word} `, textSize);
      if (used + length > room) {
        lines += Math.ceil(length / room);
        used = 0;
      }
      used += length;
      widest = Math.max(widest, Math.min(room, used));
    }
  }
  return [widest + 2 * padding, lines * lineHeight + 2 * padding];
}

/** For each anchor, the nearest place that covers no obstacle and no earlier callout, and if possible no wire. */
export function placeCallouts(
  wanted: readonly { anchor: Rect; paragraphs: readonly string[] }[],
  obstacles: readonly Rect[],
  wires: readonly Rect[],
): Rect[] {
  const placed: Rect[] = [];
  for (const { anchor, paragraphs } of wanted) {
    const [width, height] = sizeOf(paragraphs);
    const [cx, cy] = centreOf(anchor);
    const vicinity = grown(anchor, 200 + Math.max(width, height));
    const solid = [...obstacles, ...placed].filter((rect) => overlap(rect, vicinity));
    const thin = wires.map((rect) => grown(rect, 1)).filter((rect) => overlap(rect, vicinity));
    let best = { cost: Infinity, rect: anchor };
    for (let dx = -12; dx <= 12; dx++) {
      for (let dy = -16; dy <= 16; dy++) {
        const rect = { x: cx + dx * 20 - width / 2, y: cy + dy * 12 - height / 2, width, height };
        const gap = Math.hypot(
          Math.max(0, Math.abs(dx * 20) - (anchor.width + width) / 2),
          Math.max(0, Math.abs(dy * 12) - (anchor.height + height) / 2),
        );
        const near = gap + Math.hypot(dx * 20, dy * 12) / 10;
        if (near >= best.cost) continue;
        const hits = (others: readonly Rect[]): number =>
          others.filter((other) => overlap(other, grown(rect, 2))).length;
        const cost = near + 1000 * hits(solid) + 40 * hits(thin);
        if (cost < best.cost) best = { cost, rect };
      }
    }
    placed.push(best.rect);
  }
  return placed;
}
