// Paints the waves: the ruler, the lanes, the markers and the cursors.
import { grouped } from '../../model/names';
import { keyOf, lanesOf } from '../run/waveRows';
import { LANE_HEIGHT, RULER_HEIGHT, spanOf, useWaveView } from '../run/waveView';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { paintBundle, paintLane } from './paintLanes';
import { fill, penFor, type Pen } from './pen';
import { wavesByRow } from './values';

/** The cycles that get a number: every 1, 2 or 5 times a power of ten, as closely as the numbers fit. */
function ticksOf({ view }: Pen): number[] {
  const end = view.start + spanOf(view);
  const least = (14 + 6.5 * grouped(Math.ceil(end)).length) / view.cycleWidth;
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  const factor = [1, 2, 5].find((each) => each * power >= least) ?? 10;
  const step = factor * power;
  const first = Math.floor(view.start / step);
  return Array.from({ length: Math.ceil(end / step) - first + 1 }, (_, k) => (first + k) * step);
}

function paintFlag(pen: Pen, cycle: number, text: string, colour: string, band: boolean): void {
  const { context, view, colours } = pen;
  if (cycle + 1 < view.start || cycle > view.start + spanOf(view)) return;
  const left = pen.x(cycle);
  if (band) fill(pen, colour, 0.12, left, RULER_HEIGHT, pen.x(cycle + 1) - left, view.height);
  fill(pen, colour, 1, left, 0, 1, view.height);
  const width = Math.max(context.measureText(text).width + 8, band ? pen.x(cycle + 1) - left : 0);
  // A flag in the cursor's cycle hangs to the left, where it can be read.
  const covered = !band && cycle === useRun.getState().cycle;
  const at = Math.max(0, Math.min(covered ? left - width : left, view.width - width));
  fill(pen, colour, 1, at, 2, width, RULER_HEIGHT - 4);
  context.fillStyle = colours.paper;
  context.fillText(text, at + 4, RULER_HEIGHT / 2);
}

/** All that the picture depends on. */
export function waveInputs(): unknown[] {
  const { waves, cycle } = useRun.getState();
  return [
    waves,
    cycle,
    useWaveView.getState(),
    useDocument.getState().model,
    useScreen.getState().theme,
    useScreen.getState().colourBy,
    devicePixelRatio,
  ];
}

/** Paints the whole panel from the stores. */
export function paintWaves(canvas: HTMLCanvasElement): void {
  const view = useWaveView.getState();
  const { waves, cycle } = useRun.getState();
  const { model } = useDocument.getState();
  const pen = penFor(canvas, view);
  const { context, colours } = pen;
  const ticks = ticksOf(pen);
  for (const tick of ticks) fill(pen, colours.rule, 0.6, pen.x(tick), 0, 1, view.height);

  lanesOf(model).forEach((lane, k) => {
    const y = RULER_HEIGHT + k * LANE_HEIGHT - view.top;
    if (y < 0 || y > view.height) return;
    const wave = waves && lane.kind !== 'group' && wavesByRow(waves).get(keyOf(lane.row));
    context.save();
    context.translate(0, Math.round(y));
    if (lane.kind === 'group') fill(pen, colours.panel, 1, 0, 0, view.width, LANE_HEIGHT);
    if (wave && !wave.transactions) paintLane(pen, lane, wave, waves.request);
    if (waves && lane.brief) {
      const members = lane.brief.rows.map((row) => wavesByRow(waves).get(keyOf(row)));
      paintBundle(pen, members, waves.request);
    }
    context.restore();
  });

  fill(pen, colours.paper, 1, 0, 0, view.width, RULER_HEIGHT);
  fill(pen, colours.rule, 1, 0, RULER_HEIGHT - 1, view.width, 1);
  context.fillStyle = colours.muted;
  for (const tick of ticks) if (tick >= view.start) context.fillText(grouped(tick), pen.x(tick) + 4, RULER_HEIGHT / 2);
  for (const marker of model.markers ?? []) paintFlag(pen, marker.cycle, marker.label, colours.warning, false);
  if (view.anchor !== undefined) {
    const left = pen.x(Math.min(view.anchor, cycle));
    const right = pen.x(Math.max(view.anchor, cycle));
    fill(pen, colours.muted, 0.1, left, RULER_HEIGHT, right - left, view.height);
    paintFlag(pen, view.anchor, grouped(view.anchor), colours.muted, false);
  }
  paintFlag(pen, cycle, grouped(cycle), colours.accent, true);
}
