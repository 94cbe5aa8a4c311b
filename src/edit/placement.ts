// Edits of the drawing alone. None of them changes behaviour.
import { figureOf, frameRect, noteRect, orient, positionOf } from '../drawing/figure';
import {
  centreOf,
  contains,
  enclosing,
  grown,
  minus,
  overlap,
  plus,
  shifted,
  snap,
  snapPoint,
  type Rect,
} from '../drawing/plane';
import { boundsOf, placeNodes } from '../drawing/sheet';
import {
  type Frame,
  type Model,
  type ModelNode,
  type Module,
  type Note,
  type Point,
  type Rotation,
} from '../model/model';
import { moduleNamed, patch, revise, selectionOf, withModule, type Edited, type Selection } from './change';
import { nodeAt } from './ends';

/** The selection, and whatever lies inside its frames. */
export function withFrameContents(module: Module, selection: Selection): Selection {
  const areas = (module.frames ?? []).filter((_, k) => selection.frames.has(k)).map(frameRect);
  const inside = (point: Point): boolean => areas.some((area) => contains(area, point));
  const { notes = [], frames = [] } = module;
  return selectionOf({
    channels: selection.channels,
    nodes: module.nodes
      .filter((node) => selection.nodes.has(node.name) || inside(positionOf(node)))
      .map(({ name }) => name),
    notes: [...notes.keys()].filter((k) => selection.notes.has(k) || inside(notes[k].at)),
    frames: [...frames.keys()].filter(
      (k) => selection.frames.has(k) || (inside(frames[k].at) && inside(plus(frames[k].at, frames[k].size))),
    ),
  });
}

/** Changes the selected nodes, and with `carry` the bends of the wires between them. */
function transform(
  model: Model,
  module: Module,
  names: ReadonlySet<string>,
  change: (node: ModelNode) => Partial<ModelNode>,
  carry?: (via: readonly Point[]) => Point[] | undefined,
): Partial<Module> {
  return {
    nodes: revise(module.nodes, (node) => (names.has(node.name) ? patch(node, change(node)) : node)),
    channels: revise(module.channels, (channel) =>
      carry && channel.via && [channel.from, channel.to].every((end) => names.has(nodeAt(model, module, end)))
        ? patch(channel, { via: carry(channel.via) })
        : channel,
    ),
  };
}

export function moveItems(model: Model, module: string, selection: Selection, by: Point): Model {
  return withModule(model, module, (host) => {
    const { nodes, notes, frames } = withFrameContents(host, selection);
    const move = <T extends Note | Frame>(
      items: readonly T[] | undefined,
      chosen: ReadonlySet<number>,
    ): readonly T[] | undefined =>
      items &&
      revise(items, (item, k) => (chosen.has(k) ? patch(item, { at: plus(item.at, by) } as Partial<T>) : item));
    return {
      ...transform(
        model,
        host,
        nodes,
        (node) => ({ at: plus(positionOf(node), by) }),
        (via) => via.map((point) => plus(point, by)),
      ),
      notes: move(host.notes, notes),
      frames: move(host.frames, frames),
    };
  });
}

/** For a fresh layout, in which the wires between the nodes lose their bends, and frames follow their nodes. */
export function setPositions(model: Model, module: string, places: ReadonlyMap<string, Point>): Model {
  const before = moduleNamed(model, module);
  const moved = withModule(model, module, (host) =>
    transform(
      model,
      host,
      new Set(places.keys()),
      ({ name }) => ({ at: places.get(name) }),
      () => undefined,
    ),
  );
  return withModule(moved, module, (host) => ({
    frames:
      host.frames &&
      revise(host.frames, (frame, k) => {
        const { nodes } = withFrameContents(before, selectionOf({ frames: [k] }));
        const follows = [...nodes].some((name) => places.has(name));
        return follows ? patch(frame, boxAround(selectionBounds(moved, host, selectionOf({ nodes })))) : frame;
      }),
  }));
}

export type Turn = 'clockwise' | 'anticlockwise' | 'horizontal' | 'vertical';
const TURNS: Record<Turn, { rotate: Rotation; flip: boolean }> = {
  clockwise: { rotate: 90, flip: false },
  anticlockwise: { rotate: 270, flip: false },
  horizontal: { rotate: 0, flip: true },
  vertical: { rotate: 180, flip: true },
};

/** Rotates or mirrors nodes together, about their common centre. */
export function turnNodes(model: Model, module: string, names: ReadonlySet<string>, how: Turn): Model {
  const turn = TURNS[how];
  return withModule(model, module, (host) => {
    const points = host.nodes.filter(({ name }) => names.has(name)).map(positionOf);
    const [x, y] = points.reduce<Point>((sum, point) => plus(sum, point), [0, 0]);
    const mean: Point = [x / points.length, y / points.length];
    // Their mean keeps its nearest grid point, even from halfway between two, so four turns bring them back.
    const shift =
      points.length === 1 ? minus(mean, orient(turn, mean)) : minus(snapPoint(mean), snapPoint(orient(turn, mean)));
    const carry = (point: Point): Point => plus(orient(turn, point), shift);
    const change = (node: ModelNode): Partial<ModelNode> => {
      const { rotate = 0, flip = false } = node;
      const mirrored = turn.flip ? 360 - rotate : rotate;
      const turned = ((mirrored + turn.rotate) % 360) as Rotation;
      // Defaults are left out of the file.
      return { at: carry(positionOf(node)), rotate: turned || undefined, flip: flip !== turn.flip || undefined };
    };
    return transform(model, host, names, change, (via) => via.map(carry));
  });
}

function bodyOf(model: Model, node: ModelNode): Rect {
  return shifted(figureOf(node, model).body, positionOf(node));
}

/** `axis` 0 lines nodes up in a column and 1 in a row. `side` is 0 for left or top, 1 for right or bottom, and 0.5 for centres. */
export function alignNodes(
  model: Model,
  module: string,
  names: ReadonlySet<string>,
  axis: 0 | 1,
  side: 0 | 0.5 | 1,
): Model {
  const edge = ({ x, y, width, height }: Rect): number => (axis === 0 ? x + side * width : y + side * height);
  return withModule(model, module, (host) => {
    const line = edge(enclosing(host.nodes.filter(({ name }) => names.has(name)).map((node) => bodyOf(model, node))));
    return transform(model, host, names, (node) => {
      const at = positionOf(node);
      const exact = at[axis] + line - edge(bodyOf(model, node));
      // Halves round inwards, or each repeat would push the line further out.
      return { at: withAxis(at, axis, side === 1 ? 0 - snap(-exact) : snap(exact)) };
    });
  });
}

function withAxis([x, y]: Point, axis: 0 | 1, value: number): Point {
  return axis === 0 ? [value, y] : [x, value];
}

/** Spaces the centres evenly between the two outermost. */
export function distributeNodes(model: Model, module: string, names: ReadonlySet<string>, axis: 0 | 1): Model {
  return withModule(model, module, (host) => {
    const order = host.nodes
      .filter(({ name }) => names.has(name))
      .sort((a, b) => positionOf(a)[axis] - positionOf(b)[axis]);
    if (order.length < 3) return {};
    const [first, last] = [order[0], order[order.length - 1]].map((node) => positionOf(node)[axis]);
    return transform(model, host, names, (node) => ({
      at: withAxis(positionOf(node), axis, snap(first + ((last - first) * order.indexOf(node)) / (order.length - 1))),
    }));
  });
}

export function selectionBounds(model: Model, module: Module, { nodes, notes, frames }: Selection): Rect {
  return enclosing([
    ...[...placeNodes(model, module).values()].filter(({ node }) => nodes.has(node.name)).map(boundsOf),
    ...(module.notes ?? []).filter((_, k) => notes.has(k)).map(noteRect),
    ...(module.frames ?? []).filter((_, k) => frames.has(k)).map(frameRect),
  ]);
}

/** The first place from `near` on, going right and then down, where a node has room. */
export function freeSpot(model: Model, module: Module, node: ModelNode, near: Point, rightLimit: number): Point {
  const nodes = [...placeNodes(model, module).values()].map(boundsOf);
  const notes = (module.notes ?? []).map(noteRect);
  const taken = [...nodes, ...notes].map((rect) => grown(rect, 30));
  const { bounds } = figureOf(node, model);
  const start = snapPoint(near);
  let at = start;
  while (taken.some((rect) => overlap(rect, shifted(bounds, at)))) {
    at = at[0] + bounds.width + 40 < rightLimit ? plus(at, [20, 0]) : [start[0], at[1] + 100];
  }
  return at;
}

/** The place nearest to `at`, straight above or below it, where a node covers no other. */
export function nearestRoom(model: Model, module: Module, node: ModelNode, at: Point): Point {
  const taken = [...placeNodes(model, module).values()].map(boundsOf);
  const bounds = grown(figureOf(node, model).bounds, 6);
  for (let tries = 0; ; tries++) {
    const place = plus(at, [0, 20 * Math.ceil(tries / 2) * (tries % 2 === 0 ? -1 : 1)]);
    if (!taken.some((rect) => overlap(rect, shifted(bounds, place)))) return place;
  }
}

export function addNote(model: Model, module: string, note: Note): Edited {
  const { notes = [] } = moduleNamed(model, module);
  return {
    model: withModule(model, module, () => ({ notes: [...notes, note] })),
    selection: selectionOf({ notes: [notes.length] }),
  };
}

/** With room for the label, and for wires that turn just outside. */
function boxAround(rect: Rect): Pick<Frame, 'at' | 'size'> {
  const size = snapPoint([rect.width + 70, rect.height + 60]);
  return { at: snapPoint(minus(centreOf(rect), [size[0] / 2, size[1] / 2 + 5])), size };
}

export function addFrame(model: Model, module: string, label: string, around: Rect): Edited {
  const { frames = [] } = moduleNamed(model, module);
  const frame = { label, ...boxAround(around) };
  return {
    model: withModule(model, module, () => ({ frames: [...frames, frame] })),
    selection: selectionOf({ frames: [frames.length] }),
  };
}

export function changeNote(model: Model, module: string, index: number, changes: Partial<Note>): Model {
  return withModule(model, module, ({ notes = [] }) => ({
    notes: revise(notes, (note, k) => (k === index ? patch(note, changes) : note)),
  }));
}

export function changeFrame(model: Model, module: string, index: number, changes: Partial<Frame>): Model {
  return withModule(model, module, ({ frames = [] }) => ({
    frames: revise(frames, (frame, k) => (k === index ? patch(frame, changes) : frame)),
  }));
}
