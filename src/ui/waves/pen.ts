// What the painters of the waves share.
import type { WaveView } from '../run/waveView';
import { cached } from '../widgets/cached';
import { blankSurface, type Surface } from '../widgets/painting';

export interface Pen extends Surface {
  readonly view: WaveView;
  x(cycle: number): number;
}

export function penFor(canvas: HTMLCanvasElement, view: WaveView, clear = false): Pen {
  // Clamped, because a canvas draws far-off coordinates badly.
  const x = (cycle: number): number =>
    Math.round(Math.max(-20, Math.min(view.width + 20, (cycle - view.start) * view.cycleWidth)));
  return { ...blankSurface(canvas, view, clear), view, x };
}

export function fill(
  { context }: Pen,
  colour: string,
  alpha: number,
  ...rect: [x: number, y: number, width: number, height: number]
): void {
  context.fillStyle = colour;
  context.globalAlpha = alpha;
  context.fillRect(...rect);
  context.globalAlpha = 1;
}

const MAX_WIDTHS = 4000;
/** The same few texts come again and again, and measuring one costs as much as writing it. */
const widths = new Map<string, number>();

export function remeasureWhenFontsLoad(): void {
  document.fonts.addEventListener('loadingdone', () => widths.clear());
}

function widthOf(context: CanvasRenderingContext2D, text: string): number {
  if (widths.size > MAX_WIDTHS) widths.clear();
  return cached(widths, context.font + text, () => context.measureText(text).width);
}

/** A text and ever shorter forms of it, down to a sign that there is one. */
export function shortenings(text: string): string[] {
  const lengths = [12, 6, 4, 2, 1, 0].filter((length) => length < text.length);
  return [text, ...lengths.map((length) => `${text.slice(0, length)}…`)];
}

/** Writes the first of the texts that fits between two points, if any does, and tells where it lies. */
export function writeBetween(
  { context, colours, view }: Pen,
  texts: readonly string[],
  from: number,
  to: number,
  y: number,
): { x: number; width: number } | undefined {
  const left = Math.max(0, from);
  const right = Math.min(view.width, to);
  const text = right - left < 10 ? undefined : texts.find((each) => widthOf(context, each) <= right - left - 5);
  if (text === undefined) return undefined;
  context.fillStyle = colours.ink;
  context.textAlign = 'center';
  context.fillText(text, (left + right) / 2, y);
  const width = widthOf(context, text);
  return { x: (left + right - width) / 2, width };
}
