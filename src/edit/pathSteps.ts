// A path such as `r[2][0].link[1]:credit[0]`, read as steps through the drawn items.
import { defaultScope, findCopy, siteInside, type Item, type Site } from '../drawing/copies';
import { withIndices } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import { propertiesIn } from '../elaborate/writtenPaths';
import type { Params } from '../expr/bind';
import { drawnMachine, isMachine } from '../model/machine';
import { findModule, type Model, type ModelNode, type Module } from '../model/model';

/** A property is an assertion on state or a probe. */
export type PathKind = 'node' | 'channel' | 'property';

export interface PathStep {
  /** An `output` is the queue behind that output of the machine in the step before. */
  readonly kind: PathKind | 'output';
  /** The drawn item's name. If there is no such item, the whole part of the path. */
  readonly name: string;
  readonly indices: readonly number[];
  /** As in `credit[0]`. */
  readonly member?: string;
  /** The module that the item is in. Missing if there is no such item. */
  readonly module?: Module;
}

function itemsOf(module: Module, kind: PathKind): readonly Item[] {
  return kind === 'property' ? propertiesIn(module) : module[`${kind}s`];
}

/** The path leads from the top module, unless another is given. A copy counts even beyond its range, which settings may widen. */
export function readPath(
  model: Model,
  path: string,
  lastKind: PathKind,
  from = findModule(model, model.top),
): PathStep[] {
  const parts = path.split('.');
  let site: Site | undefined = from && { module: from, scope: defaultScope(model, from) };
  let owner: { node: ModelNode; module: Module } | undefined;
  return parts.map((part, k): PathStep => {
    const kind = k === parts.length - 1 ? lastKind : 'node';
    const machine = owner && isMachine(owner.node) ? owner : undefined;
    const host = site;
    owner = undefined;
    site = undefined;
    if (machine && kind === 'node' && drawnMachine(machine.node).outputs.includes(part))
      return { kind: 'output', name: part, indices: [], module: machine.module };
    const found = host && findCopy(itemsOf(host.module, kind), part, host.scope);
    const isMisread = model.version === 1 && found?.member !== undefined;
    if (!host || !found?.isComplete || isMisread) return { kind, name: part, indices: [] };
    const { item, indices, member } = found;
    if (kind === 'node') {
      owner = { node: item as ModelNode, module: host.module };
      site = siteInside(model, owner.node, withIndices(host.scope, indices));
    }
    return { kind, name: item.name, indices: indexValues(indices), member, module: host.module };
  });
}

/** Whether a path leads to such an item, or to a copy or a member of one. */
export function pathExists(model: Model, path: string, kind: PathKind, from?: Module): boolean {
  return readPath(model, path, kind, from).every(({ module }) => module !== undefined);
}

export function indexValues(indices: Params): number[] {
  return [...indices.values()].map(Number);
}

export function writePath(steps: readonly PathStep[]): string {
  const written = steps.map(({ name, indices, member }) => {
    const copy = unmarked(name) + indices.map((index) => `[${index}]`).join('');
    return member === undefined ? copy : `${copy}:${member}`;
  });
  return written.join('.');
}

/** The last step of a channel's path. */
export function channelStep(model: Model, path: string): PathStep {
  const steps = readPath(model, path, 'channel');
  return steps[steps.length - 1];
}
