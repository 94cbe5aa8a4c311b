// Joins drawn channels into the network's channels. A segment is one drawn channel in one instance, or an open port.
// Segments that meet at the port of an instance are one channel.
import { Partition } from '../graph/partition';
import { getOrCreate } from '../model/maps';
import type { NetworkChannel } from './network';
import { pathOf, type Place } from './problems';

export interface JoinedSegments {
  /** Their ends are still to be filled in. */
  readonly channels: readonly NetworkChannel[];
  readonly channelsByPath: ReadonlyMap<string, number>;
  /** The channel's index, by segment. */
  readonly channelOf: readonly number[];
}

export class Segments {
  private readonly places: (Place | undefined)[] = [];
  private readonly joined = new Partition<number>();

  /** Gives the new segment's number. That of an open port has no place. */
  add(place?: Place): number {
    this.places.push(place);
    return this.places.length - 1;
  }

  join(outer: number, inner: number): void {
    this.joined.unite(outer, inner);
  }

  /** Channels are numbered in the order of their first segments. */
  finish(): JoinedSegments {
    const channels: NetworkChannel[] = [];
    const channelsByPath = new Map<string, number>();
    const channelOf: number[] = [];
    const channelOfLeader = new Map<number, number>();
    for (const [segment, place] of this.places.entries()) {
      const index = getOrCreate(channelOfLeader, this.joined.leader(segment), () => channels.length);
      channels[index] ??= { places: [] };
      channelOf.push(index);
      if (!place) continue;
      channels[index].places.push(place);
      if (place.channel !== undefined) channelsByPath.set(pathOf(place), index);
    }
    return { channels, channelsByPath, channelOf };
  }
}
