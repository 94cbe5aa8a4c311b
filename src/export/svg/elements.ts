// What all SVG figures share. They use attributes alone: office programs ignore style sheets and baselines.
import { SMALL_TEXT_SIZE, type Label } from '../../drawing/figure';
import type { Rect } from '../../drawing/plane';
import { PORT_TEXT_SIZE } from '../../drawing/symbols';
import { TRANSFER } from '../../sim/channelState';
import { element, markup, type Markup } from '../../text/markup';

/** The editor's light theme. */
export const COLOURS = {
  paper: '#ffffff',
  ink: '#1d2229',
  muted: '#5b6470',
  rule: '#dcdfe4',
  accent: '#5145cd',
  packet: '#dcd9fb',
  note: '#fff8dc',
};

/** By channel state. */
export const STATE_LINES = [
  { stroke: '#8b939e', 'stroke-width': 1.25 },
  { stroke: '#bf4f00', 'stroke-width': 2, 'stroke-dasharray': '5 3' },
  { stroke: '#0072b2', 'stroke-width': 1.75, 'stroke-dasharray': '1.5 3' },
  { stroke: '#007f5c', 'stroke-width': 2.5 },
] as const;

export const PACKET = { rx: 2, fill: COLOURS.packet, stroke: COLOURS.accent, 'stroke-width': 0.75 };

const MAX_BITMAP_SIDE = 16_000;
const MAX_BITMAP_PIXELS = 64e6;

export interface TextStyle {
  readonly size?: number;
  readonly fill?: string;
  readonly bold?: boolean;
  readonly italic?: boolean;
}

/** One line, centred on the height of `at`. */
export function textElement(
  { text, at: [x, y], anchor, vertical }: Omit<Label, 'style'>,
  { size = 11, fill = COLOURS.ink, bold, italic }: TextStyle = {},
): Markup {
  return element(
    'text',
    {
      x,
      y: y + 0.35 * size,
      'text-anchor': anchor !== 'start' && anchor,
      'font-size': size,
      'font-weight': bold && 'bold',
      'font-style': italic && 'italic',
      fill,
      transform: vertical && `rotate(-90 ${x} ${y})`,
      'xml:space': /^\s|\s\s/.test(text) && 'preserve',
    },
    text,
  );
}

export const TEXT_STYLES: Record<Label['style'], TextStyle> = {
  name: {},
  caption: { fill: COLOURS.muted },
  count: { fill: STATE_LINES[TRANSFER].stroke },
  glyph: { size: 15, italic: true },
  index: { size: 8, fill: COLOURS.muted },
  port: { size: PORT_TEXT_SIZE },
  range: { size: SMALL_TEXT_SIZE, fill: COLOURS.muted },
  pick: { size: SMALL_TEXT_SIZE, fill: COLOURS.accent },
};

export const labelElement = (label: Label): Markup => textElement(label, TEXT_STYLES[label.style]);

export function svgElement(area: Rect, title: string, contents: readonly (Markup | false | undefined)[]): Markup {
  const x = Math.floor(area.x);
  const y = Math.floor(area.y);
  const width = Math.ceil(area.width);
  const height = Math.ceil(area.height);
  return element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `${x} ${y} ${width} ${height}`,
      'font-family': 'Inter, Arial, sans-serif',
      role: 'img',
    },
    markup`\n<title>${title}</title>\n`,
    element('rect', { x, y, width, height, fill: COLOURS.paper }),
    contents,
  );
}

export function svgFile(svg: Markup): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${svg.text}`;
}

/** The size of a figure's bitmap: twice its own, unless that is more than a browser can hold. */
export function bitmapSize(svg: string): [width: number, height: number] {
  const size = /<svg [^>]*width="(\d+)" height="(\d+)"/.exec(svg);
  if (!size) throw new Error('The figure has no size.');
  const [width, height] = size.slice(1).map(Number);
  const scale = Math.min(2, MAX_BITMAP_SIDE / Math.max(width, height), Math.sqrt(MAX_BITMAP_PIXELS / (width * height)));
  return [Math.max(1, Math.floor(width * scale)), Math.max(1, Math.floor(height * scale))];
}
