// Where the pointer is on the canvas, and how a drag runs from press to drop.
import type { Point } from '../../model/model';
import { toSheet, useCamera } from '../state/camera';
import { showPreview } from '../state/document';
import { useGesture, type Pointer } from '../state/gesture';

/** Where the pointer is, while it is over the canvas, and where it last went down. */
export const pointer: { over?: Pointer; down: Point } = { down: [0, 0] };

export function pointerOf(event: MouseEvent | TouchEvent): Pointer {
  return 'changedTouches' in event ? event.changedTouches[0] : event;
}

/** A distance on the screen, as one on the sheet. */
export function reach(pixels: number): number {
  return pixels / useCamera.getState().viewport.zoom;
}

export interface Drag {
  move(point: Point): void;
  drop(point: Point): void;
}

/** A drag from start to end. It shows previews only, so that Escape or a lost pointer leaves the document as it was. */
export function beginDrag(drag: Drag): { move(at: Pointer): void; drop(at: Pointer): void; ended: AbortSignal } {
  const control = new AbortController();
  const { signal } = control;
  const end = (): void => {
    control.abort();
    useGesture.setState({ guides: [], loose: undefined });
    showPreview(undefined);
  };
  const onKey = (event: KeyboardEvent): void => {
    // No command may change the document under a drag.
    event.stopPropagation();
    if (event.key === 'Escape') end();
  };
  window.addEventListener('keydown', onKey, { signal, capture: true });
  for (const type of ['pointercancel', 'blur']) window.addEventListener(type, end, { signal });
  useGesture.setState({ hover: undefined });
  return {
    ended: signal,
    move(at) {
      if (!signal.aborted) drag.move(toSheet(at));
    },
    drop(at) {
      if (signal.aborted) return;
      try {
        drag.drop(toSheet(at));
      } finally {
        end();
      }
    },
  };
}

const DRAG_THRESHOLD_PIXELS = 4;

/** Follows the pointer from a press. The drag begins once it has moved a little, so a click stays a click. */
export function dragFrom(press: Pointer & { button: number }, create: () => Drag): void {
  if (press.button !== 0) return;
  const control = new AbortController();
  const options = { signal: control.signal, capture: true };
  let drag: ReturnType<typeof beginDrag> | undefined;
  const move = (event: PointerEvent): void => {
    if (Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) >= DRAG_THRESHOLD_PIXELS)
      drag ??= beginDrag(create());
    drag?.move(event);
  };
  const release = (event: PointerEvent): void => {
    control.abort();
    if (event.type === 'pointerup') drag?.drop(event);
  };
  window.addEventListener('pointermove', move, options);
  window.addEventListener('pointerup', release, options);
  window.addEventListener('pointercancel', release, options);
}
