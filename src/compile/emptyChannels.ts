// Warns of channels that no packet can reach.
import { plural } from '../model/names';
import type { PacketType } from '../packets/type';
import { isHidden } from './channelEnds';
import { instanceAt, receiverOf, senderOf, type Network } from './network';
import type { Place, Problems } from './problems';

/** Warns once for each stretch of channels that carry nothing. */
export function warnOfEmptyChannels(network: Network, types: readonly PacketType[], problems: Problems): void {
  const empty = [...network.channels.keys()].filter((channel) => types[channel].empty);
  const starts = empty.filter((channel) => !senderOf(network, channel)?.inputs.some((input) => types[input].empty));
  const unreported = new Set(empty);
  const intended = new Set([...emptyByDesign(network, types), ...assertedEmpty(network)]);
  // An empty loop has no start, so any of its channels stands for it.
  for (const start of [...starts, ...empty]) {
    if (!unreported.has(start)) continue;
    const stretch = new Set([start]);
    for (const channel of stretch) {
      unreported.delete(channel);
      for (const next of receiverOf(network, channel)?.outputs ?? []) if (unreported.has(next)) stretch.add(next);
    }
    const [place] = network.channels[start].places;
    if (intended.has(start)) continue;
    const message = isHidden(network, start)
      ? `No rule can send a packet on the output "${place.port}".`
      : `No packet can reach this channel${describeFollowers(stretch.size - 1)}.`;
    problems.warning('empty-channel', place, message);
  }
}

/**
 * The empty channels that are no mistake, as at a mesh's edge: those before or behind an open port, copies of which
 * some other is in use, and the empty channels that these lead to.
 */
export function emptyByDesign(network: Network, types: readonly PacketType[]): Set<number> {
  const isEmpty = (channel: number): boolean => types[channel].empty;
  const empty = [...network.channels.keys()].filter(isEmpty);
  const intended = new Set(empty.filter((channel) => receiverOf(network, channel)?.isTieOff));
  for (const channel of intended) {
    for (const earlier of senderOf(network, channel)?.inputs.filter(isEmpty) ?? []) intended.add(earlier);
  }

  const copies = empty.filter((channel) => network.channels[channel].places.some((at) => isInArray(network, at)));
  const inUse = copies.length > 0 ? drawnChannelsInUse(network, types) : new Set();
  const hasFellowInUse = (channel: number): boolean =>
    inUse.has(drawnChannel(network, network.channels[channel].places[0]));
  const behind = new Set([
    ...empty.filter((channel) => senderOf(network, channel)?.isTieOff),
    ...copies.filter(hasFellowInUse),
  ]);
  for (const channel of behind) {
    for (const next of receiverOf(network, channel)?.outputs.filter(isEmpty) ?? []) behind.add(next);
  }
  return new Set([...intended, ...behind]);
}

/** The channels with an assertion that no packet meets, which can only mean that none should come. */
function assertedEmpty({ assertions }: Network): number[] {
  return assertions.flatMap((assertion) => {
    if (!('carries' in assertion)) return [];
    const { expr } = assertion.carries;
    return expr.op === 'constant' && expr.value === false ? assertion.channel : [];
  });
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
