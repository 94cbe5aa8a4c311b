// A frame of a drag. The browser copies a canvas whole whenever any of it changes, so the large one is left alone,
// and a small one covers the place where the drawing differs from it.
import { contains, enclosing, grown, spanning, type Rect } from '../../drawing/plane';
import { boundsOf, segmentsOf, type Sheet } from '../../drawing/sheet';
import { useCamera } from '../state/camera';
import { useGesture } from '../state/gesture';
import { brushOn } from './brush';
import { paintGuides, paintState, paintSymbols } from './paint';

/** These are in device pixels. The first is for thick lines and marks. */
const BLEED = 12;
/** With room to spare, the patch seldom has to move, which would make the browser lay out the page. */
const SPARE = 48;

/** Whether two sheets are frames of one drag, or the sheet from before it. */
export const ofOneDrag = (a: Sheet, b: Sheet): boolean => (a.moved?.from ?? a) === (b.moved?.from ?? b);

function differences(a: Sheet, b: Sheet): Rect[] {
  if (a === b) return [];
  const nodes = new Set([...(a.moved?.nodes ?? []), ...(b.moved?.nodes ?? [])]);
  const wires = new Set([...(a.moved?.wires ?? []), ...(b.moved?.wires ?? [])]);
  const rects: Rect[] = [];
  for (const sheet of [a, b]) {
    for (const name of nodes) {
      const placed = sheet.nodes.get(name);
      if (placed) rects.push(boundsOf(placed));
    }
    for (const name of wires) rects.push(...segmentsOf(sheet.wires.get(name)?.path ?? []));
  }
  return rects;
}

/** Gives a function that brings the picture to `sheet`, from the sheet that is painted `under` the patch. */
export function patchOn(canvas: HTMLCanvasElement): (sheet: Sheet, under: Sheet) => void {
  let place: Rect | undefined;
  return (sheet, under) => {
    const { frame, viewport } = useCamera.getState();
    const { guides } = useGesture.getState();
    const rects = [...differences(under, sheet), ...guides.map(([from, to]) => spanning(from, to))];
    if (canvas.hidden !== (rects.length === 0)) canvas.hidden = rects.length === 0;
    if (rects.length === 0) {
      place = undefined;
      return;
    }

    const ratio = devicePixelRatio;
    const { x, y, width, height } = enclosing(rects);
    const onScreen = (left: number, top: number, margin: number): [number, number] => [
      Math.round(Math.max(0, Math.min(frame.width * ratio, (left * viewport.zoom + viewport.x) * ratio + margin))),
      Math.round(Math.max(0, Math.min(frame.height * ratio, (top * viewport.zoom + viewport.y) * ratio + margin))),
    ];
    const first = onScreen(x, y, -BLEED);
    const last = onScreen(x + width, y + height, BLEED);
    if (!place || !contains(place, first) || !contains(place, last)) {
      place = grown(spanning(first, last), SPARE);
      const css = (length: number): string => `${length / ratio}px`;
      Object.assign(canvas.style, {
        left: css(place.x),
        top: css(place.y),
        width: css(place.width),
        height: css(place.height),
      });
    }
    const size = { width: place.width / ratio, height: place.height / ratio };
    const brush = brushOn(canvas, size, viewport, { corner: [place.x, place.y] });
    paintState(brush, sheet);
    paintSymbols(brush, sheet);
    paintGuides(brush, guides);
  };
}
