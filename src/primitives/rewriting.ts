import { changesNothing, type BoundRewrite } from '../expr/bind';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import type { Port } from './definition';

/** The data for `output`: the first input's packet after the rewrite, if there is one. */
export function rewritten(rewrite: BoundRewrite | undefined, inputs: readonly Port[], output: Port): Net {
  return !rewrite || changesNothing(rewrite) ? inputs[0].data : new PacketLogic(inputs).rewrite(rewrite, output);
}
