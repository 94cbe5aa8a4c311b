// Which channels a verdict on deadlock is about.
import { channelPath, listed } from '../../analysis/typedDesign';
import { isHidden } from '../../compile/channelEnds';
import { channelsNamed } from '../../compile/copies';
import { isDrawnEnd, senderOf, type Network, type NetworkNode } from '../../compile/network';
import { plural } from '../../model/names';
import { hasTrait } from '../../primitives/nodes';

export interface Watched {
  readonly channels: readonly number[];
  /** The rest, without the outputs of patient sources. */
  readonly others: readonly number[];
  /** As in `the outputs of 2 sources`. */
  readonly description: string;
  /** Whether the user has named them, and left out a channel that is watched by default. */
  readonly narrowed: boolean;
}

/** The channels whose death is a deadlock: those named, or else the default of the model's definition. */
export function watchedChannels(
  network: Network,
  paths: readonly string[] = [],
  watch: 'sources' | 'all' = 'sources',
): Watched {
  const sources = network.nodes.filter((node) => isDrawnEnd(node, 'source'));
  const isPatient = (source: NetworkNode): boolean => hasTrait(source, 'patient');
  const patient = new Set(sources.filter(isPatient).flatMap(({ outputs }) => outputs));
  const eligible = [...network.channels.keys()].filter(
    (channel) => !patient.has(channel) && !senderOf(network, channel)?.isTieOff && !isHidden(network, channel),
  );
  const senders = watch === 'all' ? [] : sources.filter((source) => !isPatient(source));
  const byDefault = senders.length > 0 ? senders.flatMap(({ outputs }) => outputs) : eligible;
  const named = paths.flatMap((path) => channelsNamed(network, path)).map(([, channel]) => channel);
  const chosen = new Set(named.length > 0 ? named : byDefault);
  const channels = [...chosen];
  const narrowed = byDefault.some((channel) => !chosen.has(channel));

  let description = `all channels${patient.size > 0 ? " but the patient sources' outputs" : ''}`;
  if (named.length > 0) {
    const names = listed(channels.map((channel) => channelPath(network, channel)));
    description = narrowed ? `only ${names}` : names;
  } else if (senders.length > 0) {
    const names = listed(senders.map(({ path, outputs }) => `${channelPath(network, outputs[0])} from ${path}`));
    description = `the output${senders.length > 1 ? 's' : ''} of ${plural(senders.length, 'source')} (${names})`;
  }
  return { channels, others: eligible.filter((channel) => !chosen.has(channel)), description, narrowed };
}
