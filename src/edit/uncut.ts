// Cutting and pasting back is a move, so it restores what the clipboard cannot carry.
import {
  findModule,
  findNode,
  isInstanceOf,
  type Channel,
  type Model,
  type ModelNode,
  type Module,
} from '../model/model';
import { isPortNode } from '../primitives/registry';
import { moduleNamed, namesOf, patch, revise, withModule } from './change';
import { freePorts, freshChannelName, keyOfEnd } from './channels';
import { readEnd } from './ends';
import { revivePaths } from './paths';

/** `before` and `after` are around a paste into `module`, and `uncut` is the model before the cut. */
export function restoreCut(before: Model, after: Model, uncut: Model, module: string): Model {
  const original = findModule(uncut, module);
  const present = namesOf(moduleNamed(before, module).nodes);
  const returned = moduleNamed(after, module).nodes.filter(
    (node) =>
      isPortNode(node) && !present.has(node.name) && original && findNode(original, node.name)?.kind === node.kind,
  );
  if (!original || returned.length === 0) return revivePaths(before, after, uncut);

  const ports = namesOf(returned);
  const ordered = withModule(after, module, ({ nodes }) => ({ nodes: inOldOrder(nodes, ports, original) }));
  const modules = revise(ordered.modules, (host) =>
    rewired(ordered, host, findModule(uncut, host.name), module, ports),
  );
  return revivePaths(before, patch(ordered, { modules }), uncut);
}

/** The order of a module's ports is that of its instances' pins. Each port goes before the one that followed it. */
function inOldOrder(nodes: readonly ModelNode[], ports: ReadonlySet<string>, original: Module): ModelNode[] {
  const result = nodes.filter(({ name }) => !ports.has(name));
  let place = result.length;
  for (const { name } of original.nodes.filter(isPortNode).toReversed()) {
    const returned = ports.has(name) && nodes.find((node) => node.name === name);
    if (returned) result.splice(place, 0, returned);
    const found = result.findIndex((node) => node.name === name);
    if (found >= 0) place = found;
  }
  return result;
}

/** Gives `host` the wires that it had at `ports` of `module`, inside it or at its instances, if both ends are free. */
function rewired(
  model: Model,
  host: Module,
  old: Module | undefined,
  module: string,
  ports: ReadonlySet<string>,
): Module {
  const instances = namesOf(host.nodes.filter((node) => isInstanceOf(node, module)));
  const isOwner = host.name === module;
  if (!old || (instances.size === 0 && !isOwner)) return host;
  const free = new Set([...freePorts(model, host, 'outputs'), ...freePorts(model, host, 'inputs')]);
  const present = new Set(host.channels.map(({ from, to }) => `${from} ${to}`));
  const fits = ({ from, to }: Channel): boolean =>
    !present.has(`${from} ${to}`) && [from, to].every((end) => free.has(keyOfEnd(model, host, end)));
  const isReturned = (end: string): boolean => {
    const { node, port } = readEnd(model, host, end);
    return isOwner ? ports.has(node.name) : instances.has(node.name) && ports.has(port.name);
  };
  const lost = old.channels.filter((channel) => (isReturned(channel.from) || isReturned(channel.to)) && fits(channel));
  const taken = namesOf(host.channels);
  const reserved = new Set([...taken, ...namesOf(lost)]);
  const revived = lost.map((channel): Channel => {
    if (!taken.has(channel.name)) return channel;
    const name = freshChannelName(reserved);
    reserved.add(name);
    return { ...channel, name };
  });
  return patch(host, { channels: [...host.channels, ...revived] });
}
