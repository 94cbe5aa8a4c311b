// A configuration's values, and the account of what the import made of them.
import { InputError } from '../../model/errors';
import { grouped, suggestion } from '../../model/names';
import { ALL_KEYS, DEFAULTS, IGNORED, type Key } from './keys';
import { itemsOf, quoted, type Assignment } from './syntax';

export type Range = readonly [least: number, most: number];

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const ANY: Range = [-Infinity, Infinity];

function describeRange([least, most]: Range): string {
  if (least === -Infinity) return '';
  return most === Infinity ? ` of at least ${least}` : ` from ${least} to ${grouped(most)}`;
}

export class Configuration {
  /** As in BookSim, the last assignment to a key counts. */
  private readonly given: ReadonlyMap<string, Assignment>;
  private readonly mentioned = new Set<string>();
  private readonly taken: string[] = [];
  private readonly substituted: string[] = [];
  private readonly differences: string[] = [];

  constructor(private readonly assignments: readonly Assignment[]) {
    this.given = new Map(assignments.map((assignment) => [assignment.key, assignment]));
  }

  has(key: Key): boolean {
    return this.given.has(key);
  }

  text(key: Key): string {
    return this.given.get(key)?.value ?? DEFAULTS[key];
  }

  /** Keys of the traffic may list a value for each class. */
  ofFirstClass(key: Key): string {
    return itemsOf(this.text(key))[0];
  }

  /** `text` is the key's value, or a part of it. */
  number(key: Key, range = ANY, text = this.text(key)): number {
    return this.checked(key, range, text, 'number');
  }

  whole(key: Key, range = ANY, text = this.text(key)): number {
    return this.checked(key, range, text, 'whole number');
  }

  private checked(key: Key, range: Range, text: string, sort: 'number' | 'whole number'): number {
    const value = NUMBER.test(text) ? Number(text) : NaN;
    const isOfSort = sort === 'number' ? Number.isFinite(value) : Number.isSafeInteger(value);
    if (isOfSort && value >= range[0] && value <= range[1]) return value;
    throw this.refusal(key, `Garland needs a ${sort}${describeRange(range)} here, not ${quoted(text)}.`);
  }

  refusal(key: Key, cause: string): InputError {
    const line = this.given.get(key)?.line;
    return new InputError(`${line === undefined ? '' : `line ${line}: `}${this.shown(key)}: ${cause}`);
  }

  /** Records what the keys became. */
  took(keys: readonly Key[], meaning: string): void {
    this.taken.push(`Took ${this.mention(keys)}: ${meaning}.`);
  }

  /** Records what stands in for something that we cannot build. */
  replaced(keys: readonly Key[], statement: string): void {
    this.substituted.push(`Replaced ${this.mention(keys)}: ${statement}.`);
  }

  differs(statement: string): void {
    this.differences.push(`Differs: ${statement}.`);
  }

  notes(): string[] {
    return [...this.substituted, ...this.taken, ...this.ignored(), ...this.overridden(), ...this.differences];
  }

  private mention(keys: readonly Key[]): string {
    for (const key of keys) this.mentioned.add(key);
    return keys.map((key) => this.shown(key)).join(', ');
  }

  private shown(key: string): string {
    const given = this.given.get(key);
    return given ? `${key} = ${given.value}` : `${key} = ${DEFAULTS[key as Key] || '""'} (default)`;
  }

  private ignored(): string[] {
    const left = [...this.given.keys()].filter((key) => !this.mentioned.has(key));
    const reasonFor = (key: string): string | undefined => IGNORED.find(([, keys]) => keys.includes(key))?.[0];
    const known = IGNORED.flatMap(([reason]) => {
      const keys = left.filter((key) => reasonFor(key) === reason);
      return keys.length > 0 ? [`Ignored, ${reason}: ${keys.map((key) => this.shown(key)).join(', ')}.`] : [];
    });
    const unknown = left.filter((key) => !ALL_KEYS.has(key));
    const absent = [...ALL_KEYS].filter((key) => !this.given.has(key));
    const misspelt = unknown.filter((key) => suggestion(key, absent) !== '');
    const foreign = unknown.filter((key) => suggestion(key, absent) === '');
    const lists = [
      ...misspelt.map((key) => `${this.shown(key)}.${suggestion(key, absent)}`),
      ...(foreign.length > 0 ? [`${foreign.map((key) => this.shown(key)).join(', ')}.`] : []),
    ];
    return [...lists.map((list) => `Ignored, as BookSim 2 has no such key: ${list}`), ...known];
  }

  private overridden(): string[] {
    const lost = this.assignments.filter(({ key, value }) => this.given.get(key)?.value !== value);
    const list = lost.map(({ key, value, line }) => `${key} = ${value} on line ${line}`).join(', ');
    return lost.length > 0 ? [`Ignored, as a later line sets them again: ${list}.`] : [];
  }
}
