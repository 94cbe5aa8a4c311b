// Edits of the ranges and conditions of nodes, channels and assertions, and of the subscripts in a channel's ends.
import { pinAt } from '../../drawing/pins';
import { writeEnd, type End } from '../../elaborate/ends';
import { ExprError } from '../../expr/ast';
import { parseExpression } from '../../expr/parse';
import { isIdentifier } from '../../expr/tokens';
import type { Channel, Model, Module, Repeatable } from '../../model/model';
import { channelNamed, EditError, moduleNamed, nodeNamed, patch, revise, withModule } from '../change';
import { withChannel } from '../channels';
import { alternativesOf, attachmentsOf, mapSubscripts, readEnd, SIDES, withAlternatives, type Side } from '../ends';
import { namesAskedBy, substituteInText, substituteWithIndices } from '../formulas';
import { withNode } from '../nodes';
import { mapProperties } from '../properties/following';
import { withRangeMoved } from '../properties/moving';
import { freshIndex, indicesOf, readRanges, writeRanges, type Range } from '../ranges';
import { allOf, asCount, conjuncts, defaultScope, isSame, lengthOf, sameBounds } from './algebra';
import type { Substitution } from './indices';
import { neighbourOf } from './patterns';
import { conditionAt, countProperty, memberTerminals, portNumberAt, wholeTerminal } from './terminals';

interface Names {
  has(name: string): boolean;
}

/** A `for` with a malformed part could no longer be shown range by range. */
export function checkFormula(text: string): void {
  try {
    parseExpression(text);
  } catch (error) {
    throw error instanceof ExprError ? new EditError(error.message) : error;
  }
}

/** `scope` has the constants and the parameters, and `used` the other indices and the fields that are read. */
export function checkIndexName(name: string, scope: Names, used: Names): void {
  if (!isIdentifier(name)) throw new EditError("An index's name is a word of letters, digits and _, and no keyword.");
  if (scope.has(name)) throw new EditError(`"${name}" is a constant or a parameter.`);
  if (used.has(name)) throw new EditError(`"${name}" is already an index or a field here.`);
}

function rangesOf(item: Repeatable): Range[] {
  const ranges = readRanges(item);
  if (!ranges) throw new EditError('Mend the ranges first.');
  return ranges;
}

function namesUsedBy<T>(item: T, substitute: Substitution<T>): Set<string> {
  return namesAskedBy((note) => substitute(item, note));
}

/** Changes one range. If its index gets another name, all that reads it follows. */
export function withChangedRange<T extends Repeatable>(
  item: T,
  position: number,
  range: Range,
  substitute: Substitution<T>,
  scope: Names,
): T {
  const old = rangesOf(item)[position];
  checkFormula(range.first);
  checkFormula(range.last);
  if (range.index !== old.index) checkIndexName(range.index, scope, namesUsedBy(item, substitute));
  const renamed = substitute(item, (name) => (name === old.index && name !== range.index ? range.index : undefined));
  return patch<Repeatable>(renamed, { for: writeRanges(rangesOf(renamed).with(position, range)) }) as T;
}

/** Adds a range of two copies. */
export function withNewRange<T extends Repeatable>(item: T, substitute: Substitution<T>, scope: Names): T {
  const used = namesUsedBy(item, substitute);
  const index = freshIndex('i', { has: (name) => used.has(name) || scope.has(name) });
  return { ...item, for: writeRanges([...rangesOf(item), { index, first: '0', last: '1' }]) };
}

/** What read the index reads its first value. */
export function withoutRange<T extends Repeatable>(item: T, position: number, substitute: Substitution<T>): T {
  const ranges = rangesOf(item);
  const { index, first } = ranges[position];
  const fewer = patch<Repeatable>(item, { for: writeRanges(ranges.toSpliced(position, 1)) }) as T;
  const settled = substitute(fewer, (name) => (name === index ? first : undefined));
  return patch<Repeatable>(settled, { if: allOf([settled.if]) }) as T;
}

/** Changes a range of some nodes. The wires and properties that ran along it follow, and so do the port counts that it gave. */
export function setNodeRange(
  before: Model,
  module: string,
  selected: ReadonlySet<string>,
  position: number,
  range: Range,
): Model {
  const host = moduleNamed(before, module);
  const names = withAlternatives(host, selected);
  const old = rangesOf(nodeNamed(host, [...selected][0]))[position];
  const scope = defaultScope(before, host);
  let model = withModule(before, module, ({ nodes }) => ({
    nodes: revise(nodes, (node) =>
      names.has(node.name) ? withChangedRange(node, position, range, substituteWithIndices, scope) : node,
    ),
  }));
  if (sameBounds(old, range)) return model;

  // By the name of each item whose range moves: the position of that range.
  const moves = { node: new Map([...names].map((name) => [name, position])), channel: new Map<string, number>() };
  for (const channel of host.channels) {
    const ends = SIDES.map((side) => readEnd(before, host, channel[side]));
    const ranges = readRanges(channel) ?? [];
    const isAlong = (own: Range): boolean =>
      sameBounds(own, old) &&
      ends.some(({ node }) => names.has(node.name) && isSame(node.subscripts[position], own.index)) &&
      ends.every(({ node }) => names.has(node.name) || !node.subscripts.some((text) => isSame(text, own.index)));
    const along = ranges.find(isAlong);
    if (!along) continue;
    moves.channel.set(channel.name, ranges.indexOf(along));
    const moved = { ...range, index: along.index };
    const [from, to] = ends.map((end) => writeEnd(mapSubscripts(end, (text) => movedStep(text, along, moved).value)));
    const conditions = conjuncts(channel.if).map((text) => movedStep(text, along, moved).condition);
    model = withChannel(model, module, channel.name, {
      for: writeRanges(ranges.with(ranges.indexOf(along), moved)),
      if: allOf(conditions),
      from,
      to,
    });
    for (const side of SIDES) model = withCountFollowing(model, host, channel[side], along, moved);
  }
  return withModule(model, module, (now) =>
    mapProperties(now, (property) => withRangeMoved(before, host, property, moves, old, range)),
  );
}

/** A neighbour's subscript or condition for the new bounds. Any other text stays as it is. */
function movedStep(text: string, old: Range, range: Range): { value: string; condition: string } {
  const steps = ([1, -1] as const).flatMap((by) => [true, false].map((wraps) => ({ by, wraps })));
  const byValue = steps.find((step) => isSame(neighbourOf(old, step).value, text));
  const byCondition = steps.find((step) => isSame(neighbourOf(old, step).condition, text));
  return {
    value: byValue ? neighbourOf(range, byValue).value : text,
    condition: (byCondition && neighbourOf(range, byCondition).condition) ?? text,
  };
}

function withCountFollowing(model: Model, host: Module, end: string, old: Range, range: Range): Model {
  const pinned = pinAt(model, host, end);
  const property = pinned && countProperty(pinned);
  const isCounted =
    pinned && isSame(portNumberAt(pinned.end), old.index) && isSame(String(pinned.pin.count), lengthOf(old));
  if (!property || !isCounted || !isSame(old.first, range.first)) return model;
  return withNode(model, host.name, pinned.node.name, () => ({ [property]: asCount(lengthOf(range)) }));
}

/** The parts of the conditions under which the nodes at a channel's ends are there. */
function conditionsAtEnds(model: Model, module: Module, channel: Channel): string[] {
  return SIDES.flatMap((side) => {
    const pinned = pinAt(model, module, channel[side]);
    const condition = pinned && conditionAt(model, module, pinned);
    if (!condition) return [];
    const values = new Map(indicesOf(pinned.node).map((index, k) => [index, pinned.end.node.subscripts[k]]));
    return conjuncts(substituteInText(condition, (name) => values.get(name)));
  });
}

/** Sets a node's `if`, or with the empty text removes it. Its wires are left out where it is. */
export function setNodeCondition(before: Model, module: string, name: string, text: string): Model {
  const condition = text.trim() === '' ? undefined : text;
  if (condition) checkFormula(condition);
  const old = moduleNamed(before, module);
  if (!condition && alternativesOf(old, nodeNamed(old, name)).length > 1)
    throw new EditError('Another node has the same name, so this one needs a condition.');
  const model = withNode(before, module, name, () => ({ if: condition }));
  const host = moduleNamed(model, module);
  const attached = new Set(attachmentsOf(model, host, name).map(({ channel }) => channel));
  const following = (channel: Channel): Channel => {
    const outdated = conditionsAtEnds(before, old, channel);
    const own = conjuncts(channel.if).filter((part) => !outdated.some((other) => isSame(part, other)));
    return patch(channel, { if: allOf([...own, ...conditionsAtEnds(model, host, channel)]) });
  };
  return withModule(model, module, ({ channels }) => ({
    channels: revise(channels, (channel) => (attached.has(channel) ? following(channel) : channel)),
  }));
}

export function changeChannel(
  model: Model,
  module: string,
  name: string,
  change: (channel: Channel) => Channel,
): Model {
  return withModule(model, module, ({ channels }) => ({
    channels: revise(channels, (channel) => (channel.name === name ? change(channel) : channel)),
  }));
}

function changeEnd(model: Model, module: string, name: string, side: Side, change: (end: End) => End): Model {
  const host = moduleNamed(model, module);
  const end = readEnd(model, host, channelNamed(host, name)[side]);
  return withChannel(model, module, name, { [side]: writeEnd(change(end)) });
}

/** Sets one subscript in a channel's end. On numbered ports that share a pin, that is the port's number. */
export function setSubscript(
  model: Model,
  module: string,
  name: string,
  side: Side,
  part: keyof End,
  position: number,
  text: string,
): Model {
  checkFormula(text);
  const host = moduleNamed(model, module);
  const pin = pinAt(model, host, channelNamed(host, name)[side])?.pin;
  return changeEnd(model, module, name, side, (end) => {
    const old = end[part];
    if (!old) return end;
    const length = Math.max(old.subscripts.length, position + 1);
    const subscripts = Array.from({ length }, (_, k) => (k === position ? text : (old.subscripts[k] ?? '0')));
    return { ...end, [part]: { name: part === 'port' && pin?.count !== undefined ? pin.name : old.name, subscripts } };
  });
}

/** Picks a member at one end, at its first copy. */
export function setMember(model: Model, module: string, name: string, side: Side, member: string): Model {
  const host = moduleNamed(model, module);
  const pinned = pinAt(model, host, channelNamed(host, name)[side]);
  const terminal =
    pinned && memberTerminals(model, host, wholeTerminal(model, host, pinned)).find((each) => each.member === member);
  if (terminal?.sends !== (side === 'from')) throw new EditError(`"${member}" does not run that way.`);
  const subscripts = terminal.axes.filter(({ part }) => part === 'member').map(({ first }) => first);
  return changeEnd(model, module, name, side, (end) => ({ ...end, member: { name: member, subscripts } }));
}
