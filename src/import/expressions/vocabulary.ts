// What must be known of the whole file, so that a field gets the same name in every expression.

import { isObject } from '../json';

export interface Vocabulary {
  /** The exclusive upper bounds that PACKET_TYPE gives. */
  readonly limits: ReadonlyMap<string, bigint>;
  /** Every word of every expression. */
  readonly words: ReadonlySet<string>;
  /** The words whose `p_` is the WickedXmas prefix, and no part of the field's name. */
  readonly prefixed: ReadonlySet<string>;
}

export function readVocabulary(packetType: unknown, expressions: readonly string[]): Vocabulary {
  const declared = new Map(
    Object.entries(isObject(packetType) ? packetType : {}).map(([key, value]) => [key.trim(), value]),
  );
  const limits = new Map<string, bigint>();
  for (const [field, value] of declared) {
    const limit = readLimit(value);
    if (limit !== undefined) limits.set(field, limit);
  }
  const words = new Set(expressions.flatMap(wordsOf));
  const candidates = [...words].filter((word) => /^p_[\p{L}_]/u.test(word) && !declared.has(word));
  const usesPrefix = expressions.some(isCStatement) || candidates.some((word) => declared.has(word.slice(2)));
  return { limits, words, prefixed: new Set(usesPrefix ? candidates : []) };
}

/** Whether an expression is in the C dialect of WickedXmas, whose precedence differs. */
export function isWckDialect(text: string, { prefixed }: Vocabulary): boolean {
  return isCStatement(text) || (prefixed.size > 0 && wordsOf(text).some((word) => prefixed.has(word)));
}

function isCStatement(text: string): boolean {
  return text.includes(';') || /^\s*return\s*(?:\s\w|[(]|!(?!=))/.test(text.slice(0, 200));
}

function wordsOf(text: string): string[] {
  return text.match(/[\p{L}\p{M}\p{N}_]+/gu) ?? [];
}

/** Files write a limit as 16, "16" or "< 16". Anything else is not usable. */
function readLimit(value: unknown): bigint | undefined {
  if (typeof value !== 'string' && !Number.isSafeInteger(value)) return undefined;
  const text = String(value).trim();
  const digits = /^<?\s*([1-9]\d{0,19})$/.exec(text)?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}
