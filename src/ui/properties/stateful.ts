import { isMachine } from '../../model/machine';
import type { ModelNode } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';

/** Whether an assertion on state can read something of the node. */
export function hasState(node: ModelNode): boolean {
  return isMachine(node) || PRIMITIVES.get(node.kind)?.traits.showsOccupancy === true;
}
