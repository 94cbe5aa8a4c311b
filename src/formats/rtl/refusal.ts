import type { Problem } from '../../compile/problems';
import type { Model } from '../../model/model';

/** Why a model must not be handed on as RTL, if it says so itself. */
export function rtlRefusal({ faulty, behavioural, top }: Model): Problem | undefined {
  if (faulty === undefined && behavioural === undefined) return undefined;
  const mark = faulty === undefined ? 'behavioural only' : 'deliberately faulty';
  const message = `The model is marked as ${mark}, so it gives no RTL. ${faulty ?? behavioural}`.trim();
  return { severity: 'error', code: 'no-rtl', message, place: { module: top, instance: '' } };
}
