// Room for a node that was dropped into a wire.
import { figureOf, positionOf } from '../drawing/figure';
import { GRID, plus, snap } from '../drawing/plane';
import { findNode, type Model, type Point } from '../model/model';
import { moduleNamed, patch, revise, withModule } from './change';
import { withNode } from './nodes';

/** The least length of wire on either side of the node. */
const GAP = 4 * GRID;

/**
 * Slides a node along the segment `from`–`to` until there is wire on both of its sides. If the segment is too short for
 * that, it is stretched: all that lies beyond its middle moves on, so straight wires stay straight.
 */
export function makeRoom(model: Model, module: string, name: string, from: Point, to: Point): Model {
  const axis = from[0] === to[0] ? 1 : 0;
  const sign = Math.sign(to[axis] - from[axis]);
  const along = (point: Point): number => sign * point[axis];
  const step = (length: number): Point => (axis === 0 ? [sign * length, 0] : [0, sign * length]);
  const node = findNode(moduleNamed(model, module), name)!;
  const ports = [...figureOf(node, model).ports.values()].map(({ at }) => along(at));
  const first = along(from) + GAP - Math.min(0, ...ports);
  const last = along(to) - GAP - Math.max(0, ...ports);
  const lack = snap(first - last);
  const cut = (along(from) + along(to)) / 2;

  const moved = (point: Point): Point => (along(point) > cut ? plus(point, step(lack)) : point);
  const carry = <T extends { readonly at?: Point }>(item: T): T =>
    item.at && along(item.at) > cut ? { ...item, at: moved(item.at) } : item;
  const stretched =
    lack <= 0
      ? model
      : withModule(model, module, ({ nodes, channels, notes, frames }) => ({
          nodes: revise(nodes, carry),
          channels: revise(channels, (each) => (each.via ? patch(each, { via: each.via.map(moved) }) : each)),
          notes: notes && revise(notes, carry),
          frames: frames?.map((frame) => {
            const [at, end] = [frame.at, plus(frame.at, frame.size)].map(moved);
            return { ...frame, at, size: [end[0] - at[0], end[1] - at[1]] };
          }),
        }));
  const here = along(positionOf(node));
  const at = plus(positionOf(node), step(Math.max(first, Math.min(last, here)) - here));
  return withNode(stretched, module, name, () => ({ at }));
}
