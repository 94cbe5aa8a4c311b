// The channels of an inlined instance. Both sides of each of its ports meet in a junction, and each run of channels
// through junctions becomes one channel.
import type { End } from '../elaborate/ends';
import { unmarked } from '../elaborate/twins';
import { mustGet } from '../model/maps';
import type { BundleMember, Channel } from '../model/model';
import { allOf, truthOf, valueOf } from './arrays/algebra';
import { joinLegs, namesInAssertions, withFreshIndices, type Leg } from './arrays/joining';
import { EditError, patch } from './change';
import { SIDES, subscriptsOf } from './ends';
import { readRanges } from './ranges';

/** The node's name in an end at a junction. No node has it. Its subscripts are those of the instance. */
export const JUNCTION = '';

export interface Strand extends Leg {
  /** The channel as it was drawn, in the host or in the instance's module. */
  readonly drawn: Channel;
  readonly isOuter: boolean;
  /** If it carries a whole bundle: the members. */
  readonly members?: readonly BundleMember[];
  /** If it is one member of a channel that carried a whole bundle. */
  readonly member?: string;
}

export interface Run {
  readonly channel: Channel;
  readonly strands: readonly Strand[];
  /** The strand whose name and indices the channel has. */
  readonly keeper: Strand;
}

const isJunction = (end: End): boolean => end.node.name === JUNCTION;

function junctionsOf(strand: Strand): End[] {
  return SIDES.map((side) => strand[side]).filter(isJunction);
}

/** One strand for each member of a whole bundle. A reverse member runs the other way, and asserts nothing. */
function unbundled(strand: Strand, reserved: readonly string[]): Strand[] {
  return (strand.members ?? []).map((member) => {
    const taken = new Set([...reserved, ...strand.ranges.map(({ index }) => index), ...namesInAssertions(strand)]);
    const channel = { name: '', from: '', to: '', if: member.if };
    const none = { node: { name: '', subscripts: [] }, port: { name: '', subscripts: [] } };
    const own = withFreshIndices({ channel, ranges: readRanges(member) ?? [], from: none, to: none }, taken);
    const picked = { name: member.name, subscripts: own.ranges.map(({ index }) => index) };
    const ends = SIDES.map((side): End => ({ ...strand[side], member: picked }));
    const [from, to] = member.reverse ? ends.toReversed() : ends;
    return {
      ...strand,
      from,
      to,
      members: undefined,
      member: member.name,
      ranges: [...strand.ranges, ...own.ranges],
      covering: [...(strand.covering ?? []), ...picked.subscripts],
      channel: patch(strand.channel, {
        name: `${unmarked(strand.channel.name)}_${member.name}`,
        if: allOf([strand.channel.if, own.channel.if]),
        via: undefined,
        assert: member.reverse ? undefined : strand.channel.assert,
      }),
    };
  });
}

/** Where any channel picks a member of a port, all at that port must go member by member. */
function withPortsOpened(strands: readonly Strand[], reserved: readonly string[]): readonly Strand[] {
  const opened = new Set(strands.flatMap(junctionsOf).flatMap(({ port, member }) => (member ? port.name : [])));
  const mustSplit = (strand: Strand): boolean =>
    strand.members !== undefined && junctionsOf(strand).some(({ port }) => opened.has(port.name));
  if (!strands.some(mustSplit)) return strands;
  return withPortsOpened(
    strands.flatMap((strand) => (mustSplit(strand) ? unbundled(strand, reserved) : strand)),
    reserved,
  );
}

/** Whether some copy of one strand may go on as a copy of the other. */
function continues(strand: Strand, next: Strand): boolean {
  const { to } = strand;
  const { from } = next;
  if (strand.isOuter === next.isOuter || !isJunction(from)) return false;
  if (to.port.name !== from.port.name || to.member?.name !== from.member?.name) return false;
  const leaving = subscriptsOf(from).map((subscript) => valueOf(subscript));
  return subscriptsOf(to).every((subscript, k) => {
    const value = valueOf(subscript);
    return value === undefined || leaving[k] === undefined || value === leaving[k];
  });
}

/** In the order of their keepers. An unfinished run is dropped. `reserved` are the host's constants and parameters. */
export function runsOf(drawn: readonly Strand[], reserved: readonly string[]): Run[] {
  const strands = withPortsOpened(drawn, reserved);
  const leaving = strands.filter(({ from }) => isJunction(from));
  const complete = (run: readonly Strand[]): (readonly Strand[])[] => {
    const last = run[run.length - 1];
    if (!isJunction(last.to)) return [run];
    return leaving
      .filter((next) => continues(last, next))
      .flatMap((next) => {
        if (!run.includes(next)) return complete([...run, next]);
        const wire = unmarked(next.drawn.name);
        throw new EditError(`"${wire}" runs straight through one copy after another, and no one channel can say that.`);
      });
  };
  const positions = new Map(strands.map((strand, k) => [strand, k]));
  return strands
    .filter(({ from }) => !isJunction(from))
    .flatMap((first) => complete([first]))
    .map((run): Run => {
      const keeperAt = Math.max(
        0,
        run.findIndex(({ isOuter }) => isOuter),
      );
      return { strands: run, keeper: run[keeperAt], channel: joinLegs(run, keeperAt, reserved, subscriptsOf) };
    })
    .filter(({ channel, strands: run }) => run.length === 1 || truthOf(channel.if ?? 'true') !== false)
    .sort((a, b) => mustGet(positions, a.keeper) - mustGet(positions, b.keeper));
}
