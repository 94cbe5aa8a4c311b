import { appendTo } from '../../model/maps';
import { overlaps, type Box } from './geometry';

const SMALLEST_CELL = 256;
const CELL_GROWTH = 8;
/** A drag asks so few questions that scanning is quicker than sorting the boxes into cells. */
const SCANS_BEFORE_INDEXING = 24;

/** Boxes no larger than a cell, each filed under the cell of its top left corner. */
interface Level<T> {
  readonly width: number;
  readonly height: number;
  readonly items: T[];
  readonly cells: Map<number, T[]>;
}

/** Finds the boxes in a region. Memory depends on their number, never on their size or spread. */
export class BoxIndex<T extends Box> {
  private readonly levels: Level<T>[] = [];
  private unfiled: T[] = [];
  private queries = 0;

  add(item: T): void {
    this.unfiled.push(item);
  }

  overlapping(region: Box): T[] {
    this.queries++;
    if (this.queries > SCANS_BEFORE_INDEXING && this.unfiled.length > 0) {
      for (const item of this.unfiled) this.file(item);
      this.unfiled = [];
    }
    const found: T[] = [];
    collect(this.unfiled, region, found);
    for (const { width, height, items, cells } of this.levels) {
      const left = Math.floor(region.min[0] / width) - 1;
      const top = Math.floor(region.min[1] / height) - 1;
      const columns = Math.floor(region.max[0] / width) - left + 1;
      const rows = Math.floor(region.max[1] / height) - top + 1;
      if (columns * rows > cells.size || Math.max(columns, rows) > KEY_PERIOD) {
        collect(items, region, found);
        continue;
      }
      for (let i = 0; i < columns * rows; i++) {
        const cell = cells.get(cellKey(left + (i % columns), top + Math.floor(i / columns)));
        if (cell) collect(cell, region, found);
      }
    }
    return found;
  }

  private file(item: T): void {
    const width = cellSize(item.max[0] - item.min[0]);
    const height = cellSize(item.max[1] - item.min[1]);
    let level = this.levels.find((other) => other.width === width && other.height === height);
    if (!level) {
      level = { width, height, items: [], cells: new Map() };
      this.levels.push(level);
    }
    level.items.push(item);
    const key = cellKey(Math.floor(item.min[0] / width), Math.floor(item.min[1] / height));
    appendTo(level.cells, key, item);
  }
}

/** Keys wrap round to stay small integers. Far cells that share one cost time, not correctness. */
const KEY_PERIOD = 1 << 15;

function cellKey(column: number, row: number): number {
  return (column & (KEY_PERIOD - 1)) * KEY_PERIOD + (row & (KEY_PERIOD - 1));
}

function cellSize(extent: number): number {
  let size = SMALLEST_CELL;
  while (size < extent) size *= CELL_GROWTH;
  return size;
}

function collect<T extends Box>(items: readonly T[], region: Box, found: T[]): void {
  for (const item of items) if (overlaps(item, region)) found.push(item);
}
