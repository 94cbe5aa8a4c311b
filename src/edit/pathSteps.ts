// A path such as `r[2][0].link[1]:credit[0]`, read as steps through the drawn items.
import { defaultScope, findCopy, siteInside, type Site } from '../drawing/copies';
import { withIndices } from '../elaborate/repeat';
import { unmarked } from '../elaborate/twins';
import type { Params } from '../expr/bind';
import { findModule, type Channel, type Model, type ModelNode, type Module } from '../model/model';

export type PathKind = 'node' | 'channel';

export interface PathStep {
  readonly kind: PathKind;
  /** The drawn item's name. If there is no such item, the whole part of the path. */
  readonly name: string;
  readonly indices: readonly number[];
  /** As in `credit[0]`. */
  readonly member?: string;
  /** The module that the item is in. Missing if there is no such item. */
  readonly module?: Module;
}

/** A copy counts even beyond its range, which settings may widen. */
export function readPath(model: Model, path: string, lastKind: PathKind): PathStep[] {
  const parts = path.split('.');
  const top = findModule(model, model.top);
  let site: Site | undefined = top && { module: top, scope: defaultScope(model, top) };
  return parts.map((part, k) => {
    const kind = k === parts.length - 1 ? lastKind : 'node';
    const host = site;
    site = undefined;
    const items: readonly (ModelNode | Channel)[] = host?.module[kind === 'node' ? 'nodes' : 'channels'] ?? [];
    const found = findCopy(items, part, host?.scope);
    const isMisread = model.version === 1 && found?.member !== undefined;
    if (!host || !found?.isComplete || isMisread) return { kind, name: part, indices: [] };
    const { item, indices, member } = found;
    if ('kind' in item) site = siteInside(model, item, withIndices(host.scope, indices));
    return { kind, name: item.name, indices: indexValues(indices), member, module: host.module };
  });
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
