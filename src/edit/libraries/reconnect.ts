// What becomes of the wires and arguments of instances when their module is replaced by another version.
import type { Change } from '../../diff/changes';
import { bundleOf, nodesNamed, parseEnd, writeEnd, type End } from '../../elaborate/ends';
import { argumentsOf, findModule, isInstance, isInstanceOf } from '../../model/model';
import type { Channel, Model, ModelNode, Module } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import { allOf } from '../arrays/algebra';
import { moduleNamed, nonEmpty, patch, revise } from '../change';
import type { Side } from '../ends';
import { servedBy } from '../ownWires';
import { followWholePaths } from '../paths';
import { indicesOf } from '../ranges';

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
      channels: host.channels
        .flatMap((channel) => withEndKept(replacement, host, channel, 'from', losses))
        .flatMap((channel) => withEndKept(replacement, host, channel, 'to', losses)),
    });
  });
  return { model: patch(after, { modules }), losses };
}

/** Paths into the replaced modules follow what was renamed there. Those that came with a new version are right already. */
export function withPathsKept(replacement: Replacement, model: Model): Model {
  const { before, replaced } = replacement;
  const followed = followWholePaths(before, model, (steps) =>
    steps.map((step) => {
      const { kind, name, module } = step;
      if (!module || !replaced.has(module.name) || (kind !== 'node' && kind !== 'channel')) return step;
      return { ...step, name: newName(replacement, kind, module.name, name) };
    }),
  );
  const isOld = ({ name }: Module): boolean => !replaced.has(name);
  return patch(followed, { modules: followed.modules.map((module, k) => (isOld(module) ? module : model.modules[k])) });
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

/** A wire that serves several nodes of one name is split, if its port fares differently on each. */
function withEndKept(
  replacement: Replacement,
  host: Module,
  channel: Channel,
  side: Side,
  losses: string[],
): Channel[] {
  const { before } = replacement;
  const end = parseEnd(before, host, channel[side]);
  const owner =
    end && nodesNamed(host, end.node.name).find((node) => indicesOf(node).length === end.node.subscripts.length);
  if (!end || !owner) return [channel];
  const parts = servedBy(before, host, owner, { channel, side, end }).map(({ node, condition }) => ({
    condition,
    text: isReplaced(replacement, node) ? endKept(replacement, node, end) : channel[side],
  }));
  if (parts.length === 0) return [channel];
  const kept = parts.filter(({ text }) => text !== undefined);
  if (kept.length < parts.length) {
    const outcome = kept.length === 0 ? 'and is removed' : 'and is kept only for the other nodes of that name';
    losses.push(`In ${host.name}, the wire ${channel.name} loses its port ${channel[side]}, ${outcome}.`);
  }
  const isAlike = parts.every(({ text }) => text === parts[0].text);
  if (isAlike) return kept.slice(0, 1).map(({ text }) => patch(channel, { [side]: text }));
  return kept.map(({ text, condition }) => patch(channel, { [side]: text, if: allOf([channel.if, condition]) }));
}

/** A port is lost if it is gone, has turned round, has other indices, or lacks the member that the end picks. */
function endKept(replacement: Replacement, owner: ModelNode, end: End): string | undefined {
  const { before, after } = replacement;
  const name = newName(replacement, 'node', owner.module, end.port.name);
  const olds = portsNamed(before, owner, end.port.name);
  const fits = (port: ModelNode): boolean =>
    olds.some((old) => old.kind === port.kind && (old.for === undefined) === (port.for === undefined)) &&
    (!end.member || (bundleOf(after, port) ?? []).some((member) => member.name === end.member?.name));
  return portsNamed(after, owner, name).some(fits) ? writeEnd({ ...end, port: { ...end.port, name } }) : undefined;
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
