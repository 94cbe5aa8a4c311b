// Paths that stand for several channels: an array's or a bundle's name, with as many of its indices as one likes.
import type { Source } from '../elaborate/expansion';
import type { Params } from '../expr/bind';
import { InputError } from '../model/errors';
import { joinPath } from '../model/model';
import { grouped, lookUp } from '../model/names';
import type { Instance, Network } from './network';

export type NamedChannel = [path: string, channel: number];

/** The channel of that path, or else all the copies and members that it stands for. Empty if there is none. */
export function findChannels({ top, channelsByPath }: Network, path: string): NamedChannel[] {
  const exact = channelsByPath.get(path);
  if (exact !== undefined) return [[path, exact]];
  const names = path.split('.');
  const wanted = names[names.length - 1];
  const instances = names.slice(0, -1).reduce((outer, name) => outer.flatMap((each) => innerOf(each, name)), [top]);
  return instances.flatMap(({ path: at, channels, expanded }) =>
    [...channels]
      .filter(([name]) => name === wanted || standsFor(wanted, expanded.channelSources.get(name)))
      .map(([name, channel]): NamedChannel => [joinPath(at, name), channel]),
  );
}

/** As `findChannels`, but a path that names nothing is an error. `what` is its word for a channel. */
export function channelsNamed(network: Network, path: string, what = 'channel'): NamedChannel[] {
  const found = findChannels(network, path);
  return found.length > 0 ? found : [[path, lookUp(what, path, network.channelsByPath)]];
}

/** For a question about one channel. */
export function oneChannelNamed(network: Network, path: string): number {
  const [[first, channel], ...others] = channelsNamed(network, path);
  if (others.length === 0) return channel;
  throw new InputError(`"${path}" stands for ${grouped(others.length + 1)} channels. Name one, such as "${first}".`);
}

function innerOf({ parts, expanded }: Instance, wanted: string): Instance[] {
  const exact = parts.get(wanted);
  if (typeof exact === 'object') return [exact];
  return [...parts].flatMap(([name, part]) =>
    typeof part === 'object' && standsFor(wanted, expanded.nodeSources.get(name)) ? part : [],
  );
}

function standsFor(wanted: string, source?: Source<{ readonly name: string }>): boolean {
  if (!source || !wanted.startsWith(source.drawn.name)) return false;
  const { drawn, indices, member } = source;
  const members = member ? shortenings(`:${member.drawnName}`, member.indices) : [];
  return shortenings(drawn.name, indices).some((whole) => ['', ...members].some((part) => whole + part === wanted));
}

/** As in `r`, `r[2]` and `r[2][0]`. */
function shortenings(name: string, indices: Params): string[] {
  const names = [name];
  for (const value of indices.values()) names.push(`${names[names.length - 1]}[${value}]`);
  return names;
}
