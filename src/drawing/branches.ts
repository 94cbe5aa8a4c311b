// A wire that serves several nodes of one name is drawn as a branch to each.
import { isArray, isConditional } from '../elaborate/repeat';
import type { Params } from '../expr/bind';
import { appendTo } from '../model/maps';
import type { Model, Module } from '../model/model';
import { countCopies } from './copies';
import type { ShownChannel, ShownModule, WireLook } from './looks';
import { pinAt, pinKey, type PinnedEnd } from './pins';
import { copiesOfWire, endsOnNamesakes, pickOf, type CopyWire } from './wireCopies';

/** `shown` is the projection of `module`. The wires of an unfolded array are at their copies already. */
export function withBranches(model: Model, shown: ShownModule, module: Module, scope: Params): ShownModule {
  const channels = shown.channels.flatMap((channel) =>
    channel.look && !channel.look.copy ? branchesOf(model, module, channel, channel.look, scope) : channel,
  );
  return { ...shown, channels };
}

function branchesOf(
  model: Model,
  module: Module,
  channel: ShownChannel,
  look: WireLook,
  scope: Params,
): ShownChannel[] {
  const from = pinAt(model, module, look.drawn.from);
  const to = pinAt(model, module, look.drawn.to);
  if (!from || !to) return [channel];
  const starts = endsOnNamesakes(model, module, from);
  const ends = endsOnNamesakes(model, module, to);
  if (starts.length === 1 && ends.length === 1) return [channel];

  const wires = copiesOfWire(model, module, channel, scope);
  const byPins = new Map<string, CopyWire[]>();
  for (const wire of wires) appendTo(byPins, `${pinKey(wire.from.pinned)} ${pinKey(wire.to.pinned)}`, wire);
  const shares = [...byPins.values()].sort((a, b) => b.length - a.length);
  if (shares.length === 0) return [channel];
  const between = (start: PinnedEnd, end: PinnedEnd, own: WireLook): ShownChannel => ({
    ...channel,
    from: pinKey(start),
    to: pinKey(end),
    look: own,
  });
  const live = shares.map((share) =>
    between(share[0].from.pinned, share[0].to.pinned, shares.length > 1 ? lookOfShare(look, share) : look),
  );

  // A wire without a condition would also serve a node that these constants leave out.
  const isAwaited = ({ node }: PinnedEnd): boolean => !isConditional(look.drawn) && countCopies(node, scope) === 0;
  const [{ from: start, to: end }] = shares[0];
  const idle = { ...look, isLeftOut: true, bus: look.bus && {} };
  const leftOut = [
    ...starts.filter(isAwaited).map((other) => between(other, end.pinned, idle)),
    ...ends.filter(isAwaited).map((other) => between(start.pinned, other, idle)),
  ];
  // The largest has the wire's name and its bends. No item's name has a dot.
  return [...live, ...leftOut].map((branch, k) =>
    k === 0 ? branch : { ...branch, name: `${channel.name}.${k}`, via: undefined, unfolded: undefined },
  );
}

function lookOfShare(look: WireLook, share: readonly CopyWire[]): WireLook {
  if (share.length > 1) return { ...look, bus: { count: share.length }, share: share.map(({ copy }) => copy.suffix) };
  const [{ copy, from, to }] = share;
  const [fromPick, toPick] = [from, to].map((end) => {
    const { node, end: written } = end.pinned;
    const isOnlyCopy = !isArray(node) || end.portSuffix === '';
    const pick = isOnlyCopy ? pickOf(end) : `${end.suffix}.${written.port.name}${end.portSuffix}`;
    return written.member ? `${pick}:${written.member.name}` : pick;
  });
  return { ...look, bus: undefined, copy, picks: [fromPick, toPick] };
}
