import type { ModelNode } from '../model/model';
import { changesNothing, type BoundRewrite } from '../expr/bind';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import type { Port } from './definition';
import { count } from './properties';

/** The data for `output`: the first input's packet after the rewrite, if there is one. */
export function rewritten(rewrite: BoundRewrite | undefined, inputs: readonly Port[], output: Port): Net {
  return !rewrite || changesNothing(rewrite) ? inputs[0].data : new PacketLogic(inputs).rewrite(rewrite, output);
}

/** Only retiming reads it. */
export const logicDelay = count(0, 1_000_000, {
  label: 'Logic delay',
  help: 'How long its logic takes within a cycle, in any unit. Retiming reads it; a run does not.',
  fallback: 0,
});

export function rewriteCaption({ apply = '', logicDelay: delay }: ModelNode): string {
  return [delay && `logic ${delay}`, apply].filter(Boolean).join('; ');
}
