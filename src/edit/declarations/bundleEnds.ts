// The ends of channels and the stored paths that lead to a module's ports and wires.
import { nodesNamed, parseEnd, writeEnd, type End } from '../../elaborate/ends';
import { findModule, isInstance, type Model, type ModelNode, type Module } from '../../model/model';
import { isPortNode } from '../../primitives/registry';
import { patch, revise } from '../change';
import { followWholePaths } from '../paths';
import type { PathStep } from '../pathSteps';

/** The port node that an end leads to: the end's own node, or one inside the instance that it names. */
export interface PortAtEnd {
  readonly end: End;
  readonly port: ModelNode;
  /** The module that has the port node. */
  readonly owner: string;
  readonly isInside: boolean;
}

export function portAtEnd(model: Model, host: Module, text: string): PortAtEnd | undefined {
  const end = parseEnd(model, host, text);
  const [node] = end ? nodesNamed(host, end.node.name) : [];
  if (!end || !node) return undefined;
  if (isPortNode(node)) return { end, port: node, owner: host.name, isInside: true };
  const inner = isInstance(node) ? findModule(model, node.module) : undefined;
  const port = inner && nodesNamed(inner, end.port.name).find(isPortNode);
  return inner && port && { end, port, owner: inner.name, isInside: false };
}

/** Changes ends in every module. An end for which `change` gives nothing stays. */
export function mapPortEnds(model: Model, change: (found: PortAtEnd) => End | undefined): Model {
  const modules = revise(model.modules, (host) => {
    const changed = (text: string): string => {
      const found = portAtEnd(model, host, text);
      const end = found && change(found);
      return end ? writeEnd(end) : text;
    };
    return patch(host, {
      channels: revise(host.channels, (channel) =>
        patch(channel, { from: changed(channel.from), to: changed(channel.to) }),
      ),
    });
  });
  return patch(model, { modules });
}

/** The one port of a port node. */
export function innerPortOf({ kind }: ModelNode): End['port'] {
  return { name: kind === 'input' ? 'o' : 'i', subscripts: [] };
}

/** Changes the last step of each path that `after` stores. The steps are those through `before`. */
export function changeLastSteps(
  before: Model,
  after: Model,
  change: (step: PathStep) => Partial<PathStep> | undefined,
): Model {
  return followWholePaths(before, after, (steps) => {
    const last = steps[steps.length - 1];
    return steps.with(-1, { ...last, ...change(last) });
  });
}

export function writeMember(name: string, indices: readonly number[]): string {
  return name + indices.map((index) => `[${index}]`).join('');
}
