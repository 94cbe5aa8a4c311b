// Renaming the indices of an item, in all that reads them.
import type { Model, Module, Repeatable } from '../../model/model';
import { patch, revise } from '../change';
import {
  namesAskedBy,
  substituteInAssertionWithIndices,
  substituteInChannelWithIndices,
  substituteInPropertyWithIndices,
  substituteWithIndices,
  type Substitute,
} from '../formulas';
import { mapProperties } from '../properties/following';
import { freshIndex, indicesOf } from '../ranges';

/** Replaces names in one kind of item, its own indices too. */
export type Substitution<T> = (item: T, replace: Substitute) => T;

/** Gives other names to those of an item's indices that are `reserved`. */
export function renameIndices<T extends Repeatable>(
  item: T,
  reserved: ReadonlySet<string>,
  substitute: Substitution<T>,
  alsoTaken: Iterable<string> = [],
): T {
  const clashing = indicesOf(item).filter((index) => reserved.has(index));
  if (clashing.length === 0) return item;
  const taken = new Set([...reserved, ...alsoTaken, ...namesAskedBy((note) => substitute(item, note))]);
  const names = new Map<string, string>();
  for (const index of clashing) {
    const fresh = freshIndex(index, taken);
    taken.add(fresh);
    names.set(index, fresh);
  }
  return substitute(item, (name) => names.get(name));
}

export function renameIndicesIn(model: Model, module: Module, reserved: ReadonlySet<string>): Module {
  const params = Object.keys(module.params ?? {});
  const nodes = revise(module.nodes, (node) => renameIndices(node, reserved, substituteWithIndices, params));
  const channels = revise(module.channels, (old) => {
    const outer = [...params, ...indicesOf(old)];
    const assert =
      old.assert &&
      revise(old.assert, (assertion) => renameIndices(assertion, reserved, substituteInAssertionWithIndices, outer));
    return renameIndices(
      patch(old, { assert }),
      reserved,
      (channel, replace) => substituteInChannelWithIndices(model, module, channel, replace),
      [...params, ...(assert ?? []).flatMap(indicesOf)],
    );
  });
  const stated = mapProperties(module, (property) =>
    renameIndices(
      property,
      reserved,
      (item, replace) => substituteInPropertyWithIndices(model, module, item, replace),
      params,
    ),
  );
  return patch(stated, { nodes, channels });
}
