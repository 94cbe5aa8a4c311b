import { mustGet } from '../../model/maps';
import { extentOf, type Placement, type Vertex } from './graph';

const COLUMN_GAP = 40;
const ROW_GAP = 10;

/** Moves the pinned vertices into a column on either side of the rest, each as near its own height as it can. */
export function movePinsOutside(vertices: readonly Vertex[], centres: Placement): void {
  const inner = vertices.filter(({ box }) => !box.pin);
  const extent = inner.length > 0 ? extentOf(inner, centres) : { x: 0, width: 0 };
  const heightOf = ({ box }: Vertex): number => mustGet(centres, box.id)[1];
  for (const pin of ['first', 'last']) {
    const column = vertices.filter(({ box }) => box.pin === pin).sort((a, b) => heightOf(a) - heightOf(b));
    const x =
      pin === 'first'
        ? extent.x - COLUMN_GAP - column.reduce((most, { frame }) => Math.max(most, frame.x + frame.width), 0)
        : extent.x + extent.width + COLUMN_GAP - column.reduce((least, { frame }) => Math.min(least, frame.x), 0);
    let top = -Infinity;
    for (const vertex of column) {
      const y = Math.max(heightOf(vertex), top - vertex.frame.y);
      centres.set(vertex.box.id, [x, y]);
      top = y + vertex.frame.y + vertex.frame.height + ROW_GAP;
    }
  }
}
