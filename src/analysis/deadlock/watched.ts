import type { Network } from '../../compile/network';
import { lookUp, plural } from '../../model/names';
import { channelPath, listed } from '../subject';

export interface Watched {
  readonly channels: readonly number[];
  /** The rest, without the outputs of patient sources. */
  readonly others: readonly number[];
  /** As in `the outputs of 2 sources`. */
  readonly description: string;
}

/** The channels whose death is a deadlock: those named, or else the default of the model's definition. */
export function watchedChannels(network: Network, paths: readonly string[] = []): Watched {
  const sources = network.nodes.filter(({ primitive }) => primitive.boundary === 'source');
  const outputs = (patient: boolean): number[] =>
    sources
      .filter(({ config }) => ((config as { patient?: boolean }).patient === true) === patient)
      .flatMap((node) => node.outputs);
  const patient = new Set(outputs(true));
  const eligible = [...network.channels.keys()].filter((channel) => !patient.has(channel));
  const named = paths.map((path) => lookUp('channel', path, network.channelsByPath));
  const chosen = new Set([named, outputs(false)].find((list) => list.length > 0) ?? eligible);
  const channels = [...chosen];
  const names = listed(channels.map((channel) => channelPath(network, channel)));
  let description = `all channels${patient.size > 0 ? " but the patient sources' outputs" : ''}`;
  if (named.length > 0) description = names;
  else if (outputs(false).length > 0)
    description = `the output${channels.length > 1 ? 's' : ''} of ${plural(channels.length, 'source')} (${names})`;
  return { channels, others: eligible.filter((channel) => !chosen.has(channel)), description };
}
