// Paints the probes' rows: a bar for each transaction or, where those would be too small, how many are open.
import { grouped } from '../../../model/names';
import { timeUnit, type TimeUnit } from '../../../model/time';
import type { StackedBar } from '../../../sim/bars/bar';
import { barLabels } from '../../../sim/bars/texts';
import { UNKNOWN } from '../../../sim/waves';
import { RULER_HEIGHT, useWaveView } from '../../run/waveView';
import { useDocument } from '../../state/document';
import { fill, penFor, writeBetween, type Pen } from '../pen';
import { MARGIN, probeRows, type ProbeRow } from './layout';
import { outlineOf } from './outline';

const MIN_LABELLED_PITCH = 10;
const FULL_TEXT_PITCH = 14;
const MARK_WIDTH = 3;

function paintBar(pen: Pen, { row, top, pitch, window }: ProbeRow, bar: StackedBar, unit: TimeUnit): void {
  const { context, colours, view } = pen;
  const { start, end, level, failure } = bar;
  const left = pen.x(start);
  const edge = pen.x(end === undefined ? window.end : end + 1);
  const width = Math.max(failure === undefined ? 1 : MARK_WIDTH, edge - left - 1);
  const y = top + MARGIN + level * pitch;
  const height = pitch - (pitch > 8 ? 2 : 1);
  const colour = failure === undefined ? colours.accent : colours.error;
  const isChosen = view.transaction?.probe === row.probe && view.transaction?.start === start;
  if (width < 6 || height < 4) return fill(pen, isChosen ? colours.ink : colour, 0.85, left, y, width, height);
  fill(pen, colour, end === undefined ? 0.08 : 0.22, left, y, width, height);
  context.strokeStyle = isChosen ? colours.ink : colour;
  context.lineWidth = isChosen || failure !== undefined ? 2 : 1;
  context.setLineDash(end === undefined ? [3, 2] : []);
  const labels = pitch >= MIN_LABELLED_PITCH ? barLabels(bar, unit) : [];
  const label = writeBetween(pen, labels, left, left + width, y + height / 2 + 0.5);
  const box = { x: left + 0.5, y: y + 0.5, width: width - 1, height: height - 1 };
  context.stroke(new Path2D(outlineOf(box, label)));
}

/** As a queue's occupancy. */
function paintCounts(pen: Pen, { top, height, wave, window }: ProbeRow): void {
  const { context, colours } = pen;
  const { low, high } = wave;
  const most = high.reduce((greatest, count) => Math.max(greatest, count), 0);
  const floor = top + height - MARGIN;
  const heightOf = (count: number): number => Math.ceil((count / (most || 1)) * (height - 2 * MARGIN));
  const edge = (column: number): number => pen.x(Math.min(window.end, window.from + column * window.scale));
  high.forEach((count, column) => {
    if (count === UNKNOWN) return;
    const left = edge(column);
    const width = edge(column + 1) - left;
    const least = heightOf(low[column]);
    fill(pen, colours.packet, 1, left, floor - least, width, least);
    fill(pen, colours.accent, 0.7, left, floor - heightOf(count), width, heightOf(count) - least);
    fill(pen, count === 0 ? colours.idle : colours.accent, 1, left, floor - heightOf(count), width, 1);
  });
  const scale = `up to ${grouped(most)} open`;
  fill(pen, colours.paper, 0.85, 2, top + MARGIN, context.measureText(scale).width + 6, 14);
  context.fillStyle = colours.muted;
  context.textAlign = 'left';
  context.fillText(scale, 5, top + MARGIN + 7);
}

/** A line across the row for each column in which the probe fails. */
function paintFailures(pen: Pen, { top, height, wave, window }: ProbeRow): void {
  for (const column of wave.transactions?.failing ?? []) {
    const middle = pen.x(window.from + (column + 0.5) * window.scale);
    fill(pen, pen.colours.error, 0.8, middle - 1, top, 2, height);
  }
}

/** The canvas is clear, and lies over that of the other waves. */
export function paintTransactions(canvas: HTMLCanvasElement): void {
  const view = useWaveView.getState();
  const unit = timeUnit(useDocument.getState().model);
  const pen = penFor(canvas, view, true);
  const { context } = pen;
  context.rect(0, RULER_HEIGHT, view.width, view.height);
  context.clip();
  for (const row of probeRows()) {
    context.save();
    if (row.bars && row.pitch < FULL_TEXT_PITCH) context.font = context.font.replace(/\d+px/, '9px');
    if (row.bars) for (const bar of row.bars) paintBar(pen, row, bar, unit);
    else paintCounts(pen, row);
    context.restore();
    paintFailures(pen, row);
  }
}
