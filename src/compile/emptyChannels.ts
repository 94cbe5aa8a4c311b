// Warns of channels that no packet can reach.
import { plural } from '../model/names';
import type { PacketType } from '../packets/type';
import { instanceAt, receiverOf, senderOf, type Network } from './network';
import type { Place, Problems } from './problems';

/** Warns once for each stretch of channels that carry nothing. */
export function warnOfEmptyChannels(network: Network, types: readonly PacketType[], problems: Problems): void {
  const empty = [...network.channels.keys()].filter((channel) => types[channel].empty);
  const starts = empty.filter((channel) => !senderOf(network, channel)?.inputs.some((input) => types[input].empty));
  const unreported = new Set(empty);
  const inUse = empty.length > 0 ? drawnChannelsInUse(network, types) : new Set();
  // An empty loop has no start, so any of its channels stands for it.
  for (const start of [...starts, ...empty]) {
    if (!unreported.has(start)) continue;
    const stretch = new Set([start]);
    for (const channel of stretch) {
      unreported.delete(channel);
      for (const next of receiverOf(network, channel)?.outputs ?? []) if (unreported.has(next)) stretch.add(next);
    }
    const [place] = network.channels[start].places;
    // Some copies of an array go unused by design, as the routers at a mesh's edge show.
    const isBehindOpenPort = senderOf(network, start)?.isTieOff;
    if (isBehindOpenPort || (isInArray(network, place) && inUse.has(drawnChannel(network, place)))) continue;
    const message = `No packet can reach this channel${describeFollowers(stretch.size - 1)}.`;
    problems.warning('empty-channel', place, message);
  }
}

function describeFollowers(count: number): string {
  if (count === 0) return '';
  return count === 1 ? ', nor the next' : `, nor the ${plural(count, 'channel')} after it`;
}

/** Whether the channel is a copy, or lies in an instance that is one. */
function isInArray({ top }: Network, { instance = '', channel = '' }: Place): boolean {
  let current = top;
  for (const name of instance === '' ? [] : instance.split('.')) {
    if (current.expanded.nodeSources.get(name)?.indices.size) return true;
    const part = current.parts.get(name);
    if (typeof part === 'object') current = part;
  }
  const source = current.expanded.channelSources.get(channel);
  return Boolean(source?.indices.size || source?.member?.indices.size);
}

/** The same for all copies. The members of a bundle count apart. */
function drawnChannel(network: Network, { module, instance = '', channel = '', drawn }: Place): string {
  const source = drawn === undefined ? undefined : instanceAt(network, instance)?.expanded.channelSources.get(channel);
  return JSON.stringify([module, drawn ?? channel, source?.member?.drawnName]);
}

function drawnChannelsInUse(network: Network, types: readonly PacketType[]): Set<string> {
  const inUse = network.channels.filter((_, channel) => !types[channel].empty);
  return new Set(inUse.flatMap(({ places }) => places.map((place) => drawnChannel(network, place))));
}
