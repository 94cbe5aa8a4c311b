// What becomes of the wires and arguments of instances when their module is replaced by another version.
import type { Change } from '../../diff/changes';
import { bundleOf, nodesNamed, parseEnd, writeEnd } from '../../elaborate/ends';
import { argumentsOf, findModule, isInstance, isInstanceOf } from '../../model/model';
import type { Channel, Model, ModelNode, Module } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import { moduleNamed, nonEmpty, patch, revise } from '../change';

export interface Replacement {
  readonly before: Model;
  /** With the new modules in place, and all else as it was. */
  readonly after: Model;
  readonly replaced: ReadonlySet<string>;
  /** Between the two. They tell which ports and parameters are only renamed. */
  readonly changes: readonly Change[];
}

/** Follows renamed ports and parameters, and removes what has lost its own. `losses` has a sentence for each. */
export function reconnect(replacement: Replacement): { model: Model; losses: string[] } {
  const { after, replaced } = replacement;
  const losses: string[] = [];
  const modules = revise(after.modules, (host) => {
    if (replaced.has(host.name) || !host.nodes.some((node) => isReplaced(replacement, node))) return host;
    return patch(host, {
      nodes: revise(host.nodes, (node) => withArgumentsKept(replacement, host, node, losses)),
      channels: revise(host.channels, (channel) => withEndsKept(replacement, host, channel, losses)),
    });
  });
  return { model: patch(after, { modules }), losses };
}

function isReplaced({ replaced }: Replacement, node: ModelNode): boolean {
  return isInstance(node) && replaced.has(node.module as string);
}

function newName({ changes }: Replacement, subject: Change['subject'], module: unknown, old: string): string {
  const rename = changes.find((each) => each.subject === subject && each.module === module && each.oldName === old);
  return rename?.name ?? old;
}

function portsNamed(model: Model, instance: ModelNode, name: string): ModelNode[] {
  const module = findModule(model, instance.module);
  return module ? nodesNamed(module, name).filter(isPortNode) : [];
}

function withArgumentsKept(replacement: Replacement, host: Module, node: ModelNode, losses: string[]): ModelNode {
  if (!isReplaced(replacement, node)) return node;
  const { params = {} } = moduleNamed(replacement.after, node.module as string);
  const args = Object.entries(argumentsOf(node) ?? {});
  const kept = args.flatMap(([old, value]) => {
    const name = newName(replacement, 'parameter', node.module, old);
    if (Object.hasOwn(params, name)) return [[name, value] as const];
    losses.push(
      `In ${host.name}, ${node.name} loses its argument ${old} = ${value}: there is no such parameter any more.`,
    );
    return [];
  });
  const isSame = kept.length === args.length && kept.every(([name], k) => name === args[k][0]);
  return isSame ? node : patch(node, { args: nonEmpty(Object.fromEntries(kept)) });
}

function withEndsKept(replacement: Replacement, host: Module, channel: Channel, losses: string[]): Channel | undefined {
  const from = endKept(replacement, host, channel.from);
  const to = endKept(replacement, host, channel.to);
  if (from !== undefined && to !== undefined) return patch(channel, { from, to });
  const lost = from === undefined ? channel.from : channel.to;
  losses.push(`In ${host.name}, the wire ${channel.name} loses its port ${lost}, and is removed.`);
  return undefined;
}

/** A port is lost if it is gone, has turned round, has other indices, or lacks the member that the end picks. */
function endKept(replacement: Replacement, host: Module, text: string): string | undefined {
  const { before, after } = replacement;
  const end = parseEnd(before, host, text);
  if (!end) return text;
  const owners = nodesNamed(host, end.node.name).filter((node) => portsNamed(before, node, end.port.name).length > 0);
  if (owners.length === 0 || !owners.some((node) => isReplaced(replacement, node))) return text;

  // Owners of one name share the wire, so it stays while any of them has the port.
  for (const owner of owners) {
    const name = newName(replacement, 'node', owner.module, end.port.name);
    const olds = portsNamed(before, owner, end.port.name);
    const fits = (port: ModelNode): boolean =>
      olds.some((old) => old.kind === port.kind && (old.for === undefined) === (port.for === undefined)) &&
      (!end.member || (bundleOf(after, port) ?? []).some((member) => member.name === end.member?.name));
    if (portsNamed(after, owner, name).some(fits)) return writeEnd({ ...end, port: { ...end.port, name } });
  }
  return undefined;
}

/** A sentence for each port that is new and needs a wire, or that carries another bundle, where there are instances. */
export function portRemarks({ after, replaced, changes }: Replacement): string[] {
  const isPlaced = (module: string): boolean =>
    after.modules.some(({ name, nodes }) => !replaced.has(name) && nodes.some((node) => isInstanceOf(node, module)));
  return changes.flatMap(({ action, module = '', kind = '', name = '', properties }) => {
    if (!isPortNode({ name, kind }) || !replaced.has(module) || !isPlaced(module)) return [];
    const has = (wanted: string): boolean => properties.some(({ property }) => property === wanted);
    if (action === 'added') return has('optional') ? [] : `The new ${kind} ${name} of ${module} needs a wire.`;
    return action !== 'removed' && has('bundle') ? `The ${kind} ${name} of ${module} carries another bundle.` : [];
  });
}
