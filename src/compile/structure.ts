// Checks of one module's drawing that need no parameters: its names and its channels.
import { findModule, parsePort, type Channel, type Model, type Module } from '../model/model';
import { nameFault, suggestion } from '../model/names';
import { isIdentifier } from '../expr/tokens';
import { portsOf } from '../primitives/registry';
import type { Place, Problems } from './problems';

/** Looking for a similar name reads them all. */
const MAX_NODES_FOR_HINT = 2000;

/** Names that cannot tell things apart. Nothing else can be checked, or drawn, until they are mended. */
export function checkNames(model: Model, problems: Problems): void {
  const check = (what: string, names: readonly { name: string }[], placeOf: (name: string) => Place): void => {
    const seen = new Set<string>();
    for (const { name } of names) {
      const fault = seen.has(name) ? `Two ${what}s are named "${name}".` : nameFault(name);
      if (fault) problems.error('bad-name', placeOf(name), fault);
      seen.add(name);
    }
  };
  check('module', model.modules, (module) => ({ module, instance: '' }));
  for (const { name: module, nodes, channels } of model.modules) {
    const instance = module === model.top ? '' : module;
    check('node', nodes, (node) => ({ module, instance, node }));
    check('channel', channels, (channel) => ({ module, instance, channel }));
  }
  if (!findModule(model, model.top)) {
    const hint = suggestion(
      model.top,
      model.modules.map(({ name }) => name),
    );
    problems.error(
      'unknown-module',
      { module: model.top, instance: '' },
      `The top module "${model.top}" does not exist.${hint}`,
    );
  }
}

/** Gives the channel at each port, by `node.port`, leaving out channels that cannot be right. */
export function connectPorts(model: Model, module: Module, scope: Place, problems: Problems): Map<string, Channel> {
  for (const name of Object.keys(module.params ?? {})) {
    if (!isIdentifier(name)) problems.warning('bad-name', scope, `No expression can read a parameter named "${name}".`);
  }
  const ports = new Map(module.nodes.map((node) => [node.name, portsOf(node, model)]));
  const unknown = new Set(
    module.nodes.filter((node) => node.kind === 'instance' && !findModule(model, node.module)).map(({ name }) => name),
  );
  const connected = new Map<string, Channel>();
  const mentioned = new Set<string>();

  const endFault = (end: string, side: 'inputs' | 'outputs'): string | undefined => {
    const { node, port } = parsePort(end);
    const own = ports.get(node);
    mentioned.add(end);
    if (!own)
      return `There is no node "${node}".${ports.size < MAX_NODES_FOR_HINT ? suggestion(node, ports.keys()) : ''}`;
    const taken = connected.get(end);
    if (taken)
      return `Port ${end} already has the channel "${taken.name}". A port takes one; use a ${side === 'inputs' ? 'merge' : 'fork'}.`;
    if (own[side].includes(port) || unknown.has(node)) return undefined;
    const has = own[side].length === 0 ? `It has no ${side}.` : `Its ${side} are ${own[side].join(', ')}.`;
    return `"${node}" has no ${side.slice(0, -1)} port "${port}". ${has}`;
  };

  for (const channel of module.channels) {
    const faults = [endFault(channel.from, 'outputs'), endFault(channel.to, 'inputs')].filter(
      (fault) => fault !== undefined,
    );
    for (const fault of faults) problems.error('bad-channel', { ...scope, channel: channel.name }, fault);
    if (faults.length > 0) continue;
    connected.set(channel.from, channel);
    connected.set(channel.to, channel);
  }
  for (const [node, { inputs, outputs }] of ports) {
    for (const port of [...inputs, ...outputs]) {
      if (!mentioned.has(`${node}.${port}`))
        problems.error('open-port', { ...scope, node, port }, `Port "${port}" of "${node}" has no channel.`);
    }
  }
  return connected;
}
