// Lenient readers for the values in other tools' JSON.
import { InputError } from '../model/errors';
import { suggestion } from '../model/names';

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isAbsent(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

/** The format writes whole numbers both as numbers and as text. */
export function wholeNumber(value: unknown): number | undefined {
  const number = typeof value === 'string' && /^\d+$/.test(value.trim()) ? Number(value) : value;
  return typeof number === 'number' && Number.isSafeInteger(number) && number >= 0 ? number : undefined;
}

export function decimal(value: unknown): number | undefined {
  const number = typeof value === 'string' && value.trim() !== '' ? Number(value) : value;
  return typeof number === 'number' && Number.isFinite(number) ? number : undefined;
}

/** Refuses a key that looks like a misspelling of a missing one, and adds the other unknown keys to `skipped`. */
export function checkKeys(object: JsonObject, known: readonly string[], skipped: Set<string>): void {
  for (const key of Object.keys(object)) {
    if (known.includes(key)) continue;
    const absent = known.filter((name) => !Object.hasOwn(object, name));
    const hint = suggestion(key, absent);
    if (hint) throw new InputError(`"${key}" is no known property.${hint}`);
    skipped.add(key);
  }
}

export function describeSkipped(skipped: ReadonlySet<string>): string[] {
  return skipped.size > 0 ? [`These properties are unknown, and were skipped: ${[...skipped].join(', ')}.`] : [];
}
