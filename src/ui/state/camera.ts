// Which part of each module is in view. It is kept here, so that commands can move it and a reload can bring it back.
import { create } from 'zustand';
import { centreOf, contains, grown, type Rect } from '../../drawing/plane';
import type { Point } from '../../model/model';
import { useDocument } from './document';
import { useSheet } from './sheet';

export interface Viewport {
  readonly x: number;
  readonly y: number;
  readonly zoom: number;
}

export const MIN_ZOOM = 0.005;
export const MAX_ZOOM = 4;
const MAX_FITTED_ZOOM = 1.4;
const MARGIN = 28;

interface CameraState {
  readonly viewport: Viewport;
  /** The canvas on the page. */
  readonly frame: Rect;
  /** Whether the view shows the whole module by itself, and so follows the size of the canvas. */
  readonly fitted: boolean;
}

export const useCamera = create<CameraState>(() => ({
  viewport: { x: 0, y: 0, zoom: 1 },
  frame: { x: 0, y: 0, width: 800, height: 400 },
  fitted: true,
}));

export function setViewport(viewport: Viewport): void {
  useCamera.setState({ viewport, fitted: false });
}

function centredOn([x, y]: Point, wanted: number): Viewport {
  const { width, height } = useCamera.getState().frame;
  const zoom = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, wanted));
  return { x: Math.round(width / 2 - x * zoom), y: Math.round(height / 2 - y * zoom), zoom };
}

function zoomThatFits(rect: Rect): number {
  const { width, height } = useCamera.getState().frame;
  return Math.min((width - 2 * MARGIN) / rect.width, (height - 2.5 * MARGIN) / rect.height);
}

export function zoomToFit(): void {
  const { bounds } = useSheet.getState().sheet;
  const zoom = bounds.width === 0 ? 1 : Math.min(MAX_FITTED_ZOOM, zoomThatFits(bounds));
  useCamera.setState({ viewport: centredOn(centreOf(bounds), zoom), fitted: true });
}

function isWhole(): boolean {
  const area = visibleArea();
  const { x, y, width, height } = useSheet.getState().sheet.bounds;
  return contains(area, [x, y]) && contains(area, [x + width, y + height]);
}

/** Gives a function to call after a change. If the whole module was in view and now is not, it is fitted again. */
export function keepingWhole(): () => void {
  const wasWhole = isWhole();
  return () => {
    if (wasWhole && !isWhole()) zoomToFit();
  };
}

export function setFrame(frame: Rect): void {
  const keepWhole = keepingWhole();
  useCamera.setState({ frame });
  if (useCamera.getState().fitted) zoomToFit();
  else keepWhole();
}

export function zoomBy(factor: number): void {
  setViewport(centredOn(centreOf(visibleArea()), useCamera.getState().viewport.zoom * factor));
}

/** From a point on the page to one on the sheet. */
export function toSheet({ clientX, clientY }: { clientX: number; clientY: number }): Point {
  const { viewport, frame } = useCamera.getState();
  return [(clientX - frame.x - viewport.x) / viewport.zoom, (clientY - frame.y - viewport.y) / viewport.zoom];
}

export function centreOn(point: Point): void {
  setViewport(centredOn(point, useCamera.getState().viewport.zoom));
}

export function visibleArea({ viewport, frame } = useCamera.getState()): Rect {
  const { x, y, zoom } = viewport;
  return { x: -x / zoom, y: -y / zoom, width: frame.width / zoom, height: frame.height / zoom };
}

/** Brings a rectangle into view, unless it is there already and at least at `leastZoom`. */
export function reveal(rect: Rect, leastZoom = 0): void {
  const { zoom } = useCamera.getState().viewport;
  const area = grown(visibleArea(), -8 / zoom);
  const inView = contains(area, [rect.x, rect.y]) && contains(area, [rect.x + rect.width, rect.y + rect.height]);
  if (inView && zoom >= leastZoom) return;
  setViewport(centredOn(centreOf(rect), Math.min(Math.max(zoom, leastZoom), zoomThatFits(rect))));
}

const viewports = new Map<string, Viewport | undefined>();

/** Folding, unfolding or a new count redraws the sheet at another size, and the old view of it means nothing. */
function fitWhenGridsChange(): void {
  let last: { module: string; copies: number } | undefined;
  useSheet.subscribe(({ sheet, progress }, before) => {
    if (progress !== undefined || sheet === before.sheet) return;
    const { name, nodes, rooms } = sheet.shown;
    const copies = rooms ? nodes.filter(({ look }) => look?.copy).length : 0;
    const hasChanged = last?.module === name && last.copies !== copies;
    last = { module: name, copies };
    if (hasChanged) zoomToFit();
  });
}

/** Fits each new document, and remembers the view of each module. */
export function startCamera(): void {
  fitWhenGridsChange();
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) {
      viewports.clear();
      zoomToFit();
    } else if (now.location.module !== before.location.module) {
      const { viewport, fitted } = useCamera.getState();
      viewports.set(before.location.module, fitted ? undefined : viewport);
      const known = viewports.get(now.location.module);
      if (known) setViewport(known);
      else zoomToFit();
    } else if (now.model.modules !== before.model.modules && useCamera.getState().fitted) {
      // Once someone draws, the sheet must stay where it is under their hand.
      useCamera.setState({ fitted: false });
    }
  });

  useSheet.subscribe((now, before) => {
    if (before.progress !== undefined && now.progress === undefined && useCamera.getState().fitted) zoomToFit();
  });
}
