// Lists of packets, as people type them.
import { bitLength, MAX_FIELD_BITS } from '../expr/integers';
import { isIdentifier, tokenize } from '../expr/tokens';
import type { FieldValue, Packet } from '../model/model';
import { grouped } from '../model/names';
import { describeValue, exactInteger, toInteger, WIDE_DIGITS } from '../model/values';
import { EditError } from './change';

export const isPacketList = (text: string): boolean => /^\s*[[{]/.test(text);

/** Reads `[{dst: 1, type: req}, {}]`. The brackets may be left out, and names and labels may be quoted as in JSON. */
export function parsePackets(text: string): Packet[] {
  // The tokenizer knows no JSON strings, so quoted texts are set aside and leave an empty label in their place.
  const quoted: string[] = [];
  const plain = text.replace(/'[^']*'|"(?:[^"\\]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"/g, (literal) => {
    quoted.push(literal.startsWith('"') ? (JSON.parse(literal.replace(/\s/g, ' ')) as string) : literal.slice(1, -1));
    return "''";
  });
  let quotedRead = 0;
  const tokens = tokenize(plain);
  const fail = (wanted: string): never => {
    throw new EditError(`Expected ${wanted}. A list of packets looks like [{dst: 1, type: req}, {dst: 2, type: rsp}].`);
  };
  const take = (symbol: string): boolean => {
    const found = tokens[0].type === 'symbol' && tokens[0].text === symbol;
    if (found) tokens.shift();
    return found;
  };
  const word = (wanted: string): string => {
    const { type, text: own } = tokens[0];
    if (type !== 'label' && !/^[\p{L}_]/u.test(own)) fail(wanted);
    tokens.shift();
    return type === 'label' ? quoted[quotedRead++] : own;
  };
  const value = (): FieldValue => {
    if (take('{')) return wideInteger();
    const sign = take('-') ? -1n : 1n;
    if (tokens[0].type !== 'number') return sign < 0n ? fail('a number') : word('a number or a label');
    const magnitude = BigInt(tokens[0].text);
    if (bitLength(magnitude) > MAX_FIELD_BITS) fail(`a number of at most ${grouped(MAX_FIELD_BITS)} bits`);
    tokens.shift();
    return toInteger(sign * magnitude);
  };
  // A wide integer needs no more than its digits, but one that is pasted from JSON is read too.
  const wideInteger = (): FieldValue => {
    const digits = word('a number or a label') === 'int' && take(':') ? word('digits in quotes') : '';
    if (!WIDE_DIGITS.test(digits) || !take('}')) fail('a number or a label');
    return toInteger(exactInteger({ int: digits }));
  };
  const list = <T>(close: string | undefined, item: () => T): T[] => {
    const items: T[] = [];
    const closed = (): boolean => (close === undefined ? tokens[0].type === 'end' : take(close));
    while (!closed()) {
      items.push(item());
      if (!take(',')) return closed() ? items : fail(close ? `a comma or ${close}` : 'a comma');
    }
    return items;
  };
  const field = (): [string, FieldValue] => {
    const name = word("a field's name");
    if (!take(':')) fail('a colon');
    return [name, value()];
  };
  const packet = (): Packet => (take('{') ? Object.fromEntries(list('}', field)) : fail('{'));
  const packets = list(take('[') ? ']' : undefined, packet);
  return tokens[0].type === 'end' ? packets : fail('nothing after the list');
}

export function formatPackets(packets: readonly Packet[]): string {
  const word = (value: FieldValue): string => {
    if (typeof value !== 'string') return describeValue(value);
    return isIdentifier(value) ? value : JSON.stringify(value);
  };
  const fields = (packet: Packet): string =>
    Object.entries(packet)
      .map(([name, value]) => `${word(name)}: ${word(value)}`)
      .join(', ');
  return `[${packets.map((packet) => `{${fields(packet)}}`).join(', ')}]`;
}
