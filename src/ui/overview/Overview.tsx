// A large module as one picture, and a patch over it during a drag.
import { type ReactElement } from 'react';
import type { Sheet } from '../../drawing/sheet';
import { useCamera, type Viewport } from '../state/camera';
import { useCopies } from '../state/copies';
import { useDocument } from '../state/document';
import { useGesture } from '../state/gesture';
import { useMarks } from '../state/marks';
import { useRun } from '../state/run';
import { useScreen } from '../state/screen';
import { useSheet } from '../state/sheet';
import { useSpotlight } from '../state/spotlight';
import { useStatistics } from '../statistics/statistics';
import { keepPainted, sameItems } from '../widgets/painting';
import { brushOn, type Brush } from './brush';
import { isAllInMemory, paintState, paintSymbols } from './paint';
import { ofOneDrag, patchOn } from './patch';

/** While the view moves, the old picture slides along, and is painted afresh only this often. */
const SLIDE_MS = 250;
/** Nor does painting take more than this share of that time. */
const MAX_SHARE = 0.15;

interface Painted {
  readonly sheet: Sheet;
  readonly viewport: Viewport;
  readonly state: readonly unknown[];
  /** The time from which a moved view is painted afresh. */
  readonly due: number;
}

/** All that the picture depends on, apart from the sheet and the viewport. */
function stateNow(): unknown[] {
  return [
    useCamera.getState().frame,
    useScreen.getState().theme,
    useRun.getState().snapshot,
    useDocument.getState().selection,
    useCopies.getState(),
    useMarks.getState(),
    useSpotlight.getState(),
    useStatistics.getState(),
  ];
}

/** Gives a function that paints the symbols. A run leaves them alone, so they are kept as a bitmap. */
function keptSymbols(): (brush: Brush, sheet: Sheet) => void {
  const bitmap = document.createElement('canvas');
  let kept: readonly unknown[] = [];
  return (brush, sheet) => {
    const { frame, viewport } = useCamera.getState();
    const wanted = [sheet, frame, viewport, brush.colours];
    if (!sameItems(kept, wanted)) paintSymbols(brushOn(bitmap, frame, viewport, { clear: true }), sheet);
    kept = wanted;
    brush.use(brush.colours.ink);
    if (bitmap.width * bitmap.height > 0) brush.context.drawImage(bitmap, 0, 0);
  };
}

/** The CSS transform that shows a picture painted for one viewport in another. */
function slide(from: Viewport, to: Viewport): string {
  const scale = to.zoom / from.zoom;
  const x = Math.round(to.x - scale * from.x);
  const y = Math.round(to.y - scale * from.y);
  return `translate(${x}px, ${y}px) scale(${scale})`;
}

function attach(host: HTMLDivElement): () => void {
  const [canvas, patchCanvas] = [...host.children] as HTMLCanvasElement[];
  const symbols = keptSymbols();
  const patch = patchOn(patchCanvas);
  let last: Painted | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const update = (): void => {
    clearTimeout(timer);
    const { frame, viewport } = useCamera.getState();
    const { sheet } = useSheet.getState();
    const state = stateNow();
    const start = performance.now();
    const old = last && sameItems(last.state, state) ? last : undefined;
    if (old?.sheet === sheet && old.viewport !== viewport && start < old.due) {
      canvas.style.transform = slide(old.viewport, viewport);
      timer = setTimeout(update, old.due - start);
    } else if (old?.viewport !== viewport || !ofOneDrag(old.sheet, sheet)) {
      const brush = brushOn(canvas, frame, viewport);
      paintState(brush, sheet);
      if (!isAllInMemory(brush, sheet)) symbols(brush, sheet);
      canvas.hidden = false;
      canvas.style.transform = '';
      last = { sheet, viewport, state, due: start + Math.max(SLIDE_MS, (performance.now() - start) / MAX_SHARE) };
    } else canvas.style.transform = '';
    if (last) patch(sheet, last.sheet);
  };
  const stop = keepPainted(
    update,
    [useCamera, useSheet, useRun, useDocument, useCopies, useMarks, useSpotlight, useStatistics, useScreen, useGesture],
    () => [useCamera.getState().viewport, useSheet.getState().sheet, useGesture.getState().guides, ...stateNow()],
  );
  return () => {
    stop();
    clearTimeout(timer);
  };
}

export function Overview(): ReactElement {
  return (
    <div ref={attach} className="overview" role="img" aria-label="The module from afar. Zoom in for its details.">
      <canvas hidden />
      <canvas hidden />
    </div>
  );
}
