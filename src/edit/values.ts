// Values of properties, as people type them.
import type { Count } from '../model/model';
import { EditError } from './change';

const INTEGER = /^\s*-?\d{1,15}\s*$/;

export function parseInteger(text: string, least = -Infinity, most = Infinity): number {
  if (!INTEGER.test(text)) throw new EditError('Type a whole number.');
  const range = most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`;
  if (Number(text) < least || Number(text) > most) throw new EditError(`Type a number ${range}.`);
  return Number(text);
}

/** Anything but a number is an expression, which the check of the model judges. */
export function parseCount(text: string): Count | undefined {
  if (text.trim() === '') return undefined;
  return INTEGER.test(text) ? Number(text) : text;
}

export function parseRate(text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const [above, below = '1', ...rest] = text.replace(',', '.').split('/');
  const rate = rest.length > 0 || above.trim() === '' ? NaN : Number(above) / Number(below);
  if (!(rate >= 0 && rate <= 1)) throw new EditError('Type a number from 0 to 1, such as 0.25 or 1/3.');
  return rate;
}
