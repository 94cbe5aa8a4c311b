import { MAX_CYCLE } from '../state/run';

/** Digits, perhaps in groups of three, and then perhaps a fraction and an exponent. */
const NUMBER = /^\+?(\d+|\d{1,3}([\s,_]\d{3})+)(\.\d*)?(e\+?\d+)?$/i;

/** Reads any usual way to write a whole number: 50, 50., 1,000 or 2.5e6. */
export function parseCycle(text: string): number | undefined {
  if (!NUMBER.test(text.trim())) return undefined;
  const cycle = Number(text.replace(/[\s,_]/g, ''));
  return Number.isInteger(cycle) && cycle <= MAX_CYCLE ? cycle : undefined;
}
