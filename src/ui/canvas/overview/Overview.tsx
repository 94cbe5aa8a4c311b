// Two canvases: the symbols, which a run leaves alone, over the wires and whatever else changes with the cycle.
import { useEffect, useRef, type ReactElement } from 'react';
import { enclosing, type Rect } from '../../../drawing/plane';
import { boundsOf, segmentsOf, type Sheet } from '../../../drawing/sheet';
import { useMarks } from '../../problems/marks';
import { useRun } from '../../run/run';
import { useCamera, type Viewport } from '../../state/camera';
import { useDocument } from '../../state/document';
import { useScreen } from '../../state/screen';
import { useSheet } from '../../state/sheet';
import { useSpotlight } from '../../state/spotlight';
import { useStatistics } from '../../statistics/statistics';
import { keepPainted } from '../../widgets/painting';
import { brushOn, type Brush } from './brush';
import { paintState, paintSymbols } from './paint';

/** While the view moves, the old picture slides along, and is painted afresh only this often. */
const SLIDE_MS = 250;
/** Nor does painting take more than this share of that time. */
const MAX_SHARE = 0.15;

interface Layer {
  paint(brush: Brush, sheet: Sheet): void;
  /** Apart from the sheet and the view. */
  inputs(): readonly unknown[];
}

const SYMBOLS: Layer = { paint: paintSymbols, inputs: () => [useScreen.getState().theme] };
const STATE: Layer = {
  paint: paintState,
  inputs: () => [
    ...SYMBOLS.inputs(),
    useRun.getState().snapshot,
    useDocument.getState().selection,
    useMarks.getState(),
    useSpotlight.getState(),
    useStatistics.getState(),
  ],
};

/** Where two frames of a drag differ. Undefined if that is not known. */
function difference(a: Sheet, b: Sheet): Rect | undefined {
  if (a.routing !== b.routing) return undefined;
  const rects: Rect[] = [];
  for (const [name, placed] of b.nodes)
    if (a.nodes.get(name) !== placed) rects.push(boundsOf(placed), boundsOf(a.nodes.get(name) ?? placed));
  for (const [name, wire] of b.wires)
    if (a.wires.get(name) !== wire) rects.push(...segmentsOf(wire.path), ...segmentsOf(a.wires.get(name)?.path ?? []));
  return enclosing(rects);
}

function attach(canvas: HTMLCanvasElement, { paint, inputs }: Layer): () => void {
  let last: { sheet: Sheet; viewport: Viewport; inputs: readonly unknown[]; due: number } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const update = (): void => {
    clearTimeout(timer);
    const [{ frame, viewport }, { sheet }, start] = [useCamera.getState(), useSheet.getState(), performance.now()];
    const now = [frame, ...inputs()];
    const old = last?.inputs.every((input, k) => input === now[k]) ? last : undefined;
    if (old?.sheet === sheet && old.viewport === viewport) return;
    if (old?.sheet === sheet && start < old.due) {
      const scale = viewport.zoom / old.viewport.zoom;
      canvas.style.transform = `translate(${Math.round(viewport.x - scale * old.viewport.x)}px, ${Math.round(viewport.y - scale * old.viewport.y)}px) scale(${scale})`;
      timer = setTimeout(update, old.due - start);
      return;
    }
    canvas.style.transform = '';
    paint(
      brushOn(canvas, frame, viewport, old?.viewport === viewport ? difference(old.sheet, sheet) : undefined),
      sheet,
    );
    last = { sheet, viewport, inputs: now, due: start + Math.max(SLIDE_MS, (performance.now() - start) / MAX_SHARE) };
  };
  const stop = keepPainted(update, [
    useCamera,
    useSheet,
    useRun,
    useDocument,
    useMarks,
    useSpotlight,
    useStatistics,
    useScreen,
  ]);
  return () => {
    stop();
    clearTimeout(timer);
  };
}

function LayerCanvas({ layer }: { layer: Layer }): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => attach(canvas.current!, layer), [layer]);
  return <canvas ref={canvas} />;
}

export function Overview(): ReactElement {
  return (
    <div className="overview" role="img" aria-label="The module from afar. Zoom in for its details.">
      <LayerCanvas layer={STATE} />
      <LayerCanvas layer={SYMBOLS} />
    </div>
  );
}
