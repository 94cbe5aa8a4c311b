// What a sheet draws is a plain module: each name is unique, and each end is `node.pin`. An item that stands for more
// than itself, as an array or a bundle does, has a look that says so. Such items never go into a document.
import type { Member } from '../elaborate/expansion';
import type { Copy } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import type { Channel, ModelNode, Module, Point } from '../model/model';
import { chosenCopy, listCopies, nameOfCopy, type ChosenCopy } from './copies';
import type { Pin } from './pins';
import type { Terminal } from './plane';

export const LEFT_OUT_OPACITY = 0.35;

interface Look<Drawn> {
  /** The item in the document. */
  readonly drawn: Drawn;
  /** In an unfolded array, or on a branch with one copy: which copy this is. */
  readonly copy?: Copy;
  /** Whether it has no copy at all, because of its `if` or an empty range. */
  readonly isLeftOut?: boolean;
}

/** One copy of an unfolded array, as a box whose pins face their wires. */
export interface Tile {
  readonly width: number;
  readonly height: number;
  /** `name` is the port's, as in `out[1]`, and `pin` that of the pin which stands for it when the array is folded. */
  readonly ports: readonly (Terminal & { readonly name: string; readonly pin: string; readonly isInput: boolean })[];
}

/** A pin at which several wires meet. Each has a tap of its own on a bar there. */
export interface SharedPin {
  readonly pin: string;
  readonly wires: number;
  /** The width of the longest text that says what one of them picks. */
  readonly widestPick: number;
}

export interface NodeLook extends Look<ModelNode> {
  readonly pins: readonly Pin[];
  readonly tile?: Tile;
  readonly shared?: readonly SharedPin[];
}

export interface WireLook extends Look<Channel> {
  /** For a bus: how many copies it has, as far as that is known. */
  readonly bus?: { readonly count?: number };
  /** For a branch of a bus: the suffixes of the copies that take it. */
  readonly share?: readonly string[];
  /** For a whole bundle. */
  readonly members?: readonly Member[];
  /** What the two ends pick, such as `[k+1]` or `:flit`. Empty where that goes without saying. */
  readonly picks?: readonly [from: string, to: string];
  /** Its place among the wires at each of its pins. */
  readonly taps?: readonly [from: number, to: number];
  /** For a wire back to its own node: how many such wires run inside it. */
  readonly loop?: number;
}

export interface ShownNode extends ModelNode {
  readonly look?: NodeLook;
}

export interface ShownChannel extends Channel {
  readonly look?: WireLook;
}

export type ShownItem = ShownNode | ShownChannel;

/** What an unfolded array pushes aside: all that lies beyond a point on an axis moves on by so much. */
export interface Room {
  readonly beyond: Point;
  readonly by: Point;
}

export interface ShownModule extends Module {
  readonly nodes: readonly ShownNode[];
  readonly channels: readonly ShownChannel[];
  readonly rooms?: readonly Room[];
}

/** The name in the document, which is the one that a selection holds. */
export function drawnName({ name, look }: ShownItem): string {
  return look?.drawn.name ?? name;
}

/** What users call a wire. A branch has its wire's name, and one copy has its indices too. */
export function wireTitle(channel: ShownChannel): string {
  return unmarked(drawnName(channel)) + (channel.look?.copy?.suffix ?? '');
}

/** The copy whose values an item shows, when those indices are chosen. */
export function copyShown({ look }: ShownItem, scope: Params, chosen: Params): ChosenCopy | undefined {
  if (!look) return undefined;
  return look.copy ? { ...look.copy, isExact: true } : chosenCopy(look.drawn, scope, chosen);
}

/** That copy's name in a snapshot. */
export function nameShown(item: ShownItem, scope: Params, chosen: Params): string {
  const copy = copyShown(item, scope, chosen);
  return item.look && copy ? nameOfCopy(item.look.drawn, copy) : item.name;
}

/** The channels whose values a wire shows: one for each member of a bundle, and none if it lacks the chosen copy. */
export function channelsShown(channel: ShownChannel, scope: Params, chosen: Params): string[] {
  const copy = copyShown(channel, scope, chosen);
  if (!channel.look || !copy) return [channel.name];
  if (!copy.isExact || channel.look.isLeftOut) return [];
  if (channel.look.share?.includes(copy.suffix) === false) return [];
  const name = nameOfCopy(channel.look.drawn, copy);
  return channel.look.members?.map((member) => `${name}:${member.name}`) ?? [name];
}

/** The channels of all the copies and members that a wire stands for. None if they are too many to list. */
export function channelsBehind({ name, look }: ShownChannel, scope: Params): string[] {
  if (!look) return [name];
  const { drawn, copy, share, members } = look;
  const suffixes = copy ? [copy.suffix] : (share ?? listCopies(drawn, scope)?.map(({ suffix }) => suffix) ?? []);
  const copies = suffixes.map((suffix) => nameOfCopy(drawn, { suffix }));
  return members ? copies.flatMap((own) => members.map((member) => `${own}:${member.name}`)) : copies;
}

/** Where a point of the document lies on the sheet. */
export function withRoom(point: Point, rooms: readonly Room[] = []): Point {
  const moved = (axis: 0 | 1): number =>
    rooms.reduce((sum, { beyond, by }) => (point[axis] > beyond[axis] ? sum + by[axis] : sum), point[axis]);
  return [moved(0), moved(1)];
}

/** The other way round. A point in the room that an array has taken goes to the array's edge. */
export function withoutRoom(point: Point, rooms: readonly Room[] = []): Point {
  const moved = (axis: 0 | 1): number =>
    rooms
      .toSorted((a, b) => a.beyond[axis] - b.beyond[axis])
      .reduce(
        (value, { beyond, by }) => (value > beyond[axis] ? Math.max(beyond[axis], value - by[axis]) : value),
        point[axis],
      );
  return [moved(0), moved(1)];
}
