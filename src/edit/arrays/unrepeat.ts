// The way back from repeating: takes the last dimension from arrays, and keeps their first copy along it.
import { pinAt } from '../../drawing/pins';
import { writeEnd, type End } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import type { Property } from '../../elaborate/writtenPaths';
import { isInstanceOf, type Channel, type Model, type ModelNode, type Module } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import {
  channelNamed,
  EditError,
  moduleNamed,
  namesOf,
  patch,
  revise,
  withModule,
  type Edited,
  type Selection,
} from '../change';
import { applyPattern, keyOfEnd, patternsFor, withChannel } from '../channels';
import { plain, readEnd, SIDES, withAlternatives } from '../ends';
import { substituteInPropertyWithIndices, substituteInText, substituteWithIndices } from '../formulas';
import { withNode } from '../nodes';
import { withOwnPortWires } from '../ownWires';
import { followPaths, prunePaths } from '../paths';
import type { PathStep } from '../pathSteps';
import { mapProperties } from '../properties/following';
import { firstStepsMarking, MARKED } from '../properties/moving';
import { indicesOf, readRanges, type Range } from '../ranges';
import { allOf, comparison, defaultScope, isSame, membership, truthOf, valueOf } from './algebra';
import { channelOf, legOf, substituteInLeg, type Leg } from './joining';
import { withoutRange } from './rangeEdits';
import { countProperty, portNumberAt, stemOf, wiresAtStem, withPortCount } from './terminals';

/** For an end at an array that loses its last dimension: the value that stays of that subscript. */
type Kept = (end: End) => string | undefined;

/** The channel's copies that meet only copies that stay. Undefined if there are none. */
function narrowed(
  model: Model,
  host: Module,
  channel: Channel,
  part: 'node' | 'port',
  keptAt: Kept,
): Channel | undefined {
  const scope = defaultScope(model, host);
  const whole = legOf(model, host, channel);
  const sides = SIDES.filter((side) => keptAt(whole[side]) !== undefined);
  if (sides.length === 0) return channel;
  const lastOf = (end: End): string => end[part].subscripts.at(-1)?.trim() ?? '';
  const conditions: string[] = [];
  let leg: Leg = whole;
  for (const side of sides) {
    const range = leg.ranges.find(({ index }) => index === lastOf(leg[side]));
    const value = keptAt(leg[side]);
    if (!range || value === undefined) continue;
    if (!isSame(range.first, value)) conditions.push(membership(value, range));
    const ranges = leg.ranges.filter((other) => other !== range);
    leg = substituteInLeg({ ...leg, ranges }, (name) => (name === range.index ? value : undefined));
  }
  for (const side of sides) {
    const end = leg[side];
    const kept = keptAt(end) ?? '';
    const [has, wanted] = [lastOf(end), kept].map((text) => valueOf(text, scope));
    if (has !== undefined && wanted !== undefined && has !== wanted) return undefined;
    if ((has === undefined || wanted === undefined) && !isSame(lastOf(end), kept))
      conditions.push(comparison(lastOf(end), '==', kept));
    leg = { ...leg, [side]: { ...end, [part]: { ...end[part], subscripts: end[part].subscripts.slice(0, -1) } } };
  }
  const condition = allOf([leg.channel.if, ...conditions]);
  return truthOf(condition ?? 'true') === false ? undefined : patch(channelOf(leg), { if: condition });
}

export function unrepeat(model: Model, module: string, selection: Selection): Edited {
  const host = moduleNamed(model, module);
  const chosen = withAlternatives(host, selection.nodes);
  const arrays = new Map<string, readonly Range[]>();
  for (const node of host.nodes.filter(({ name }) => chosen.has(name))) {
    const ranges = readRanges(node);
    if (!ranges) throw new EditError(`Mend the ranges of "${node.name}" first.`);
    if (ranges.length > 0) arrays.set(node.name, ranges);
  }
  if (arrays.size === 0) throw new EditError('Select the arrays that should no longer repeat.');
  const scope = defaultScope(model, host);
  const firstOf = (name: string): number | undefined => valueOf(arrays.get(name)?.at(-1)?.first ?? '', scope);
  const keptCopy: Kept = ({ node }) => {
    const ranges = arrays.get(node.name);
    const subscripts = new Map(ranges?.map(({ index }, k) => [index, node.subscripts[k]]));
    return ranges && substituteInText(ranges[ranges.length - 1].first, (name) => subscripts.get(name));
  };
  const ports = namesOf(host.nodes.filter((node) => isPortNode(node) && arrays.has(node.name)));

  const modules = revise(withOwnPortWires(model, module, ports).modules, (each) => {
    if (each === host) {
      const nodes = host.nodes.map((node) => (arrays.has(node.name) ? firstCopyOf(node) : node));
      return patch(host, {
        nodes,
        channels: revise(host.channels, (channel) => narrowed(model, host, channel, 'node', keptCopy)),
      });
    }
    const instances = namesOf(each.nodes.filter((node) => ports.size > 0 && isInstanceOf(node, module)));
    if (instances.size === 0) return each;
    const keptPort: Kept = ({ node, port }) =>
      instances.has(node.name) && ports.has(port.name) ? String(firstOf(port.name) ?? 0) : undefined;
    return patch(each, {
      channels: revise(each.channels, (channel) => narrowed(model, each, channel, 'port', keptPort)),
    });
  });
  let result = patch(model, { modules });
  const narrower = moduleNamed(result, module).channels.filter(
    (channel) => indicesOf(channel).length < indicesOf(channelNamed(host, channel.name)).length,
  );
  for (const { name } of narrower) result = withFewerPorts(result, module, channelNamed(host, name));

  // A property that runs along the lost dimension keeps its first copy too.
  const shrinks = ({ kind, name }: PathStep): boolean => (kind === 'node' ? arrays : namesOf(narrower)).has(name);
  const single = new Map<string, number | undefined>();
  const { assert, probes } = mapProperties(host, (property) => {
    const range = readRanges(property)?.at(-1);
    if (!range || !runsAlong(model, host, property, range.index, shrinks)) return property;
    single.set(property.name, valueOf(range.first, scope));
    return withoutRange(property, indicesOf(property).length - 1, (item, replace) =>
      substituteInPropertyWithIndices(model, host, item, replace),
    );
  });
  const rename = ([step, ...rest]: readonly PathStep[]): PathStep[] => {
    if (step.kind === 'property')
      return [
        single.has(step.name) && step.indices.at(-1) === single.get(step.name)
          ? { ...step, indices: step.indices.slice(0, -1) }
          : step,
      ];
    if (step.kind === 'node')
      return [
        arrays.has(step.name) && step.indices.at(-1) === firstOf(step.name)
          ? { ...step, indices: step.indices.slice(0, -1) }
          : step,
        ...rest,
      ];
    const now = narrower.find(({ name }) => name === step.name);
    if (!now) return [step];
    const ranges = readRanges(channelNamed(host, step.name)) ?? [];
    const stays = ranges.map(({ index }) => indicesOf(now).includes(index));
    const isFirst = ranges.every(({ first }, k) => stays[k] || valueOf(first, scope) === step.indices[k]);
    return [isFirst ? { ...step, indices: step.indices.filter((_, k) => stays[k]) } : step];
  };
  const followed = followPaths(
    model,
    withModule(result, module, () => ({ assert, probes })),
    module,
    rename,
  );
  const present = namesOf(moduleNamed(result, module).channels);
  const lost = host.channels.filter(({ name }) => !present.has(name)).map(({ name }) => `"${unmarked(name)}"`);
  const remarks =
    lost.length === 0 ? [] : [`Only the first copy stays, so ${lost.join(', ')} had nothing left to join.`];
  return { model: prunePaths(followed), selection, remarks };
}

/** Whether some path of the property begins at an item that shrinks, and all such have the index as their last subscript. */
function runsAlong(
  model: Model,
  host: Module,
  property: Property,
  index: string,
  shrinks: (step: PathStep) => boolean,
): boolean {
  const steps = firstStepsMarking(model, host, property, index).filter(shrinks);
  return steps.length > 0 && steps.every(({ indices }) => indices.at(-1) === MARKED);
}

function firstCopyOf(node: ModelNode): ModelNode {
  const single = withoutRange(node, indicesOf(node).length - 1, substituteWithIndices);
  if (truthOf(single.if ?? 'true') === false)
    throw new EditError(`The condition of "${unmarked(node.name)}" leaves out its first copy. Change that first.`);
  return single;
}

/** A gather or a scatter that has lost a dimension needs fewer numbered ports. `old` is the channel as it was. */
function withFewerPorts(before: Model, module: string, old: Channel): Model {
  let model = before;
  for (const side of SIDES) {
    const host = moduleNamed(model, module);
    const channel = channelNamed(host, old.name);
    const pinned = pinAt(model, host, channel[side]);
    const property = pinned && countProperty(pinned);
    if (!pinned || !property || portNumberAt(pinned.end) === portNumberAt(readEnd(model, host, old[side]))) continue;
    const wires = wiresAtStem(model, host, pinned);
    const numbers = wires.map(({ end }) => valueOf(portNumberAt(end), defaultScope(model, host)));
    if (numbers.every((number) => number !== undefined)) {
      const used = [...new Set(numbers)].sort((a, b) => a - b);
      wires.forEach((wire, k) => {
        const port = plain(`${stemOf(wire.end.port.name)}${used.indexOf(numbers[k])}`);
        model = withChannel(model, module, wire.channel.name, { [wire.side]: writeEnd({ ...wire.end, port }) });
      });
      model = withNode(model, module, pinned.node.name, (node) => withPortCount(node, property, String(used.length)));
    } else if (wires.length === 1) {
      const [from, to] = SIDES.map((end) => keyOfEnd(model, host, channel[end]));
      const pattern = [...patternsFor(model, module, from, to, old.name)].find(({ wiring }) =>
        isSame(wiring.for, channel.for),
      );
      if (pattern) model = applyPattern(model, module, pattern, old.name);
    }
  }
  return model;
}
