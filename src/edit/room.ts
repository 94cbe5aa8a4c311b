// Moves parts of a drawing aside, to make room for new nodes.
import { figureOf, positionOf } from '../drawing/figure';
import { GRID, minus, plus, snap } from '../drawing/plane';
import type { Model, Module, Point } from '../model/model';
import { moduleNamed, nodeNamed, patch, withModule } from './change';
import { withNode } from './nodes';

/** The least length of wire on either side of the node. */
const GAP = 4 * GRID;

/** Moves every point of a module's drawing by `push`. Frames stretch, and a node without a place stays without. */
export function pushApart(module: Module, push: (point: Point) => Point): Module {
  return patch(module, {
    nodes: module.nodes.map((node) => patch(node, { at: node.at && push(node.at) })),
    channels: module.channels.map((channel) => patch(channel, { via: channel.via?.map(push) })),
    notes: module.notes?.map((note) => patch(note, { at: push(note.at) })),
    frames: module.frames?.map((frame) => {
      const at = push(frame.at);
      const farCorner = push(plus(frame.at, frame.size));
      return patch(frame, { at, size: minus(farCorner, at) });
    }),
  });
}

/**
 * Slides a node along the segment `from`–`to` until there is wire on both of its sides. If the segment is too short for
 * that, it is stretched: all that lies beyond its middle moves on, so straight wires stay straight.
 */
export function makeRoom(model: Model, module: string, name: string, from: Point, to: Point): Model {
  const axis = from[0] === to[0] ? 1 : 0;
  const sign = Math.sign(to[axis] - from[axis]);
  const along = (point: Point): number => sign * point[axis];
  const step = (length: number): Point => (axis === 0 ? [sign * length, 0] : [0, sign * length]);
  const node = nodeNamed(moduleNamed(model, module), name);
  const ports = [...figureOf(node, model).ports.values()].map(({ at }) => along(at));
  const first = along(from) + GAP - Math.min(0, ...ports);
  const last = along(to) - GAP - Math.max(0, ...ports);
  const lack = snap(first - last);
  const cut = (along(from) + along(to)) / 2;

  const moved = (point: Point): Point => (along(point) > cut ? plus(point, step(lack)) : point);
  const stretched = lack > 0 ? withModule(model, module, (host) => pushApart(host, moved)) : model;
  const here = along(positionOf(node));
  const at = plus(positionOf(node), step(Math.max(first, Math.min(last, here)) - here));
  return withNode(stretched, module, name, () => ({ at }));
}
