// Symbols as small bitmaps. A sheet has few different ones, and copying is far cheaper than stroking.
import type { Figure } from '../../drawing/figure';
import { cached } from '../widgets/cached';
import { usable } from '../widgets/painting';

const MAX_SPRITES = 2000;
export const SPRITE_MARGIN = 2;

const keys = new WeakMap<Figure, string>();
const sprites = new Map<string, OffscreenCanvas>();
let paintedFor = '';

function paintSprite({ body, symbol, transform }: Figure, scale: number, ink: string): OffscreenCanvas {
  const canvas = new OffscreenCanvas(
    Math.ceil(body.width * scale) + 2 * SPRITE_MARGIN,
    Math.ceil(body.height * scale) + 2 * SPRITE_MARGIN,
  );
  const context = usable(canvas.getContext('2d'));
  context.translate(SPRITE_MARGIN - body.x * scale, SPRITE_MARGIN - body.y * scale);
  context.scale(scale, scale);
  const degrees = Number(/\d+/.exec(transform)?.[0]);
  context.rotate((degrees * Math.PI) / 180);
  if (transform.includes('scale')) context.scale(-1, 1);
  context.lineWidth = Math.max(1.5, (0.8 * devicePixelRatio) / scale);
  context.strokeStyle = ink;
  context.fillStyle = ink;
  for (const { d, fill } of symbol.strokes) {
    // Paper is left clear, so that a queue's packets show through.
    if (fill === 'ink') context.fill(new Path2D(d));
    context.stroke(new Path2D(d));
  }
  return canvas;
}

/** Gives sprites in `scale` device pixels to the unit. */
export function spritesAt(scale: number, ink: string): (figure: Figure) => OffscreenCanvas {
  if (paintedFor !== `${scale} ${ink}` || sprites.size > MAX_SPRITES) sprites.clear();
  paintedFor = `${scale} ${ink}`;
  return (figure) => {
    const key = cached(keys, figure, () => figure.transform + figure.symbol.strokes.map(({ d }) => d).join());
    return cached(sprites, key, () => paintSprite(figure, scale, ink));
  };
}
