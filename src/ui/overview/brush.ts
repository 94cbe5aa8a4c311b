// Painting on a canvas in the sheet's units.
import { positionOf } from '../../drawing/figure';
import { grown, type Rect } from '../../drawing/plane';
import type { PlacedNode } from '../../drawing/sheet';
import type { Point } from '../../model/model';
import type { Viewport } from '../state/camera';
import { blankSurface, type Surface } from '../widgets/painting';
import { pixelsFor, type Pixels } from './pixels';

/** Draws whole pixels from the sheet's units. Widths of lines are in the page's pixels. */
export interface Brush extends Surface {
  readonly zoom: number;
  /** Device pixels to the unit. */
  readonly scale: number;
  /** The part of the sheet that the canvas shows, with a margin for thick lines. */
  readonly area: Rect;
  at(point: Point): Point;
  inView(placed: PlacedNode): boolean;
  box(rect: Rect, origin: Point): void;
  line(path: readonly Point[], width: number): void;
  /** Setting a colour costs as much as drawing, so the same one is not set twice. */
  use(colour: string, alpha?: number): void;
  /** Runs `paint` on a blank picture in memory, which then replaces the canvas's. Only boxes and lines go there. */
  inMemory(paint: () => void): void;
}

/** Blanks the canvas. `corner` is where it lies in the viewport, in device pixels. */
export function brushOn(
  canvas: HTMLCanvasElement,
  size: { width: number; height: number },
  { x: dx, y: dy, zoom }: Viewport,
  { clear = false, corner: [left, top] = [0, 0] }: { clear?: boolean; corner?: Point } = {},
): Brush {
  const ratio = devicePixelRatio;
  const scale = zoom * ratio;
  const across = (x: number): number => Math.round(x * scale + dx * ratio) - left;
  const down = (y: number): number => Math.round(y * scale + dy * ratio) - top;
  const surface = blankSurface(canvas, size, clear);
  const { context } = surface;
  const { width: maxX, height: maxY } = canvas;
  context.resetTransform();
  const touches = (x: number, y: number, width: number, height: number): boolean =>
    x < maxX && y < maxY && x + width > 0 && y + height > 0;
  let pixels: Pixels | undefined;
  const fill = (x: number, y: number, width: number, height: number): void => {
    if (touches(x, y, width, height)) (pixels ?? context).fillRect(x, y, width, height);
  };
  const area = grown(
    { x: (left - dx * ratio) / scale, y: (top - dy * ratio) / scale, width: maxX / scale, height: maxY / scale },
    4 / zoom,
  );
  let lastColour = '';
  let lastAlpha = 1;
  return {
    ...surface,
    zoom,
    scale,
    area,
    at: ([x, y]) => [across(x), down(y)],
    inView({ node, figure: { bounds } }) {
      const at = positionOf(node);
      const x = at[0] + bounds.x - area.x;
      const y = at[1] + bounds.y - area.y;
      return x < area.width && y < area.height && x + bounds.width > 0 && y + bounds.height > 0;
    },
    box: ({ x, y, width, height }, at) =>
      fill(across(at[0] + x), down(at[1] + y), Math.round(width * scale) || 1, Math.round(height * scale) || 1),
    line(path, breadth) {
      if (path.length === 0) return;
      const thickness = Math.round(breadth * ratio);
      let x0 = across(path[0][0]);
      let y0 = down(path[0][1]);
      for (let k = 1; k < path.length; k++) {
        const x1 = across(path[k][0]);
        const y1 = down(path[k][1]);
        const width = Math.abs(x1 - x0);
        const height = Math.abs(y1 - y0);
        if (width + height > 0)
          fill(
            Math.min(x0, x1) - (thickness >> 1),
            Math.min(y0, y1) - (thickness >> 1),
            width + thickness,
            height + thickness,
          );
        x0 = x1;
        y0 = y1;
      }
    },
    inMemory(paint) {
      if (maxX * maxY === 0) return;
      pixels = pixelsFor(context, surface.colours.paper);
      paint();
      pixels.show();
      pixels = undefined;
    },
    use(colour, alpha = 1) {
      if (pixels) return pixels.use(colour, alpha);
      if (colour !== lastColour) context.fillStyle = colour;
      if (alpha !== lastAlpha) context.globalAlpha = alpha;
      lastColour = colour;
      lastAlpha = alpha;
    },
  };
}
