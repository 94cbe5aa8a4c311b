// Symbols as small bitmaps. A sheet has few different ones, and copying is far cheaper than stroking.
import { STACK_OFFSETS, type Figure } from '../../drawing/figure';
import { enclosing, shifted, type Rect } from '../../drawing/plane';
import type { Stroke } from '../../drawing/symbols';
import type { Point } from '../../model/model';
import { cached } from '../widgets/cached';
import { usable } from '../widgets/painting';

const MAX_SPRITES = 2000;
export const SPRITE_MARGIN = 2;

const keys = new WeakMap<Figure, string>();
const sprites = new Map<string, OffscreenCanvas>();
let paintedFor = '';

/** The body, with an array's stack and the bars at its pins. */
export function spriteArea({ body, stack, tapBars }: Figure): Rect {
  if (!stack && !tapBars) return body;
  const bars = [...(tapBars?.values() ?? [])].map(({ bounds }) => bounds);
  return enclosing([body, shifted(body, STACK_OFFSETS[0]), ...bars]);
}

function paintStrokes(
  context: OffscreenCanvasRenderingContext2D,
  strokes: readonly Stroke[],
  transform: string,
  [x, y]: Point,
): void {
  context.save();
  context.translate(x, y);
  const degrees = Number(/\d+/.exec(transform)?.[0]);
  context.rotate((degrees * Math.PI) / 180);
  if (transform.includes('scale')) context.scale(-1, 1);
  for (const { d, fill } of strokes) {
    const path = new Path2D(d);
    // Paper is made clear, so that it hides the stack and a queue's packets show through.
    context.globalCompositeOperation = fill === 'paper' ? 'destination-out' : 'source-over';
    if (fill) context.fill(path);
    context.globalCompositeOperation = 'source-over';
    context.stroke(path);
  }
  context.restore();
}

function barsPath({ tapBars }: Figure): string {
  return [...(tapBars?.values() ?? [])].map(({ d }) => d).join('');
}

function paintSprite(figure: Figure, scale: number, ink: string): OffscreenCanvas {
  const { symbol, transform, stack } = figure;
  const area = spriteArea(figure);
  const canvas = new OffscreenCanvas(
    Math.ceil(area.width * scale) + 2 * SPRITE_MARGIN,
    Math.ceil(area.height * scale) + 2 * SPRITE_MARGIN,
  );
  const context = usable(canvas.getContext('2d'));
  context.translate(SPRITE_MARGIN - area.x * scale, SPRITE_MARGIN - area.y * scale);
  context.scale(scale, scale);
  context.lineWidth = Math.max(1.5, (0.8 * devicePixelRatio) / scale);
  context.strokeStyle = ink;
  context.fillStyle = ink;
  if (stack) for (const offset of STACK_OFFSETS) paintStrokes(context, stack, transform, offset);
  paintStrokes(context, symbol.strokes, transform, [0, 0]);
  context.stroke(new Path2D(barsPath(figure)));
  return canvas;
}

function shapeOf(figure: Figure): string {
  const { transform, symbol, stack } = figure;
  return [transform, ...symbol.strokes.map(({ d }) => d), stack !== undefined, barsPath(figure)].join();
}

/** Gives sprites in `scale` device pixels to the unit. */
export function spritesAt(scale: number, ink: string): (figure: Figure) => OffscreenCanvas {
  if (paintedFor !== `${scale} ${ink}` || sprites.size > MAX_SPRITES) sprites.clear();
  paintedFor = `${scale} ${ink}`;
  return (figure) => {
    const key = cached(keys, figure, () => shapeOf(figure));
    return cached(sprites, key, () => paintSprite(figure, scale, ink));
  };
}
