// Edits of channels: connecting, renaming, and putting a node into one or taking it out.
import { isMultiple, pinAt, pinKey, pinsOf } from '../drawing/pins';
import { writeEnd } from '../elaborate/ends';
import { isArray, isConditional } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import { appendTo } from '../model/maps';
import type { Channel, Model, Module, Point, Repeatable } from '../model/model';
import { defaultScope, isSame } from './arrays/algebra';
import { joinLegs, legOf } from './arrays/joining';
import { firstFew } from './arrays/meetings';
import { patternsBetween, type Pattern } from './arrays/patterns';
import { findPin, wholeTerminal, wiresAt, type NodePin } from './arrays/terminals';
import {
  channelNamed,
  EditError,
  moduleNamed,
  nodeNamed,
  nonEmpty,
  patch,
  revise,
  selectionOf,
  takenNames,
  withModule,
} from './change';
import { alternativesOf, atNode, attachmentsOf, plain, readEnd, SIDES } from './ends';
import { namesAskedBy, namesReadIn, substituteInAssertion } from './formulas';
import { checkNewName, removeItems, withNode } from './nodes';
import { followPaths } from './paths';
import { indicesOf } from './ranges';
import { moveProbes } from './properties/joinedChannels';

export function freshChannelName(taken: { has(name: string): boolean }, from = 0): string {
  while (taken.has(`c${from}`)) from++;
  return `c${from}`;
}

export function withChannel(model: Model, module: string, name: string, changes: Partial<Channel>): Model {
  return withModule(model, module, ({ channels }) => ({
    channels: revise(channels, (channel) => (channel.name === name ? patch(channel, changes) : channel)),
  }));
}

/** The pin at an end, as `node.pin`. An end that meets none stays as it is. */
export function keyOfEnd(model: Model, module: Module, end: string): string {
  const pinned = model.version === 1 ? undefined : pinAt(model, module, end);
  return pinned ? pinKey(pinned) : end;
}

/** The pins that can take another channel, as `node.pin`: first those without any, then those that may have room. */
export function freePorts(model: Model, module: Module, side: 'inputs' | 'outputs', nodes = module.nodes): string[] {
  const wires = new Map<string, Channel[]>();
  for (const channel of module.channels) {
    for (const end of SIDES) appendTo(wires, keyOfEnd(model, module, channel[end]), channel);
  }
  const pins = nodes.flatMap((node) =>
    pinsOf(model, module, node)
      .filter(({ isInput }) => isInput === (side === 'inputs'))
      .map((pin) => ({ node, pin })),
  );
  const mayHaveRoom = ({ node, pin }: NodePin): boolean => {
    const there = wires.get(pinKey({ node, pin }));
    const coversAll = (channel: Channel): boolean => channel.for === node.for && channel.if === node.if;
    return there !== undefined && (isMultiple(pin) || !there.some(coversAll));
  };
  const open = pins.map(pinKey).filter((key) => !wires.has(key));
  return model.version === 1 ? open : [...open, ...pins.filter(mayHaveRoom).map(pinKey)];
}

function pinNamed(model: Model, module: Module, key: string): NodePin {
  const found = findPin(model, module, key);
  if (!found) throw new EditError('A channel runs from an output to an input.');
  return found;
}

/** Whether the pin is one port of one node, which is always there. */
function isPlain({ node, pin }: NodePin): boolean {
  return !isMultiple(pin) && !isArray(node) && !isConditional(node) && !isConditional(pin.port ?? {});
}

/** The patterns that fit between two pins, the likeliest first. `replaced` names a channel that gives way. */
export function patternsFor(
  model: Model,
  module: string,
  from: string,
  to: string,
  replaced?: string,
): Iterable<Pattern> {
  const host = moduleNamed(model, module);
  return patternsBetween(model, host, pinNamed(model, host, from), pinNamed(model, host, to), replaced);
}

/** The patterns that a channel could have between its two pins. */
export function patternsOf(model: Model, module: string, channel: Channel): Pattern[] {
  const host = moduleNamed(model, module);
  const [from, to] = SIDES.map((side) => pinAt(model, host, channel[side]));
  return from && to ? [...patternsBetween(model, host, from, to, channel.name)] : [];
}

function likeliestPattern(model: Model, module: string, from: string, to: string, replaced?: string): Pattern {
  const host = moduleNamed(model, module);
  const pins = [from, to].map((key) => pinNamed(model, host, key));
  const [sender, receiver] = pins;
  const taken = pins.find((pin) => wiresAt(model, host, pin).some(({ channel }) => channel.name !== replaced));
  const hasBundle = pins.some(({ pin }) => pin.bundle !== undefined);
  if (!hasBundle && (sender.pin.isInput || !receiver.pin.isInput))
    throw new EditError('A channel runs from an output to an input.');
  if (pins.every(isPlain)) {
    if (!taken) return { title: 'One wire', wiring: { from, to }, nodes: [], isLikely: true };
  } else {
    const [pattern] = firstFew(patternsFor(model, module, from, to, replaced), 1);
    if (pattern) return pattern;
  }
  if (!taken) throw new EditError('No member of the bundle runs that way.');
  const remedy = taken.pin.isInput ? 'merge' : 'fork';
  throw new EditError(`${unmarked(pinKey(taken))} already has a channel. Use a ${remedy} to share it.`);
}

/** Adds a channel of that pattern, or gives it to the channel of that name, which keeps its bends and assertions. */
export function applyPattern(model: Model, module: string, { wiring, nodes }: Pattern, name?: string): Model {
  const whole = { for: undefined, if: undefined, ...wiring };
  const changed = new Map(nodes.map((node) => [node.name, node]));
  return withModule(model, module, (host) => {
    const old = name === undefined ? undefined : channelNamed(host, name);
    const channel = patch<Channel>(
      old ?? { name: freshChannelName(takenNames(host.channels)), from: '', to: '' },
      whole,
    );
    if (old) checkAssertedIndices(old, channel);
    return {
      nodes: revise(host.nodes, (node) => changed.get(node.name) ?? node),
      channels: old ? revise(host.channels, (each) => (each === old ? channel : each)) : [...host.channels, channel],
    };
  });
}

/** An index that is gone would be taken for a field. */
function checkAssertedIndices(before: Channel, after: Channel): void {
  const read = namesAskedBy((note) => before.assert?.map((assertion) => substituteInAssertion(assertion, note)));
  const lost = indicesOf(before).find((index) => read.has(index) && !indicesOf(after).includes(index));
  if (lost) throw new EditError(`An assertion of "${before.name}" reads the index ${lost}, which it would lose.`);
}

/** `from` and `to` are pins, as `node.pin`. Between arrays or bundles, the channel gets the likeliest pattern. */
export function connect(model: Model, module: string, from: string, to: string): Model {
  return applyPattern(model, module, likeliestPattern(model, module, from, to));
}

/** Moves either end of a channel, which keeps its name and its bends, and its pattern if the new pin is like the old. */
export function reconnect(model: Model, module: string, name: string, from: string, to: string): Model {
  const host = moduleNamed(model, module);
  const channel = channelNamed(host, name);
  const keys = SIDES.map((side) => keyOfEnd(model, host, channel[side]));
  if (keys.includes(from) && keys.includes(to) && from !== to) return model;
  const movedFrom = movedEnd(model, host, channel.from, from);
  const movedTo = movedEnd(model, host, channel.to, to);
  if (model.version > 1 && movedFrom && movedTo)
    return withChannel(model, module, name, { from: movedFrom, to: movedTo });
  return applyPattern(model, module, likeliestPattern(model, module, from, to, name), name);
}

/** The end with its subscripts at another pin, if that is unwired and has the same shape. */
function movedEnd(model: Model, module: Module, text: string, key: string): string | undefined {
  const old = pinAt(model, module, text);
  const target = findPin(model, module, key);
  if (!old || !target) return undefined;
  if (pinKey(old) === key) return text;
  const shapeOf = (at: NodePin): string => {
    const { axes, conditions, sends, pin } = wholeTerminal(model, module, at);
    const bounds = axes.map(({ part, first, last }) => [part, first, last]);
    return JSON.stringify([bounds, conditions.filter(Boolean), sends, pin.count, pin.bundle]);
  };
  if (shapeOf(old) !== shapeOf(target) || wiresAt(model, module, target).length > 0) return undefined;
  const end = readEnd(model, module, text);
  const port = old.pin.count === undefined ? { ...end.port, name: target.pin.name } : end.port;
  return writeEnd({ ...atNode(end, target.node.name), port });
}

export function renameChannel(model: Model, module: string, old: string, name: string): Model {
  if (name === old) return model;
  checkNewName(name, 'channel', moduleNamed(model, module).channels);
  const result = withChannel(model, module, old, { name });
  return followPaths(model, result, module, ([first, ...rest]) =>
    first.kind === 'channel' && first.name === old ? [{ ...first, name }] : [first, ...rest],
  );
}

export function setBends(model: Model, module: string, name: string, via: readonly Point[]): Model {
  return withChannel(model, module, name, { via: nonEmpty(via) });
}

/** The pins at which a node goes into a wire: its first input and output. Undefined if it lacks one, or has a wire. */
function splicePins(model: Model, module: Module, name: string): [input: NodePin, output: NodePin] | undefined {
  const node = nodeNamed(module, name);
  const pins = pinsOf(model, module, node);
  const input = pins.find(({ isInput }) => isInput);
  const output = pins.find(({ isInput }) => !isInput);
  if (!input || !output || attachmentsOf(model, module, name).length > 0) return undefined;
  return [
    { node, pin: input },
    { node, pin: output },
  ];
}

/** Whether a node has an input and an output, and no channel yet. */
export function canSplice(model: Model, module: Module, name: string): boolean {
  return splicePins(model, module, name) !== undefined;
}

/**
 * Puts a node into a channel, at its first input and output. In a bus, it becomes an array with a copy for each channel.
 * The first `bendsBefore` bends stay on the first half.
 */
export function splice(model: Model, module: string, name: string, channel: string, bendsBefore = 0): Model {
  const host = moduleNamed(model, module);
  const pins = splicePins(model, host, name);
  if (!pins) throw new EditError('Only an unconnected node with an input and an output can be put into a wire.');
  const whole = channelNamed(host, channel);
  const bundle = bundleAlong(model, host, whole);
  if (pins.some(({ pin }) => pin.bundle !== bundle))
    throw new EditError(
      bundle
        ? `This wire carries the bundle "${bundle}", so only an instance with two such ports can be put into it.`
        : `"${name}" has bundle ports, and this wire carries no bundle.`,
    );
  if (pins.some(({ pin }) => isArray(pin.port ?? {})))
    throw new EditError(`"${name}" has an array of ports, so it cannot be put into a wire. Connect it by hand.`);

  const repeated = repeatedLike(model, module, name, whole);
  const [input, output] = pins.map(({ pin }) =>
    writeEnd({
      node: { name, subscripts: indicesOf(whole) },
      port: plain(pin.count === undefined ? pin.name : `${pin.name}0`),
    }),
  );
  const { via = [] } = whole;
  const secondHalf = patch<Channel>(
    { name: freshChannelName(takenNames(host.channels)), from: output, to: whole.to },
    { for: whole.for, if: whole.if, via: nonEmpty(via.slice(bendsBefore)) },
  );
  const shortened = withChannel(repeated, module, channel, { to: input, via: nonEmpty(via.slice(0, bendsBefore)) });
  return withModule(shortened, module, ({ channels }) => ({ channels: [...channels, secondHalf] }));
}

/** The bundle that a channel carries whole. */
export function bundleAlong(model: Model, module: Module, channel: Channel): string | undefined {
  const pinned = SIDES.map((side) => pinAt(model, module, channel[side]));
  return pinned.find((at) => at?.pin.bundle && !at.end.member)?.pin.bundle;
}

/** Gives an unwired node the copies of another item. */
export function repeatedLike(model: Model, module: string, name: string, item: Repeatable): Model {
  const host = moduleNamed(model, module);
  const node = nodeNamed(host, name);
  if (isArray(node) || isConditional(node)) {
    if (isSame(node.for, item.for) && isSame(node.if, item.if)) return model;
    throw new EditError(`"${name}" has other copies than this wire. Connect it by hand.`);
  }
  const read = namesReadIn(model, host, [node]);
  const clash = indicesOf(item).find((index) => read.has(index));
  if (clash) throw new EditError(`"${name}" reads the field ${clash}, and that is an index of this wire.`);
  return withNode(model, module, name, () => ({ for: item.for, if: item.if }));
}

/** Removes a node, and joins the first channel into it to the first channel out of it. */
export function dissolve(model: Model, module: string, name: string): Model {
  const host = moduleNamed(model, module);
  const node = nodeNamed(host, name);
  const pins = pinsOf(model, host, node);
  const [into, out] = [true, false].map((isInput) =>
    pins
      .filter((pin) => pin.isInput === isInput)
      .map((pin) => wiresAt(model, host, { node, pin }))
      .find(({ length }) => length > 0),
  );
  const selection = selectionOf({ nodes: [name] });
  if (!into || !out || into[0].channel === out[0].channel) return removeItems(model, module, selection);
  const first = into[0].channel;
  const second = out[0].channel;
  const isSimple =
    [into, out].every(
      (wires) => wires.length === 1 && !wires[0].end.member && wires[0].end.port.subscripts.length === 0,
    ) &&
    bundleAlong(model, host, first) === bundleAlong(model, host, second) &&
    alternativesOf(host, node).length === 1;
  if (!isSimple)
    throw new EditError(
      `Several wires or ports meet at "${name}", so there is no one wire to keep. Delete it instead.`,
    );
  const legs = [first, second].map((channel) => legOf(model, host, channel));
  const joined = joinLegs(legs, 0, defaultScope(model, host).keys(), (end) => end.node.subscripts);
  const via = nonEmpty([...(first.via ?? []), ...(second.via ?? [])]);
  const kept = withChannel(model, module, first.name, { for: undefined, if: undefined, ...joined, via });
  const removed = removeItems(kept, module, selection);
  // A probe's subscripts pick the same wire only if both halves count their copies alike.
  const countsAlike =
    [second, joined].every((channel) => channel.for === first.for) &&
    JSON.stringify(into[0].end.node.subscripts) === JSON.stringify(out[0].end.node.subscripts);
  return countsAlike ? moveProbes(model, removed, module, second.name, first.name) : removed;
}
