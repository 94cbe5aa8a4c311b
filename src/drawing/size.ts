import type { Count, ModelNode } from '../model/model';
import { propertiesOf } from '../primitives/registry';

/** The size that a node states, or else its kind's default. A kind that has no size counts as one slot. */
export function drawnSize(node: ModelNode): Count {
  const size = node.size ?? new Map(propertiesOf(node.kind)).get('size')?.fallback;
  return typeof size === 'number' || typeof size === 'string' ? size : 1;
}
