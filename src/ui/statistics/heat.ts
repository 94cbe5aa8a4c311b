// How hot a wire is drawn.
import type { ShownChannel } from '../../drawing/looks';
import { unmarked } from '../../elaborate/twins';
import { appendTo, getOrCreate } from '../../model/maps';
import type { Counted, Heat } from './statistics';

const wiresOf = new WeakMap<Counted, Map<string, string[]>>();

/** By the name of a wire: the channels of all its copies and members. */
function channelsByWire({ channels }: Counted): Map<string, string[]> {
  const wires = new Map<string, string[]>();
  for (const name of channels.keys()) appendTo(wires, name.replace(/[[:].*/, ''), name);
  return wires;
}

/** That of the hottest channel that it stands for. Beside members with a type, those that run back without one are credits. */
export function heatOf({ name, look }: ShownChannel, counted: Counted, heat: Heat): number | undefined {
  if (!look) return counted.channels.get(name)?.[heat];
  const { drawn, copy, share, members, isLeftOut } = look;
  const wire = unmarked(drawn.name);
  const copies = copy ? [copy.suffix] : share;
  const hasTypes = members?.some(({ type }) => type);
  const carriers = members?.filter(({ type, reverse }) => type ?? !(reverse && hasTypes)).map((member) => member.name);
  const all = getOrCreate(wiresOf, counted, () => channelsByWire(counted)).get(wire);
  let hottest: number | undefined;
  for (const channel of (!isLeftOut && all) || []) {
    const [suffix, member] = channel.slice(wire.length).split(':');
    if (copies?.includes(suffix) === false || carriers?.includes(member) === false) continue;
    hottest = Math.max(hottest ?? 0, counted.channels.get(channel)?.[heat] ?? 0);
  }
  return hottest;
}
