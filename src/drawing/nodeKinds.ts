// What can be asked of a node as it is drawn, before its module is compiled.
import type { Count, ModelNode } from '../model/model';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';

/** Such a node lies between two clocks, and has none of its own. */
export function crossesClocks(node: ModelNode): boolean {
  return PRIMITIVES.get(node.kind)?.traits.crossesClocks ?? false;
}

/** The size that a node states, or else its kind's default. A kind that has no size counts as one slot. */
export function drawnSize(node: ModelNode): Count {
  const size = node.size ?? new Map(propertiesOf(node.kind)).get('size')?.fallback;
  return typeof size === 'number' || typeof size === 'string' ? size : 1;
}
