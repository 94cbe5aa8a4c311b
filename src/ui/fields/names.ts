// The names that a formula in the module on show can read.
import { indicesOf } from '../../edit/ranges';
import type { Repeatable } from '../../model/model';
import { currentModule, useDocument } from '../state/document';
import type { Offer } from './completion';

/** The indices of those items, the module's parameters, and the constants that none of these hides. */
export function useNames(...items: readonly Repeatable[]): Offer[] {
  const constants = useDocument((state) => state.model.constants) ?? {};
  const params = useDocument((state) => currentModule(state).params) ?? {};
  const visible = Object.entries(constants).filter(([name]) => !Object.hasOwn(params, name));
  return [
    ...items.flatMap(indicesOf).map((label) => ({ label, detail: 'index', boost: 2 })),
    ...Object.keys(params).map((label) => ({ label, detail: 'parameter', boost: 1 })),
    ...visible.map(([label, value]) => ({ label, detail: `constant, ${value}`, boost: 1 })),
  ];
}
