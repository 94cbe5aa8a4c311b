// Unfolds arrays of instances in place: each copy becomes a node, and each copy of a wire at them a wire.
import { isArray } from '../elaborate/repeat';
import type { Params } from '../expr/bind';
import { isInstance, parsePort, type Model, type ModelNode, type Module } from '../model/model';
import { grouped } from '../model/names';
import { countCopies } from './copies';
import { positionOf } from './figure';
import { layOutGrid, type Family } from './grid';
import { withRoom, type Room, type ShownChannel, type ShownModule, type ShownNode } from './looks';
import { pinAt, pinKey, pinsOf } from './pins';
import { plus } from './plane';
import { copiesOfWire, namesakesOf, pickOf, portOf, type CopyEnd, type CopyWire } from './wireCopies';

const MAX_UNFOLDED_COPIES = 256;
const MAX_UNFOLDED_WIRES = 2000;

/** Why a node cannot be unfolded in the instance with that scope, or undefined if it can. */
export function unfoldingRefusal(model: Model, module: Module, node: ModelNode, scope: Params): string | undefined {
  if (!isInstance(node) || !isArray(node)) return 'Only an array of instances can be unfolded.';
  const family = namesakesOf(module, node);
  const copies = copiesIn(family, scope);
  if (!copies) return 'This array has no copies to show.';
  if (copies > MAX_UNFOLDED_COPIES)
    return `This array has ${grouped(copies)} copies, and at most ${MAX_UNFOLDED_COPIES} can be unfolded.`;
  const wires = module.channels
    .filter(({ from, to }) => [from, to].some((end) => family.some((own) => own === pinAt(model, module, end)?.node)))
    .reduce((sum, channel) => sum + (countCopies(channel, scope) ?? 0), 0);
  if (wires > MAX_UNFOLDED_WIRES)
    return `This array has ${grouped(wires)} wires, and at most ${grouped(MAX_UNFOLDED_WIRES)} can be unfolded.`;
  return undefined;
}

function copiesIn(family: Family, scope: Params): number {
  return family.reduce((sum, node) => sum + (countCopies(node, scope) ?? 0), 0);
}

/** `folded` is the projection of `module`. */
export function withArraysUnfolded(model: Model, folded: ShownModule, module: Module, scope: Params): ShownModule {
  if (!module.nodes.some(({ unfolded }) => unfolded)) return folded;
  const families = module.nodes.filter(isArray).flatMap((node) => {
    const family = namesakesOf(module, node);
    return family[0] === node ? [family] : [];
  });
  const hosts = families.filter(
    (family) =>
      family.every(isInstance) &&
      family.some(({ unfolded }) => unfolded) &&
      !unfoldingRefusal(model, module, family[0], scope),
  );
  if (hosts.length === 0) return folded;
  const hostNames = new Set(hosts.flat().map(({ name }) => name));
  const wiresByChannel = new Map(
    folded.channels
      .filter((channel) => nodesOf(channel).some((name) => hostNames.has(name)))
      .map((channel) => [channel, copiesOfWire(model, module, channel, scope)]),
  );
  const wires = [...wiresByChannel.values()].flat();

  const copiesByNode = new Map<string, readonly ShownNode[]>();
  const grids = hosts.map((host) => {
    const companions = families.filter((family) => isCompanion(family, host));
    return { host, ...layOutGrid(model, host, companions, wires, scope) };
  });
  const rooms = grids.map(({ room }) => room);
  for (const { host, copies } of grids) {
    const origin = withRoom(positionOf(host[0]), rooms);
    for (const [name, own] of copies)
      copiesByNode.set(
        name,
        own.map((copy) => ({ ...copy, at: plus(origin, positionOf(copy)) })),
      );
  }

  const drawnCopies = new Set([...copiesByNode.values()].flat().map(({ name }) => name));
  const endText = (end: CopyEnd): string | undefined => {
    const { pinned, suffix } = end;
    const { node, pin } = pinned;
    if (!copiesByNode.has(node.name)) return pinKey(pinned);
    if (!drawnCopies.has(node.name + suffix)) return undefined;
    return `${node.name}${suffix}.${isInstance(node) ? portOf(end) : pin.name}`;
  };
  const shownWire = ({ channel, copy, from, to }: CopyWire): ShownChannel[] => {
    const start = endText(from);
    const end = endText(to);
    if (start === undefined || end === undefined || !channel.look) return [];
    const pickAt = (own: CopyEnd): string => (copiesByNode.has(own.pinned.node.name) ? '' : pickOf(own));
    const look = { ...channel.look, copy, bus: undefined, picks: [pickAt(from), pickAt(to)] as const };
    // A card for each copy of a bundle would hide the grid.
    const unfolded = channel.unfolded && !isArray(channel);
    return [{ ...channel, name: channel.name + copy.suffix, from: start, to: end, via: undefined, unfolded, look }];
  };

  return {
    ...folded,
    rooms,
    nodes: folded.nodes.flatMap((node) => copiesByNode.get(node.name) ?? movedNode(model, node, rooms)),
    channels: folded.channels.flatMap(
      (channel) => wiresByChannel.get(channel)?.flatMap(shownWire) ?? movedChannel(channel, rooms),
    ),
    notes: folded.notes?.map((note) => ({ ...note, at: withRoom(note.at, rooms) })),
    frames: folded.frames?.map((frame) => {
      const at = withRoom(frame.at, rooms);
      const [right, bottom] = withRoom(plus(frame.at, frame.size), rooms);
      return { ...frame, at, size: [right - at[0], bottom - at[1]] };
    }),
  };

  /** An array that hangs on the host copy for copy, and on nothing else, as cores do on routers. It unfolds with it. */
  function isCompanion(family: Family, host: Family): boolean {
    if (hostNames.has(family[0].name)) return false;
    if (
      !family.every(isInstance) &&
      family.some((node) => isInstance(node) || pinsOf(model, module, node).length !== 1)
    )
      return false;
    const meets = (channel: ShownChannel, nodes: Family): boolean =>
      nodes.some(({ name }) => nodesOf(channel).includes(name));
    const channels = folded.channels.filter((channel) => meets(channel, family));
    const own = channels.flatMap((channel) => wiresByChannel.get(channel) ?? []);
    return (
      channels.every((channel) => meets(channel, host)) &&
      own.every(({ from, to }) => from.suffix === to.suffix) &&
      own.length > 0 &&
      new Set(own.map(({ from }) => from.suffix)).size === copiesIn(family, scope)
    );
  }
}

function nodesOf({ from, to }: ShownChannel): string[] {
  return [parsePort(from).node, parsePort(to).node];
}

function movedNode(model: Model, node: ShownNode, rooms: readonly Room[]): ShownNode {
  const look = node.look ?? { drawn: node, pins: pinsOf(model, undefined, node) };
  return { ...node, at: withRoom(positionOf(node), rooms), look };
}

function movedChannel(channel: ShownChannel, rooms: readonly Room[]): ShownChannel {
  if (!channel.via) return channel;
  return {
    ...channel,
    via: channel.via.map((bend) => withRoom(bend, rooms)),
    look: channel.look ?? { drawn: channel },
  };
}
