// Changes to a module's wiring. Those that touch one another, such as a queue and its two channels, stay or go together.
import { appendTo } from '../../model/maps';
import type { Channel, Module } from '../../model/model';
import type { Difference, Path } from './tree';
import { listed } from './words';

/** One module: as it was generated, as the user has it, and as it is generated now. */
export interface Versions<T> {
  readonly base: T;
  readonly edited: T;
  readonly fresh: T;
}

const CHANNEL_WIRING = ['from', 'to', 'for', 'if'];

export function isWiring({ path }: Difference): boolean {
  const [, , list, , property] = path;
  if (path[0] !== 'modules') return false;
  if (path.length === 4) return list === 'nodes' || list === 'channels';
  return list === 'channels' && CHANNEL_WIRING.includes(property);
}

const nodeAt = (end: string): string => end.replace(/[[.].*/s, '');
const nameIn = (path: Path): string => path[3];
const isOfNode = ({ path }: Difference): boolean => path[2] === 'nodes';
const endsOf = (channel?: Channel): string[] => (channel ? [channel.from, channel.to] : []);
const wiringOf = (channel?: Channel): string => JSON.stringify([endsOf(channel), channel?.for, channel?.if]);

export class Wiring {
  private readonly channels: Versions<Map<string, Channel>>;
  private readonly freshNodes: ReadonlySet<string>;
  /** The channels that are new, or that the new settings lead elsewhere. */
  private readonly newChannels: readonly Channel[];

  constructor({ base, edited, fresh }: Versions<Module>) {
    const byName = ({ channels }: Module): Map<string, Channel> => new Map(channels.map((own) => [own.name, own]));
    this.channels = { base: byName(base), edited: byName(edited), fresh: byName(fresh) };
    this.freshNodes = new Set(fresh.nodes.map(({ name }) => name));
    this.newChannels = fresh.channels.filter((own) => wiringOf(own) !== wiringOf(this.channels.base.get(own.name)));
  }

  /** Two differences belong together if they share a channel, a port, or a node that comes or goes. */
  groupsOf(differences: readonly Difference[]): Difference[][] {
    const nodes = new Set(differences.filter(isOfNode).map(({ path }) => nameIn(path)));
    const keysOf = (difference: Difference): string[] => {
      const name = nameIn(difference.path);
      if (isOfNode(difference)) return [`node ${name}`];
      const ends = [...endsOf(this.channels.base.get(name)), ...endsOf(this.channels.edited.get(name))];
      return [`channel ${name}`, ...ends.map((end) => (nodes.has(nodeAt(end)) ? `node ${nodeAt(end)}` : `end ${end}`))];
    };
    const sharing = new Map<string, Difference[]>();
    for (const difference of differences) for (const key of keysOf(difference)) appendTo(sharing, key, difference);
    const grouped = new Set<Difference>();
    return differences.flatMap((first) => {
      if (grouped.has(first)) return [];
      const group = new Set([first]);
      for (const member of group) {
        grouped.add(member);
        for (const other of keysOf(member).flatMap((key) => sharing.get(key) ?? [])) group.add(other);
      }
      return [[...group]];
    });
  }

  /** Why the new module has no place for a group. */
  obstacleTo(group: readonly Difference[]): string | undefined {
    const names = (differences: Difference[]): Set<string> => new Set(differences.map(({ path }) => nameIn(path)));
    const added = names(group.filter((own) => isOfNode(own) && own.after !== undefined));
    const removed = names(group.filter((own) => isOfNode(own) && own.after === undefined));
    const channels = names(group.filter((own) => !isOfNode(own)));
    const others = this.newChannels.filter(({ name }) => !channels.has(name));
    for (const name of channels) {
      const base = this.channels.base.get(name);
      const edited = this.channels.edited.get(name);
      const fresh = this.channels.fresh.get(name);
      if (wiringOf(fresh) === wiringOf(edited)) continue;
      if (base && !fresh) return `The channel ${name} is gone.`;
      if (wiringOf(fresh) !== wiringOf(base)) return `The new settings wire ${name} differently too.`;
      for (const end of endsOf(edited)) {
        if (!this.freshNodes.has(nodeAt(end)) && !added.has(nodeAt(end))) return `The node ${nodeAt(end)} is gone.`;
        const rival = others.find((other) => endsOf(other).includes(end));
        if (rival) return `The new channel ${rival.name} needs the port ${end}.`;
      }
    }
    const needy = others.find((other) => endsOf(other).some((end) => removed.has(nodeAt(end))));
    return needy && `The new channel ${needy.name} needs a node that you removed.`;
  }
}

/** Such as "added node q and channel c1; rewired channel east0_0". */
export function describeWiring(group: readonly Difference[]): string {
  const verbOf = ({ path, before, after }: Difference): string => {
    if (path.length > 4) return 'rewired';
    if (before === undefined) return 'added';
    return after === undefined ? 'removed' : 'replaced';
  };
  const clauses = ['added', 'replaced', 'removed', 'rewired'].flatMap((verb) => {
    const parts = ['node', 'channel'].flatMap((noun) => {
      const own = group.filter((difference) => verbOf(difference) === verb && difference.path[2] === `${noun}s`);
      const names = [...new Set(own.map(({ path }) => nameIn(path)))];
      return names.length > 0 ? `${noun}${names.length > 1 ? 's' : ''} ${listed(names)}` : [];
    });
    return parts.length > 0 ? `${verb} ${parts.join(' and ')}` : [];
  });
  return clauses.join('; ');
}
