// The probe that two selected channels most likely ask for.
import { wholeBundleOf } from '../../drawing/shown';
import { writeReference } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import { appendTo } from '../../model/maps';
import type { Channel, Model, Module, Probe } from '../../model/model';
import type { PacketType } from '../../packets/type';
import { allOf, sameBounds } from '../arrays/algebra';
import { channelNamed, patch } from '../change';
import { nodeAt } from '../ends';
import { substituteInText } from '../formulas';
import { indicesOf, readRanges } from '../ranges';

/** The fewest nodes on a way from one channel to the other. */
function distance(model: Model, module: Module, from: Channel, to: Channel): number {
  const next = new Map<string, string[]>();
  for (const channel of module.channels)
    appendTo(next, nodeAt(model, module, channel.from), nodeAt(model, module, channel.to));
  const steps = new Map([[nodeAt(model, module, from.to), 0]]);
  for (const [node, count] of steps) {
    for (const other of next.get(node) ?? []) if (!steps.has(other)) steps.set(other, count + 1);
  }
  return steps.get(nodeAt(model, module, to.from)) ?? Infinity;
}

/** The subscripts of a channel's first copy. */
function firstCopy(channel: Channel): string[] {
  const values = new Map<string, string>();
  for (const { index, first } of readRanges(channel) ?? [])
    values.set(
      index,
      substituteInText(first, (name) => values.get(name)),
    );
  return [...values.values()];
}

/**
 * The start is the channel that packets pass first, and else the first one given. Arrays of the same size get a probe for
 * each copy. One bundle's wire alone gives a probe from its first member to the first that comes back.
 */
export function probeBetween(model: Model, module: Module, names: readonly string[]): Probe {
  const [first, second = first] = names.map((name) => channelNamed(module, name));
  const isBackwards = distance(model, module, second, first) < distance(model, module, first, second);
  const [start, end] = isBackwards ? [second, first] : [first, second];
  const [starts, ends] = [start, end].map((channel) => readRanges(channel) ?? []);
  const isInStep = starts.length === ends.length && starts.every((range, k) => sameBounds(range, ends[k]));

  const [opening = [], closing = []] = [start, end].map(({ name }) => wholeBundleOf(model, module, 'channel', name));
  const opener = opening.find(({ reverse }) => !reverse) ?? opening.at(0);
  const answer = closing.find(({ name, reverse }) => (start === end ? reverse : name === opener?.name));
  const pathOf = (channel: Channel, member?: { name: string }): string => {
    const subscripts = isInStep ? indicesOf(start) : firstCopy(channel);
    const copy = writeReference({ name: unmarked(channel.name), subscripts });
    return member ? `${copy}:${member.name}` : copy;
  };
  const probe = { name: 'probe', start: pathOf(start, opener), end: pathOf(end, answer ?? closing.at(-1)) };
  if (!isInStep) return probe;
  const endIsThere = end.if && substituteInText(end.if, (name) => indicesOf(start)[indicesOf(end).indexOf(name)]);
  return patch<Probe>(probe, {
    for: start.for,
    if: endIsThere === start.if ? start.if : allOf([start.if, endIsThere]),
  });
}

/** The likeliest first. */
const KEY_NAMES = [
  /^(a[rw])?id$/i,
  /(^|_)(id|tag|tid|txn|seq)$|[a-z](Id|ID|Tag)$/,
  /^(src|source|thread)$/i,
  /^(addr|address)$/i,
];

/** A field of both channels whose name says that it tells transactions apart. */
export function likelyKey(start: PacketType | undefined, end: PacketType | undefined): string | undefined {
  const [atStart, atEnd] = [start, end].map((type) =>
    (type?.fields ?? []).filter(({ optional }) => !optional).map(({ name }) => name),
  );
  const shared = atStart.filter((name) => atEnd.includes(name));
  return KEY_NAMES.flatMap((pattern) => shared.filter((name) => pattern.test(name))).at(0);
}
