// A probe's transactions in a figure of waves.
import { textWidth } from '../../drawing/text';
import type { Radix } from '../../model/model';
import type { TimeUnit } from '../../model/time';
import { depthOf, stack, type Bar } from '../../sim/bars/bar';
import { barLabels, describeBar } from '../../sim/bars/texts';
import { element, type Markup } from '../../text/markup';
import { COLOURS, PACKET, textElement } from './elements';

const PITCH = 16;
const MARGIN = 4;
/** Beyond this height the bars get thinner, and lose their labels. */
const MAX_HEIGHT = 24 * PITCH;
const TEXT_SIZE = 10;
const FAILED = { fill: '#fde3e1', stroke: '#b3261e', 'stroke-width': 1.5 };

/** The cycles of a figure, and their width in pixels. */
export interface Strip {
  readonly from: number;
  readonly cycles: number;
  readonly cycleWidth: number;
  readonly unit: TimeUnit;
}

export function barMarks(all: readonly Bar[], strip: Strip, radix?: Radix): { marks: Markup[]; height: number } {
  const { from, cycles, cycleWidth, unit } = strip;
  const to = from + cycles;
  const bars = stack(all.filter(({ start, end = Infinity }) => start < to && end >= from));
  const pitch = Math.min(PITCH, MAX_HEIGHT / depthOf(bars));
  const marks = bars.map((bar) => {
    const { start, end = Infinity, level, failure } = bar;
    const left = (Math.max(from, start) - from) * cycleWidth + Number(start >= from);
    const right = (Math.min(to, end + 1) - from) * cycleWidth - Number(end < to);
    const y = MARGIN + level * pitch;
    const height = (7 / 8) * pitch;
    const fits = (label: string): boolean => pitch > TEXT_SIZE && textWidth(label, TEXT_SIZE) <= right - left - 4;
    const text = barLabels(bar, unit).find(fits);
    const look = { ...PACKET, ...(end === Infinity && { fill: COLOURS.paper, 'stroke-dasharray': '3 2' }) };
    return element(
      'g',
      {},
      element('title', {}, describeBar(bar, unit, radix).join('\n')),
      element('rect', { x: left, y, width: right - left, height, ...look, ...(failure !== undefined && FAILED) }),
      text !== undefined &&
        textElement({ text, at: [(left + right) / 2, y + height / 2], anchor: 'middle' }, { size: TEXT_SIZE }),
    );
  });
  return { marks, height: 2 * MARGIN + depthOf(bars) * pitch };
}
