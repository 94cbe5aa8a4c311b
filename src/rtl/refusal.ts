// The reasons for which a model gives no RTL.
import type { Network } from '../compile/network';
import type { Place, Problem } from '../compile/problems';
import type { Model } from '../model/model';

/** Why a model must not be handed on as RTL, if it says so itself. */
export function rtlRefusal({ faulty, behavioural, top }: Model): Problem | undefined {
  if (faulty === undefined && behavioural === undefined) return undefined;
  const mark = faulty === undefined ? 'behavioural only' : 'deliberately faulty';
  const message = `The model is marked as ${mark}, so it gives no RTL. ${faulty ?? behavioural}`.trim();
  return { severity: 'error', code: 'no-rtl', message, place: { module: top, instance: '' } };
}

/** The first part that has no safe RTL, with the reason. */
export function behaviouralPart({ nodes, clocks, top }: Network): Problem | undefined {
  const refuse = (place: Place, reason: string): Problem => ({
    severity: 'error',
    code: 'no-rtl',
    message: `The model is behavioural only, so it gives no RTL: ${reason}.`,
    place,
  });
  for (const { primitive, config, path, place } of nodes) {
    const reason = primitive.behavioural?.(config);
    if (reason) return refuse(place, `"${path}" ${reason}`);
  }
  const dual = clocks.find((clock) => clock.dual);
  const reason = `clock "${dual?.name}" needs dual-edge flip-flops, which only a cell library can supply`;
  return dual && refuse({ module: top.module.name, instance: '' }, reason);
}
