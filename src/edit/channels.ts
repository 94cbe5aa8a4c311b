// Edits of channels: connecting, renaming, and putting a node into one or taking it out.
import { findNode, parsePort, type Channel, type Model, type Module, type Point } from '../model/model';
import { portsOf } from '../primitives/registry';
import { assertionsOf } from './assertions';
import {
  channelAt,
  EditError,
  moduleNamed,
  namesOf,
  nodeNamed,
  nonEmpty,
  patch,
  revise,
  selectionOf,
  withModule,
} from './change';
import { checkNewName, removeItems } from './nodes';
import { followPaths, startsWithNode } from './paths';

export function freshChannelName(taken: { has(name: string): boolean }, from = 0): string {
  while (taken.has(`c${from}`)) from++;
  return `c${from}`;
}

function withChannel(model: Model, module: string, name: string, changes: Partial<Channel>): Model {
  return withModule(model, module, ({ channels }) => ({
    channels: revise(channels, (channel) => (channel.name === name ? patch(channel, changes) : channel)),
  }));
}

/** The ports without a channel, as `node.port`. */
export function freePorts(model: Model, module: Module, side: 'inputs' | 'outputs', nodes = module.nodes): string[] {
  const used = new Set(module.channels.map((channel) => channel[side === 'inputs' ? 'to' : 'from']));
  return nodes
    .flatMap((node) => portsOf(node, model)[side].map((port) => `${node.name}.${port}`))
    .filter((end) => !used.has(end));
}

/** `moving` names a channel that may already be at this end. */
function checkEnd(model: Model, module: Module, end: string, side: 'inputs' | 'outputs', moving?: string): void {
  const { node: name, port } = parsePort(end);
  const node = findNode(module, name);
  if (!node || !portsOf(node, model)[side].includes(port))
    throw new EditError('A channel runs from an output to an input.');
  const other = channelAt(module, end);
  if (other && other.name !== moving)
    throw new EditError(`${end} already has a channel. Use a ${side === 'inputs' ? 'merge' : 'fork'} to share it.`);
}

function checkEnds(model: Model, module: Module, from: string, to: string, moving?: string): void {
  checkEnd(model, module, from, 'outputs', moving);
  checkEnd(model, module, to, 'inputs', moving);
}

export function connect(model: Model, module: string, from: string, to: string): Model {
  checkEnds(model, moduleNamed(model, module), from, to);
  return withModule(model, module, ({ channels }) => ({
    channels: [...channels, { name: freshChannelName(namesOf(channels)), from, to }],
  }));
}

/** Moves either end of a channel, which keeps its name and its bends. */
export function reconnect(model: Model, module: string, name: string, from: string, to: string): Model {
  checkEnds(model, moduleNamed(model, module), from, to, name);
  return withChannel(model, module, name, { from, to });
}

export function renameChannel(model: Model, module: string, old: string, name: string): Model {
  if (name === old) return model;
  checkNewName(name, 'channel', moduleNamed(model, module).channels);
  const result = withChannel(model, module, old, { name });
  return followPaths(model, result, module, (parts, kind) =>
    !startsWithNode(parts, kind) && parts[0] === old ? [name] : parts,
  );
}

export function setBends(model: Model, module: string, name: string, via: readonly Point[]): Model {
  return withChannel(model, module, name, { via: nonEmpty(via) });
}

/** Whether a node has an input and an output, and no channel yet. */
export function canSplice(model: Model, module: Module, name: string): boolean {
  const { inputs, outputs } = portsOf(nodeNamed(module, name), model);
  return (
    inputs.length > 0 &&
    outputs.length > 0 &&
    ![...inputs, ...outputs].some((port) => channelAt(module, `${name}.${port}`))
  );
}

/** Puts a node into a channel, at its first input and output. The first `bendsBefore` bends stay on the first half. */
export function splice(model: Model, module: string, name: string, channel: string, bendsBefore = 0): Model {
  const host = moduleNamed(model, module);
  if (!canSplice(model, host, name))
    throw new EditError('Only an unconnected node with an input and an output can be put into a wire.');
  const { inputs, outputs } = portsOf(nodeNamed(host, name), model);
  const whole = host.channels.find((candidate) => candidate.name === channel);
  if (!whole) throw new EditError(`There is no channel "${channel}".`);
  const { to, via = [] } = whole;
  const shortened = withChannel(model, module, channel, {
    to: `${name}.${inputs[0]}`,
    via: nonEmpty(via.slice(0, bendsBefore)),
  });
  const joined = connect(shortened, module, `${name}.${outputs[0]}`, to);
  const [secondHalf] = moduleNamed(joined, module).channels.slice(-1);
  return setBends(joined, module, secondHalf.name, via.slice(bendsBefore));
}

/** Removes a node, and joins the first channel into it to the first channel out of it. */
export function dissolve(model: Model, module: string, name: string): Model {
  const host = moduleNamed(model, module);
  const { inputs, outputs } = portsOf(nodeNamed(host, name), model);
  const [into, out] = [inputs, outputs].map((ports) =>
    ports.map((port) => channelAt(host, `${name}.${port}`)).find(Boolean),
  );
  const selection = selectionOf({ nodes: [name] });
  if (!into || !out || into === out) return removeItems(model, module, selection);
  const joined = withChannel(model, module, into.name, {
    to: out.to,
    via: nonEmpty([...(into.via ?? []), ...(out.via ?? [])]),
    assert: assertionsOf([into, out]),
  });
  return removeItems(joined, module, selection);
}
