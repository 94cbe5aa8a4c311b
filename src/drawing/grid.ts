// Lays out the copies of one array: its first index runs to the right, and the others run down. Each copy is a tile
// whose pins face their wires, and has its companions at its lower right, where no wire of the grid passes.
import type { Copy } from '../elaborate/repeat';
import type { Params } from '../expr/bind';
import { appendTo } from '../model/maps';
import { isInstance, type Model, type ModelNode, type Point } from '../model/model';
import { listCopies } from './copies';
import { figureOf, positionOf, shortName } from './figure';
import type { Room, ShownNode, Tile } from './looks';
import { pinsOf, type Pin } from './pins';
import { enclosing, GRID, plus, type Side } from './plane';
import { textWidth } from './text';
import { portOf, type CopyEnd, type CopyWire } from './wireCopies';

/** Arrays that share a name, as one does with a copy that was made unique. They lie in one grid, as if all were the first. */
export type Family = readonly ModelNode[];

interface Grid {
  /** By the name of the array: its copies, placed relative to the first tile. */
  readonly copies: ReadonlyMap<string, readonly ShownNode[]>;
  readonly room: Room;
}

/** One line across a tile, with the port at each of its ends. A wire between neighbours keeps to it, so it is straight. */
interface Lane {
  readonly before?: CopyEnd;
  readonly after?: CopyEnd;
}

const PITCH = 20;
/** Between neighbouring tiles, for an arrow and a bundle's members. */
const GAP = 80;
const LEAST_HALF = 30;
/** From a tile's corner to its companions. */
const ASIDE = 20;

const roundUp = (value: number): number => GRID * Math.ceil(value / GRID);
const offsetOf = (k: number, count: number): number => (k - (count - 1) / 2) * PITCH;

export function layOutGrid(
  model: Model,
  hosts: Family,
  companions: readonly Family[],
  actualWires: readonly CopyWire[],
  scope: Params,
): Grid {
  const [host] = hosts;
  const firsts = new Map([hosts, ...companions].flatMap((family) => family.map((node) => [node, family[0]] as const)));
  const onFirst = (end: CopyEnd): CopyEnd => movedTo(model, end, firsts.get(end.pinned.node));
  const wires = actualWires.map((wire) => ({ ...wire, from: onFirst(wire.from), to: onFirst(wire.to) }));
  const copiesIn = (family: Family): Copy[] => family.flatMap((node) => listCopies(node, scope) ?? []);
  const shownCopies = (node: ModelNode, common: Tile | undefined): ShownNode[] => {
    const own = common && tileFor(model, node, firsts.get(node) ?? node, common);
    return (listCopies(node, scope) ?? []).map((copy) => shownCopy(model, node, copy, own));
  };
  const copies = copiesIn(hosts);
  const cells = cellsOf(copies);
  const tile = hostTile(
    host,
    copies,
    cells,
    wires,
    companions.map(([first]) => first),
  );

  const beside: { node: ModelNode; copies: ShownNode[]; offset: Point }[] = [];
  let right = tile.width / 2;
  let bottom = tile.height / 2;
  for (const family of companions) {
    const ownTile = isInstance(family[0]) ? companionTile(family[0], copiesIn(family), wires) : undefined;
    const members = family.map((node) => ({ node, copies: shownCopies(node, ownTile) }));
    const bounds = enclosing(
      members.flatMap(({ copies }) => copies.slice(-1).map((own) => figureOf(own, model).bounds)),
    );
    const offset: Point = [roundUp(tile.width / 2 + ASIDE - bounds.x), roundUp(bottom + ASIDE - bounds.y)];
    right = Math.max(right, offset[0] + bounds.x + bounds.width);
    bottom = offset[1] + bounds.y + bounds.height;
    beside.push(...members.map((member) => ({ ...member, offset })));
  }
  const pitch: Point = [
    roundUp(Math.max(tile.width + GAP, right + ASIDE + tile.width / 2)),
    roundUp(Math.max(tile.height + GAP, bottom + ASIDE + tile.height / 2)),
  ];
  const inCell = (node: ShownNode, offset: Point): ShownNode => {
    const [column, row] = cells.get(node.look?.copy?.suffix ?? '') ?? [0, 0];
    return { ...node, at: plus([column * pitch[0], row * pitch[1]], offset) };
  };

  const last = (axis: 0 | 1): number => Math.max(...[...cells.values()].map((cell) => cell[axis]));
  const { body } = figureOf(host, model);
  const room: Room = {
    beyond: plus(positionOf(host), [0, body.height / 2]),
    by: [
      Math.max(0, roundUp(last(0) * pitch[0] + right - body.width / 2)),
      Math.max(0, roundUp(last(1) * pitch[1] + bottom - body.height / 2)),
    ],
  };
  const placed = new Map(
    beside.map(({ node, copies, offset }) => [node.name, copies.map((own) => inCell(own, offset))]),
  );
  for (const node of hosts)
    placed.set(
      node.name,
      shownCopies(node, tile).map((own) => inCell(own, [0, 0])),
    );
  return { copies: placed, room };
}

/** The pin of `other` that matches one of `node`: that of the same name, or else a renamed one in the same place. */
function counterpart(model: Model, node: ModelNode, name: string, other: ModelNode): Pin | undefined {
  const own = pinsOf(model, undefined, node);
  const theirs = pinsOf(model, undefined, other);
  const inPlace: Pin | undefined = theirs[own.findIndex((pin) => pin.name === name)];
  const isRenamed = !own.some((pin) => pin.name === inPlace?.name);
  return theirs.find((pin) => pin.name === name) ?? (isRenamed ? inPlace : undefined);
}

function movedTo(model: Model, copyEnd: CopyEnd, node: ModelNode | undefined): CopyEnd {
  const { pinned } = copyEnd;
  if (!node || node === pinned.node) return copyEnd;
  const pin = counterpart(model, pinned.node, pinned.pin.name, node) ?? pinned.pin;
  const end = { ...pinned.end, port: { ...pinned.end.port, name: pin.name } };
  return { ...copyEnd, pinned: { node, pin, end } };
}

/** A family's tile, with the ports as this member names them. */
function tileFor(model: Model, node: ModelNode, first: ModelNode, tile: Tile): Tile {
  const ports = tile.ports.flatMap((port) => {
    const pin = counterpart(model, first, port.pin, node);
    return pin ? [{ ...port, pin: pin.name, name: pin.name + port.name.slice(port.pin.length) }] : [];
  });
  return { ...tile, ports };
}

/** A companion without a tile has its one pin on the left. */
function shownCopy(model: Model, node: ModelNode, copy: Copy, tile: Tile | undefined): ShownNode {
  const pins = pinsOf(model, undefined, node);
  return {
    ...node,
    name: node.name + copy.suffix,
    for: undefined,
    if: undefined,
    rotate: undefined,
    flip: !tile && !pins[0].isInput,
    look: { drawn: node, copy, pins, tile },
  };
}

/** By suffix: the column and the row. */
function cellsOf(copies: readonly Copy[]): Map<string, Point> {
  const valuesOf = ({ indices }: Copy): number[] => [...indices.values()].map(Number);
  const ranks = (keys: number[][]): number[] => {
    const sorted = keys.toSorted((a, b) => a.map((value, k) => value - b[k]).find(Boolean) ?? 0);
    const distinct = [...new Set(sorted.map(String))];
    return keys.map((key) => distinct.indexOf(String(key)));
  };
  const columns = ranks(copies.map((copy) => valuesOf(copy).slice(0, 1)));
  const rows = ranks(copies.map((copy) => valuesOf(copy).slice(1)));
  return new Map(copies.map(({ suffix }, k) => [suffix, [columns[k], rows[k]]]));
}

/** The lanes from left to right and from top to bottom, and the ports that lead to companions. */
function lanesOf(
  host: ModelNode,
  cells: ReadonlyMap<string, Point>,
  wires: readonly CopyWire[],
  companions: readonly ModelNode[],
): { lanes: [Lane[], Lane[]]; local: CopyEnd[] } {
  const lanes: [Lane[], Lane[]] = [[], []];
  const placed = new Set<string>();
  const claim = (end: CopyEnd): CopyEnd | undefined => {
    if (placed.has(portOf(end))) return undefined;
    placed.add(portOf(end));
    return end;
  };

  const steps = wires.flatMap(({ from, to }) => {
    const start = from.pinned.node === host && cells.get(from.suffix);
    const end = to.pinned.node === host && cells.get(to.suffix);
    return start && end ? [{ from, to, dx: end[0] - start[0], dy: end[1] - start[1] }] : [];
  });
  // The shortest decide, so that the wire which closes a ring goes round.
  const lengthOf = ({ dx, dy }: (typeof steps)[number]): number => Math.abs(dx) + Math.abs(dy);
  for (const { from, to, dx, dy } of steps.toSorted((a, b) => lengthOf(a) - lengthOf(b))) {
    const axis = Math.abs(dx) >= Math.abs(dy) ? 0 : 1;
    const leaving = claim(from);
    const entering = claim(to);
    if (!leaving && !entering) continue;
    const isForwards = [dx, dy][axis] >= 0;
    lanes[axis].push(isForwards ? { before: entering, after: leaving } : { before: leaving, after: entering });
  }

  const local = companions.flatMap((node) => endsAt(host, wires, node).flatMap((end) => claim(end) ?? []));
  const byPort = new Map<string, CopyEnd[]>();
  for (const end of endsAt(host, wires)) appendTo(byPort, portOf(end), end);
  for (const [end, ...others] of byPort.values()) {
    // A port that many copies use faces up or down, so that its wires keep out of the row.
    if (claim(end)) lanes[others.length > 0 ? 1 : 0].push(end.pinned.pin.isInput ? { before: end } : { after: end });
  }
  return { lanes, local };
}

/** The ends of wires at a node, or only of those that lead to `other`. */
function endsAt(node: ModelNode, wires: readonly CopyWire[], other?: ModelNode): CopyEnd[] {
  return wires
    .filter(({ from, to }) => !other || from.pinned.node === other || to.pinned.node === other)
    .flatMap(({ from, to }) => [from, to])
    .filter(({ pinned }) => pinned.node === node);
}

function portAt(end: CopyEnd | undefined, at: Point, side: Side): Tile['ports'] {
  return end ? [{ name: portOf(end), pin: end.pinned.pin.name, isInput: end.pinned.pin.isInput, at, side }] : [];
}

function halfWidthFor(node: ModelNode, copies: readonly Copy[]): number {
  return Math.max(LEAST_HALF, ...copies.map(({ suffix }) => textWidth(shortName(node.name + suffix)) / 2 + 4));
}

function hostTile(
  host: ModelNode,
  copies: readonly Copy[],
  cells: ReadonlyMap<string, Point>,
  wires: readonly CopyWire[],
  companions: readonly ModelNode[],
): Tile {
  const { lanes, local } = lanesOf(host, cells, wires, companions);
  const [across, down] = lanes;
  const lastLane = offsetOf(down.length - 1, down.length);
  const x = roundUp(Math.max(halfWidthFor(host, copies), lastLane + PITCH * local.length + GRID));
  const y = roundUp(Math.max(Math.min(x, 40), offsetOf(across.length, across.length)));
  const ports = [
    ...across.flatMap(({ before, after }, k) => [
      ...portAt(before, [-x, offsetOf(k, across.length)], 'left'),
      ...portAt(after, [x, offsetOf(k, across.length)], 'right'),
    ]),
    ...down.flatMap(({ before, after }, k) => [
      ...portAt(before, [offsetOf(k, down.length), -y], 'top'),
      ...portAt(after, [offsetOf(k, down.length), y], 'bottom'),
    ]),
    // The first companion is the highest, so it has the rightmost pin, and no two of these wires cross.
    ...local.flatMap((end, k) => portAt(end, [lastLane + PITCH * (local.length - k), y], 'bottom')),
  ];
  return { width: 2 * x, height: 2 * y, ports };
}

function companionTile(node: ModelNode, copies: readonly Copy[], wires: readonly CopyWire[]): Tile {
  const ends = [...new Map(endsAt(node, wires).map((end) => [portOf(end), end])).values()];
  const x = roundUp(halfWidthFor(node, copies));
  const ports = ends.flatMap((end, k) => portAt(end, [-x, offsetOf(k, ends.length)], 'left'));
  return { width: 2 * x, height: PITCH * (ends.length + 1), ports };
}
