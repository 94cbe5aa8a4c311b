// Joins the channels that run member by member between two bundle ports into one wire of the whole bundle.
import { writeEnd, writeReference } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import { appendTo } from '../../model/maps';
import type { BundleMember, Channel, Model, Module } from '../../model/model';
import { freshName } from '../../model/names';
import { moduleNamed, namesOf, patch, revise, withModule } from '../change';
import { namesInText, substituteInText } from '../formulas';
import { indicesOf, readRanges, writeRanges } from '../ranges';
import { changeLastSteps, portAtEnd, writeMember, type PortAtEnd } from './bundleEnds';
import { splitNames } from './stems';

/** A channel that connects all copies of one member, each to its like. */
interface Strand {
  readonly channel: Channel;
  readonly member: BundleMember;
  /** Those of the channel's indices that count the member's copies, in the member's order. */
  readonly memberIndices: readonly string[];
  /** What the whole bundle's wire would have. */
  readonly wire: Pick<Channel, 'from' | 'to' | 'for' | 'if'>;
}

const squeezed = (text = ''): string => text.replace(/\s/g, '');

/** Joins only wires with an end at a port that `isAimedAt`. */
export function joinWires(model: Model, isAimedAt: (found: PortAtEnd) => boolean): Model {
  return model.modules.reduce((result, { name }) => {
    const host = moduleNamed(result, name);
    const parallel = new Map<string, Strand[]>();
    for (const channel of host.channels) {
      const from = portAtEnd(result, host, channel.from);
      const to = portAtEnd(result, host, channel.to);
      const strand = from && to && (isAimedAt(from) || isAimedAt(to)) && strandOf(result, channel, from, to);
      if (strand) appendTo(parallel, squeezed(JSON.stringify([from.port.bundle, strand.wire])), strand);
    }
    return [...parallel.values()].reduce((joined, strands) => joinStrands(joined, name, strands), result);
  }, model);
}

function strandOf({ bundles = {} }: Model, channel: Channel, from: PortAtEnd, to: PortAtEnd): Strand | undefined {
  const { bundle } = from.port;
  const picked = from.end.member;
  if (typeof bundle !== 'string' || bundle !== to.port.bundle || !picked || !to.end.member) return undefined;
  if (squeezed(writeReference(picked)) !== squeezed(writeReference(to.end.member))) return undefined;
  const member = bundles[bundle]?.find(({ name }) => name === picked.name);
  const memberIndices = picked.subscripts.map((subscript) => subscript.trim());
  if (!member || !countsAlike(channel, member, memberIndices)) return undefined;

  const [sender, receiver] = member.reverse ? [to, from] : [from, to];
  const sends = ({ port, isInside }: PortAtEnd): boolean => (port.kind === 'input') === isInside;
  if (!sends(sender) || sends(receiver)) return undefined;

  const outerRanges = (readRanges(channel) ?? []).filter(({ index }) => !memberIndices.includes(index));
  const condition = member.if ? undefined : channel.if;
  const outerTexts = [
    ...outerRanges.flatMap(({ first, last }) => [first, last]),
    ...[from, to].flatMap(({ end }) => [...end.node.subscripts, ...end.port.subscripts]),
    condition ?? '',
  ];
  if (outerTexts.flatMap(namesInText).some((name) => memberIndices.includes(name))) return undefined;
  const whole = ({ end }: PortAtEnd): string => writeEnd({ ...end, member: undefined });
  const wire = { from: whole(sender), to: whole(receiver), for: writeRanges(outerRanges), if: condition };
  return { channel, member, memberIndices, wire };
}

/** Whether those indices of the channel have the member's ranges and its condition, whatever they are called. */
function countsAlike(channel: Channel, member: BundleMember, indices: readonly string[]): boolean {
  const wanted = readRanges(member);
  if (wanted?.length !== indices.length || new Set(indices).size < indices.length) return false;
  const renamed = (text: string): string =>
    squeezed(substituteInText(text, (name) => indices[indicesOf(member).indexOf(name)]));
  const hasRanges = wanted.every(({ first, last }, k) => {
    const own = readRanges(channel)?.find(({ index }) => index === indices[k]);
    return own && squeezed(own.first) === renamed(first) && squeezed(own.last) === renamed(last);
  });
  return hasRanges && (!member.if || renamed(member.if) === squeezed(channel.if));
}

/** A wire's assertions hold for each of its forward members, so they must be those that all of these have. */
function keepsAssertions(strands: readonly Strand[], lead: Strand): boolean {
  return strands.every(({ channel: { assert = [] }, member, memberIndices }) => {
    if (member.reverse) return assert.length === 0;
    const isCommon = JSON.stringify(assert) === JSON.stringify(lead.channel.assert ?? []);
    return isCommon && (assert.length === 0 || memberIndices.length === 0);
  });
}

/** In a module with a parameter that hides a constant, the same text may count something else. */
function readsOnlyConstants({ params = {} }: Module, members: readonly BundleMember[]): boolean {
  return members
    .flatMap((member) => [member.for ?? '', member.if ?? ''])
    .flatMap(namesInText)
    .every((name) => !Object.hasOwn(params, name));
}

function joinStrands(model: Model, module: string, strands: readonly Strand[]): Model {
  const host = moduleNamed(model, module);
  const lead = strands.find(({ member }) => !member.reverse) ?? strands[0];
  const members = model.bundles?.[String(portAtEnd(model, host, lead.wire.from)?.port.bundle)] ?? [];
  const isComplete =
    strands.length === members.length && new Set(strands.map(({ member }) => member)).size === members.length;
  if (!isComplete || !keepsAssertions(strands, lead) || !readsOnlyConstants(host, members)) return model;

  const joined = new Map(strands.map((strand) => [strand.channel, strand]));
  const others = namesOf(host.channels.filter((channel) => !joined.has(channel)));
  const stems = splitNames(strands.map(({ channel }) => unmarked(channel.name)));
  const name = freshName(stems?.shared ?? lead.channel.name, others);
  const wire = patch(lead.channel, { name, ...lead.wire, via: lead.member.reverse ? undefined : lead.channel.via });
  const channels = revise(host.channels, (channel) => {
    if (channel === lead.channel) return wire;
    return joined.has(channel) ? undefined : channel;
  });
  const redrawn = withModule(model, module, () => ({ channels }));
  return changeLastSteps(model, redrawn, (step) => {
    const isHere = step.module === host && step.kind === 'channel';
    const strand = isHere ? strands.find(({ channel }) => channel.name === step.name) : undefined;
    if (!strand) return undefined;
    const valueOf = (index: string): number => step.indices[indicesOf(strand.channel).indexOf(index)];
    const member = writeMember(strand.member.name, strand.memberIndices.map(valueOf));
    return { name, indices: indicesOf(wire).map(valueOf), member };
  });
}
