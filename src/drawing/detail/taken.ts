import { appendTo } from '../../model/maps';
import { overlap, type Rect } from '../plane';

/** Rectangles, filed by the squares that they touch, so that a search looks only at those nearby. */
export class Taken {
  private readonly squares = new Map<number, Rect[]>();
  private readonly side: number;

  constructor(side: number) {
    this.side = side;
  }

  add(rect: Rect): void {
    for (const key of this.keysOf(rect)) appendTo(this.squares, key, rect);
  }

  /** Whether it overlaps any rectangle other than `except`. */
  hits(rect: Rect, except?: Rect): boolean {
    return this.keysOf(rect).some((key) =>
      this.squares.get(key)?.some((other) => other !== except && overlap(other, rect)),
    );
  }

  /** Squares that lie far apart may share a key, which costs only time. */
  private keysOf({ x, y, width, height }: Rect): number[] {
    const { side } = this;
    const keys: number[] = [];
    for (let column = Math.floor(x / side); column * side <= x + width; column++)
      for (let row = Math.floor(y / side); row * side <= y + height; row++) keys.push(column * 4096 + row);
    return keys;
  }
}
