// Tens of thousands of thin rectangles are several times quicker written into memory than drawn through a canvas.
import { cached } from '../widgets/cached';
import { usable } from '../widgets/painting';

export interface Pixels {
  use(colour: string, alpha: number): void;
  fillRect(x: number, y: number, width: number, height: number): void;
  /** Replaces all that is on the canvas. */
  show(): void;
}

const words = new Map<string, number>();
let image: ImageData | undefined;

/** Any CSS colour as the four bytes of a pixel. */
function wordOf(colour: string): number {
  return cached(words, colour, () => {
    const context = usable(new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true }));
    context.fillStyle = colour;
    context.fillRect(0, 0, 1, 1);
    return new Int32Array(context.getImageData(0, 0, 1, 1).data.buffer)[0];
  });
}

/** Two of a pixel's bytes, with room for each to be multiplied by up to 256. */
const PAIR = 0x00ff00ff;

/** An opaque picture as large as the canvas. Only one can be in use at a time. */
export function pixelsFor(context: CanvasRenderingContext2D, paper: string): Pixels {
  const { width: columns, height: rows } = context.canvas;
  if (image?.width !== columns || image.height !== rows) image = new ImageData(columns, rows);
  const own = image;
  const pixels = new Int32Array(own.data.buffer).fill(wordOf(paper));
  // The colour's even and odd bytes, each times its opacity, and the weight of what lies under it.
  let even = 0;
  let odd = 0;
  let rest = 0;
  return {
    use(colour, alpha) {
      const word = wordOf(colour);
      const share = Math.round(256 * alpha);
      even = Math.imul(word & PAIR, share);
      odd = Math.imul((word >>> 8) & PAIR, share);
      rest = 256 - share;
    },
    fillRect(x, y, width, height) {
      const left = Math.max(0, x);
      const right = Math.min(columns, x + width);
      for (let row = Math.max(0, y), end = Math.min(rows, y + height); row < end; row++) {
        for (let k = row * columns + left, last = row * columns + right; k < last; k++) {
          const under = pixels[k];
          pixels[k] =
            (((even + Math.imul(under & PAIR, rest)) >>> 8) & PAIR) |
            ((odd + Math.imul((under >>> 8) & PAIR, rest)) & ~PAIR);
        }
      }
    },
    show: () => context.putImageData(own, 0, 0),
  };
}
