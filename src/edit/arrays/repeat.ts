// Repeating: makes an array of the selection, or gives arrays one more dimension.
import { pinAt } from '../../drawing/pins';
import { writeEnd, type End, type Reference } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import { propertiesIn } from '../../elaborate/writtenPaths';
import type { Channel, Model, Module } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import {
  channelNamed,
  EditError,
  moduleNamed,
  patch,
  revise,
  withModule,
  type Edited,
  type Selection,
} from '../change';
import { applyPattern, keyOfEnd, patternsFor, withChannel } from '../channels';
import { mapEnds, nodeAt, opposite, readEnd, SIDES, withAlternatives, type Side } from '../ends';
import { indicesIn, namesInText, namesReadIn } from '../formulas';
import { mapInstanceEnds, withNode } from '../nodes';
import { withOwnPortWires } from '../ownWires';
import { prunePaths } from '../paths';
import type { PathStep } from '../pathSteps';
import { withFrameContents } from '../placement';
import { followRepeat } from '../properties/repeating';
import { freshIndex, indicesOf, withRange, type Range } from '../ranges';
import { defaultScope, difference, lengthOf, product, sum, valueOf } from './algebra';
import { checkFormula, checkIndexName } from './rangeEdits';
import {
  countProperty,
  fixedNumbers,
  portNumberAt,
  routesByConditions,
  stemOf,
  wiresAt,
  wiresAtStem,
  withPortCount,
} from './terminals';

/** The selected nodes, with every channel that meets one. */
function affectedBy(model: Model, host: Module, selection: Selection): Module {
  const names = withAlternatives(host, withFrameContents(host, selection).nodes);
  return {
    ...host,
    nodes: host.nodes.filter(({ name }) => names.has(name)),
    channels: host.channels.filter((channel) => SIDES.some((side) => names.has(nodeAt(model, host, channel[side])))),
  };
}

function namesAround(model: Model, host: Module, { nodes, channels }: Module): Set<string> {
  return new Set([
    ...indicesIn({ ...host, nodes, channels }),
    ...namesReadIn(model, host, [...nodes, ...channels, ...propertiesIn(host)]),
  ]);
}

/** A name that `repeat` accepts. */
export function freeIndexFor(model: Model, module: string, selection: Selection): string {
  const host = moduleNamed(model, module);
  const around = namesAround(model, host, affectedBy(model, host, selection));
  return freshIndex('i', new Set([...around, ...defaultScope(model, host).keys()]));
}

function withSubscript({ name, subscripts }: Reference, subscript: string): Reference {
  return { name, subscripts: [...subscripts, subscript] };
}

/** A wire across the selection's edge, and the side at which it leaves. */
interface Crossing {
  readonly name: string;
  readonly far: Side;
}

/**
 * Wires inside the selection become one to one. One that crosses its edge meets an array of the same size one to one,
 * or numbered ports in a gather or a scatter. Any other stays with the first copy.
 */
export function repeat(before: Model, module: string, selection: Selection, range: Range): Edited {
  const model: Model = { ...before, version: 2 };
  const host = moduleNamed(model, module);
  const part = affectedBy(model, host, selection);
  if (part.nodes.length === 0) throw new EditError('Select the nodes to repeat.');
  const scope = defaultScope(model, host);
  checkIndexName(range.index, scope, namesAround(model, host, part));
  for (const bound of [range.first, range.last]) {
    checkFormula(bound);
    const isKnown = (name: string): boolean =>
      scope.has(name) || part.nodes.every((node) => indicesOf(node).includes(name));
    const unknown = namesInText(bound).find((name) => !isKnown(name));
    if (unknown) throw new EditError(`"${unknown}" is no constant or parameter.`);
  }
  const first = valueOf(range.first, scope);
  const isRectangular = first !== undefined && valueOf(range.last, scope) !== undefined;
  if (!isRectangular && part.channels.length > 0)
    throw new EditError('A range that reads another index can only be given to nodes without wires.');

  const inside = new Set(part.nodes.map(({ name }) => name));
  const isInside = (end: string): boolean => inside.has(nodeAt(model, host, end));
  const crossings = part.channels.flatMap((channel) =>
    SIDES.filter((side) => !isInside(channel[side])).map((far): Crossing => ({ name: channel.name, far })),
  );
  const isInternal = (channel: Channel): boolean => isInside(channel.from) && isInside(channel.to);
  const channels = mapEnds(model, host, (end, _, channel) =>
    inside.has(end.node.name)
      ? { ...end, node: withSubscript(end.node, isInternal(channel) ? range.index : range.first) }
      : end,
  );
  const ports = new Set(part.nodes.filter(isPortNode).map(({ name }) => name));
  const outside = mapInstanceEnds(withOwnPortWires(model, module, ports), module, (end) =>
    ports.has(end.port.name) ? { ...end, port: withSubscript(end.port, String(first ?? 0)) } : end,
  );
  let result = withModule(outside, module, () => ({
    nodes: revise(host.nodes, (node) => (inside.has(node.name) ? withRange(node, range) : node)),
    channels: channels.map((channel, k) => (isInternal(host.channels[k]) ? withRange(channel, range) : channel)),
  }));

  const hasGrown = (name: string): boolean =>
    indicesOf(channelNamed(moduleNamed(result, module), name)).length > indicesOf(channelNamed(host, name)).length;
  for (const crossing of crossings) {
    if (hasGrown(crossing.name)) continue;
    result = alongside(result, module, crossing) ?? widened(result, module, crossing, crossings, range) ?? result;
  }
  const grown = new Set(part.channels.map(({ name }) => name).filter(hasGrown));
  const isRepeated = ({ kind, name }: PathStep): boolean =>
    kind !== 'property' && (kind === 'node' ? inside : grown).has(name);
  const followed = followRepeat(model, result, host, isRepeated, range, first ?? 0);
  const left = crossings.filter(({ name }) => !grown.has(name)).map(({ name, far }) => channelNamed(host, name)[far]);
  return {
    model: prunePaths(followed.model),
    selection,
    remarks: [...remarksOn(left, outside !== model), ...followed.remarks],
  };
}

function remarksOn(left: readonly string[], hasInstanceWires: boolean): string[] {
  const remarks: string[] = [];
  if (left.length > 0) {
    const wires = left.length === 1 ? 'wire' : 'wires';
    remarks.push(
      `Only the first copy has the ${wires} to ${unmarked(left.join(', '))}. Repeat that end too, or put a merge or a fork between.`,
    );
  }
  if (hasInstanceWires) remarks.push("At this module's instances, the wires stay with the first copy of the port.");
  return remarks;
}

/** A wire to one copy of an array that is otherwise open becomes one to one, if the sizes now agree. */
function alongside(model: Model, module: string, { name, far }: Crossing): Model | undefined {
  const host = moduleNamed(model, module);
  const channel = channelNamed(host, name);
  const pinned = pinAt(model, host, channel[far]);
  const hasMember = SIDES.some((side) => readEnd(model, host, channel[side]).member);
  if (!pinned || hasMember || wiresAt(model, host, pinned).length > 1) return undefined;
  const subscripts = [...pinned.end.node.subscripts, ...(pinned.pin.port ? pinned.end.port.subscripts : [])];
  const indices = indicesOf(channel);
  const picksOne = subscripts.some((subscript) => !namesInText(subscript).some((read) => indices.includes(read)));
  if (!picksOne || channel.if || channel.assert) return undefined;
  const [from, to] = SIDES.map((side) => keyOfEnd(model, host, channel[side]));
  const pattern = [...patternsFor(model, module, from, to, name)].find(
    ({ isLikely, nodes, wiring }) => isLikely && nodes.length === 0 && indicesOf(wiring).length === indices.length + 1,
  );
  return pattern && applyPattern(model, module, pattern, name);
}

/** Gives the node at the far end a numbered port for each copy, for this wire and the others that cross to there. */
function widened(
  model: Model,
  module: string,
  crossing: Crossing,
  all: readonly Crossing[],
  range: Range,
): Model | undefined {
  const host = moduleNamed(model, module);
  const pinned = pinAt(model, host, channelNamed(host, crossing.name)[crossing.far]);
  const property = pinned && countProperty(pinned);
  if (!pinned || !property || routesByConditions(pinned.node)) return undefined;
  const wires = wiresAtStem(model, host, pinned);
  const crosses = wires.map(({ channel }) => all.some(({ name }) => name === channel.name));
  const length = lengthOf(range);
  const numbers = fixedNumbers(wires);

  // Each port that the selection meets becomes a block of ports.
  let starts: string[];
  let count = '0';
  if (numbers) {
    const wide = new Set(numbers.filter((_, k) => crosses[k]));
    if (numbers.some((number, k) => wide.has(number) && !crosses[k])) return undefined;
    const blocks = new Map<number, string>();
    for (const number of [...new Set(numbers)].sort((a, b) => a - b)) {
      blocks.set(number, count);
      count = sum(count, wide.has(number) ? length : '1');
    }
    starts = numbers.map((number) => blocks.get(number) ?? '0');
  } else {
    if (crosses.includes(false)) return undefined;
    starts = wires.map(({ end }) => product(portNumberAt(end), length));
    count = product(String(pinned.pin.count), length);
  }
  // A join's rewrite reads its inputs by number.
  if (pinned.node.apply && wires.some(({ end }, k) => starts[k] !== portNumberAt(end))) return undefined;

  let result = withNode(model, module, pinned.node.name, (node) => ({
    when: undefined,
    ...withPortCount(node, property, count),
  }));
  wires.forEach(({ channel: { name }, side, end }, k) => {
    const channel = channelNamed(moduleNamed(result, module), name);
    const atPort = (number: string): string =>
      writeEnd({ ...end, port: { name: stemOf(end.port.name), subscripts: [number] } });
    if (!crosses[k]) {
      result = withChannel(result, module, name, { [side]: atPort(starts[k]) });
      return;
    }
    const near = readEnd(model, host, channel[opposite(side)]);
    const copy: End = patch(near, { node: { ...near.node, subscripts: near.node.subscripts.with(-1, range.index) } });
    result = withChannel(result, module, name, {
      for: withRange(channel, range).for,
      [side]: atPort(sum(starts[k], difference(range.index, range.first))),
      [opposite(side)]: writeEnd(copy),
    });
  });
  return result;
}
