// What a channel is called in lists. A name such as c7 is not on the sheet, so its ends stand in its place.
import { parseEnd, writeReference, type Reference } from '../elaborate/ends';
import { bindCount, type Params } from '../expr/bind';
import { appendTo, getOrCreate } from '../model/maps';
import type { Channel, Model } from '../model/model';
import { indexNamesOf, instanceAtPath, unlessFaulty, type Site } from './copies';
import { isAutomaticName, nodesAtEnds } from './sheet';

/** The instance, the drawn name, the indices of a copy or `[*]` for all, and a bundle's member. */
const PATH = /^(?:(.*)\.)?([^.[:]+)((?:\[(?:-?\d+|\*)\])*)(?::([^.]+))?$/;

interface Index {
  readonly byName: ReadonlyMap<string, Channel>;
  /** By the two nodes that they join. */
  readonly byEnds: ReadonlyMap<string, readonly Channel[]>;
}

const indexes = new WeakMap<readonly Channel[], Index>();
const sites = new WeakMap<Model, Map<string, Site | undefined>>();

const endsKey = (channel: Channel): string => nodesAtEnds(channel).join(' ');

function indexOf(channels: readonly Channel[]): Index {
  return getOrCreate(indexes, channels, () => {
    const byEnds = new Map<string, Channel[]>();
    for (const channel of channels) appendTo(byEnds, endsKey(channel), channel);
    return { byName: new Map(channels.map((channel) => [channel.name, channel])), byEnds };
  });
}

/** With its subscripts worked out, where they can be. */
function copyOf({ name, subscripts }: Reference, scope: Params): string {
  const values = subscripts.map((text) => String(unlessFaulty(() => bindCount(text, scope)) ?? text));
  return writeReference({ name, subscripts: values });
}

/** The path itself, unless its name is automatic. Then `src → q`, or `P: src → q` inside the instance P. */
export function channelTitle(model: Model, path: string, { withInstance = true } = {}): string {
  const [, instance = '', name = '', suffix = '', member = ''] = PATH.exec(path) ?? [];
  if (!isAutomaticName(name)) return path;
  const known = getOrCreate(sites, model, () => new Map<string, Site | undefined>());
  const site = getOrCreate(known, instance, () => instanceAtPath(model, instance));
  const index = site && indexOf(site.module.channels);
  const channel = index?.byName.get(name);
  if (!site || !index || !channel) return path;

  const scope = new Map(site.scope);
  const values = suffix.match(/-?\d+/g) ?? [];
  for (const [k, each] of indexNamesOf(channel).slice(0, values.length).entries()) scope.set(each, BigInt(values[k]));
  // Only the ports tell apart two channels between the same nodes, or the copies of an array between two single ones.
  const hasTwin = (index.byEnds.get(endsKey(channel))?.length ?? 0) > 1;
  const ends = [channel.from, channel.to].map((text) => {
    const end = parseEnd(model, site.module, text);
    if (!end) return text;
    const node = copyOf(end.node, scope);
    const port = hasTwin || (suffix !== '' && end.port.subscripts.length > 0) ? `.${copyOf(end.port, scope)}` : '';
    return node + port + (end.member ? `:${copyOf(end.member, scope)}` : '');
  });
  const place = withInstance && instance !== '' ? `${instance}: ` : '';
  return place + ends.join(' → ') + (member && ` (${member})`);
}
