// An inlined instance's channels on their way to the junctions and back: their ends, their names and their paths.
import type { End } from '../elaborate/ends';
import { twinName, unmarked } from '../elaborate/twins';
import { mustGet } from '../model/maps';
import type { Channel, Model, ModelNode, Module } from '../model/model';
import { freshName } from '../model/names';
import { isPortNode } from '../primitives/registry';
import { allOf } from './arrays/algebra';
import { legOf } from './arrays/joining';
import { membersOf } from './arrays/terminals';
import { namesOf, patch, takenNames } from './change';
import { bundleAlong } from './channels';
import { freshNames } from './paste';
import { atNode, SIDES, subscriptsOf } from './ends';
import { JUNCTION, type Run, type Strand } from './junctions';
import type { PathStep } from './pathSteps';
import { indicesOf, type Range } from './ranges';

function strandOf(model: Model, module: Module, channel: Channel, isOuter: boolean): Strand {
  const bundle = model.bundles && bundleAlong(model, module, channel);
  const members = bundle === undefined ? undefined : membersOf(model, bundle);
  return { ...legOf(model, module, channel), drawn: channel, isOuter, members };
}

export function outerStrand(model: Model, host: Module, channel: Channel, instance: string): Strand {
  const strand = strandOf(model, host, channel, true);
  const [from, to] = SIDES.map((side) =>
    strand[side].node.name === instance ? atNode(strand[side], JUNCTION) : strand[side],
  );
  return { ...strand, from, to };
}

interface Destination {
  readonly instance: ModelNode;
  readonly ranges: readonly Range[];
  /** By their names in the module: the names of the nodes in the host. */
  readonly nodeNames: ReadonlyMap<string, string>;
}

/** Undefined for a channel to a node that is not there. */
export function innerStrand(
  model: Model,
  inner: Module,
  channel: Channel,
  { instance, ranges, nodeNames }: Destination,
): Strand | undefined {
  const strand = strandOf(model, inner, channel, false);
  const indices = ranges.map(({ index }) => index);
  const ports = namesOf(inner.nodes.filter(isPortNode));
  const [from, to] = SIDES.map((side): End | undefined => {
    const end = strand[side];
    if (ports.has(end.node.name)) return { ...end, node: { name: JUNCTION, subscripts: indices }, port: end.node };
    const name = nodeNames.get(end.node.name);
    return name === undefined
      ? undefined
      : { ...end, node: { name, subscripts: [...indices, ...end.node.subscripts] } };
  });
  if (!from || !to) return undefined;
  return {
    ...strand,
    from,
    to,
    ranges: [...ranges, ...strand.ranges],
    covering: indices,
    channel: instance.if ? patch(channel, { if: allOf([instance.if, channel.if]) }) : channel,
  };
}

/** The host's channels keep their names. Runs that share out the copies of one are twins, so its paths stay right. */
export function named(runs: readonly Run[]): Run[] {
  const keepsName = ({ keeper, channel }: Run): boolean =>
    keeper.isOuter && keeper.member === undefined && indicesOf(channel).length === keeper.ranges.length;
  const taken = takenNames(runs.filter(keepsName).map(({ channel }) => channel));
  const inner = runs.filter(({ keeper }) => !keeper.isOuter && keeper.member === undefined);
  const innerNames = freshNames(
    inner.map(({ channel }) => channel),
    taken,
    true,
  );
  const used = new Set([...taken, ...innerNames.values()]);
  const splitNames = new Map<Strand, string>();
  const given = new Set<string>();
  const nameOf = (run: Run): string => {
    const { keeper, channel } = run;
    if (keepsName(run)) return given.has(channel.name) ? twinName(channel.name, used) : channel.name;
    if (!keeper.isOuter && keeper.member === undefined) return mustGet(innerNames, channel.name);
    const hasOwnIndices = indicesOf(channel).length === keeper.ranges.length;
    const shared = hasOwnIndices ? splitNames.get(keeper) : undefined;
    const name = shared === undefined ? freshName(unmarked(channel.name), used) : twinName(shared, used);
    if (hasOwnIndices) splitNames.set(keeper, name);
    return name;
  };
  return runs.map((run) => {
    const name = nameOf(run);
    used.add(name);
    given.add(name);
    return { ...run, channel: patch(run.channel, { name }) };
  });
}

/** What a channel's step in a path becomes. Undefined if it is gone, or if it is not known which copy it became. */
export function survivor(runs: readonly Run[], step: PathStep, isOuter: boolean): PathStep | undefined {
  const [, member, subscripts = ''] = /^(.*?)((?:\[-?\d+\])*)$/.exec(step.member ?? '') ?? [];
  const isMeant = (strand: Strand): boolean =>
    strand.isOuter === isOuter && strand.drawn.name === step.name && (strand.member ?? member) === member;
  for (const { channel, keeper, strands } of runs) {
    const strand = strands.find(isMeant);
    if (!strand) continue;
    const ofMember = strand.member === undefined ? [] : (subscripts.match(/-?\d+/g) ?? []).map(Number);
    const indices = [...step.indices, ...ofMember];
    const isInStep = strand === keeper || strands.every((each) => runsAlongside(each, strand.ranges.length));
    if (isInStep && indicesOf(channel).length === indices.length)
      return { ...step, name: channel.name, indices, member: strand.member === undefined ? step.member : undefined };
  }
  return undefined;
}

/** Whether the strand has so many indices, and meets each junction with just those, in their order. */
function runsAlongside(strand: Strand, count: number): boolean {
  const own = strand.ranges.map(({ index }) => index).join();
  const junctions = SIDES.map((side) => strand[side]).filter(({ node }) => node.name === JUNCTION);
  return strand.ranges.length === count && (count === 0 || junctions.every((end) => subscriptsOf(end).join() === own));
}
