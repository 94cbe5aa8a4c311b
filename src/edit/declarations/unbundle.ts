// The way back from a bundle port to a port for each member, and from a bundle's wire to a channel for each.
import { findCopy } from '../../drawing/copies';
import { memberNode } from '../../elaborate/bundles';
import { writeReference, type End, type Reference } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import { mustGet } from '../../model/maps';
import type { BundleMember, Channel, Model, ModelNode, Module, Repeatable } from '../../model/model';
import { freshName } from '../../model/names';
import { EditError, moduleNamed, namesOf, nodeNamed, patch, selectionOf, withModule, type Edited } from '../change';
import { namesInText, substituteInText } from '../formulas';
import { withOwnPortWires } from '../ownWires';
import { channelStep, indexValues, type PathStep } from '../pathSteps';
import { indicesOf } from '../ranges';
import { memberPathsOf } from '../signals';
import { changeLastSteps, innerPortOf, mapPortEnds, portAtEnd } from './bundleEnds';
import { fieldsOf } from './fieldNames';
import { declared } from './records';

const PORT_SPACING = 60;

export function unbundlePort(document: Model, module: string, name: string): Edited {
  const model = withOwnPortWires(document, module, new Set([name]));
  const port = nodeNamed(moduleNamed(model, module), name);
  const members = declared('bundle', model.bundles, String(port.bundle));
  if (namesOf(members).size < members.length)
    throw new EditError(`Two members of "${port.bundle}" share a name, so they cannot become ports of their own.`);

  const split = model.modules.reduce((result, host) => {
    const isWholeAtPort = (text: string): boolean => {
      const found = portAtEnd(model, host, text);
      return found?.owner === module && found.port === port && !found.end.member;
    };
    const wires = host.channels.filter(({ from, to }) => isWholeAtPort(from) || isWholeAtPort(to));
    return wires.reduce((partly, wire) => splitWire(partly, host.name, wire, members), result);
  }, model);

  const host = moduleNamed(split, module);
  const names = namesFor(port, members, host.nodes);
  const ports = new Map(members.map((member, k) => [member.name, portFor(split, host, port, member, names[k], k)]));
  const rewired = mapPortEnds(split, ({ end, port: found, owner, isInside }): End | undefined => {
    // A duplicate of the module has the very same nodes.
    const own = owner === module && found === port && end.member ? ports.get(end.member.name) : undefined;
    if (!own || !end.member) return undefined;
    const { subscripts } = isInside ? end.node : end.port;
    const reference = { name: own.name, subscripts: [...subscripts, ...end.member.subscripts] };
    return isInside ? { node: reference, port: innerPortOf(own) } : { node: end.node, port: reference };
  });
  const redrawn = withModule(rewired, module, ({ nodes }) => ({
    nodes: nodes.toSpliced(nodes.indexOf(port), 1, ...ports.values()),
  }));
  const followed = changeLastSteps(split, redrawn, (step) =>
    step.module === host && step.kind === 'node' && step.name === name ? stepApart(step, members, names) : undefined,
  );
  return { model: followed, selection: selectionOf({ nodes: names }) };
}

/** As in `west_flit`, so that bundling them again gives the same names. */
function namesFor(
  whole: { name: string },
  members: readonly BundleMember[],
  siblings: readonly { name: string }[],
): string[] {
  const taken = namesOf(siblings);
  return members.map((member) => {
    const name = freshName(`${unmarked(whole.name)}_${member.name}`, taken);
    taken.add(name);
    return name;
  });
}

/** Where the path of a member leads once the member stands alone. `names` are by member. */
function stepApart(
  step: PathStep,
  members: readonly BundleMember[],
  names: readonly string[],
): Partial<PathStep> | undefined {
  const member = step.member === undefined ? undefined : findCopy(members, step.member);
  if (!member?.isComplete) return undefined;
  return {
    name: names[members.indexOf(member.item)],
    indices: [...step.indices, ...indexValues(member.indices)],
    member: undefined,
  };
}

/** The ranges of an item that repeats as `outer` does, and within that as the member does. */
function repeatWithin(
  model: Model,
  host: Module,
  outer: Repeatable,
  member: BundleMember,
): { ranges: Repeatable; indices: string[] } {
  const own = indicesOf(member);
  const read = [member.for ?? '', member.if ?? ''].flatMap(namesInText).filter((name) => !own.includes(name));
  const hidden = read.find((name) => Object.hasOwn(host.params ?? {}, name));
  if (hidden)
    throw new EditError(`"${member.name}" reads the constant "${hidden}", which a parameter of "${host.name}" hides.`);

  const taken = new Set([
    ...Object.keys({ ...model.constants, ...host.params }),
    ...indicesOf(outer),
    ...fieldsOf(model).keys(),
  ]);
  const renames = new Map<string, string>();
  for (const index of own) {
    renames.set(index, freshName(index, taken));
    taken.add(mustGet(renames, index));
  }
  const renamed = (text?: string): string | undefined => text && substituteInText(text, (name) => renames.get(name));
  const condition = outer.if && member.if ? `(${outer.if}) && (${renamed(member.if)})` : outer.if || renamed(member.if);
  const ranges = { for: [outer.for, renamed(member.for)].filter(Boolean).join(', ') || undefined, if: condition };
  return { ranges, indices: [...renames.values()] };
}

function portFor(
  model: Model,
  host: Module,
  port: ModelNode,
  member: BundleMember,
  name: string,
  position: number,
): ModelNode {
  const { type, reverse = false } = member;
  const direction = port.kind === 'input' ? 'input' : 'output';
  const plain = memberNode(port, direction, { name, drawnName: name, indices: new Map(), type, reverse });
  return patch(plain, {
    name,
    ...repeatWithin(model, host, port, member).ranges,
    at: port.at && [port.at[0], port.at[1] + position * PORT_SPACING],
    rotate: port.rotate,
    // A reverse member's pin faces the same way as the others.
    flip: Boolean(port.flip) !== reverse || undefined,
  });
}

function splitWire(model: Model, module: string, wire: Channel, members: readonly BundleMember[]): Model {
  const host = moduleNamed(model, module);
  const names = namesFor(wire, members, host.channels);
  const strands = members.map((member, k): Channel => {
    const { ranges, indices } = repeatWithin(model, host, wire, member);
    const picked: Reference = { name: member.name, subscripts: indices };
    const [from, to] = (member.reverse ? [wire.to, wire.from] : [wire.from, wire.to]).map(
      (end) => `${end}:${writeReference(picked)}`,
    );
    return patch<Channel>(
      { name: names[k], from, to },
      { ...ranges, assert: member.reverse ? undefined : wire.assert },
    );
  });
  const redrawn = withModule(model, module, ({ channels }) => ({
    channels: channels.toSpliced(channels.indexOf(wire), 1, ...strands),
  }));
  const isOnWire = (step: PathStep): boolean =>
    step.module === host && step.kind === 'channel' && step.name === wire.name;
  const waves = model.waves?.flatMap((row) => {
    const paths =
      row.channel && isOnWire(channelStep(model, row.channel)) ? memberPathsOf(model, row.channel) : undefined;
    return paths?.map((channel) => ({ ...row, channel, compact: true })) ?? row;
  });
  return changeLastSteps(model, patch(redrawn, { waves }), (step) =>
    isOnWire(step) ? stepApart(step, members, names) : undefined,
  );
}
