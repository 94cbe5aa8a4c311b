// Where items hold expressions, and the names in those. It works on tokens, so a faulty expression is no obstacle.
import { mapPathSubscripts } from '../elaborate/writtenPaths';
import { tokenize, type Token } from '../expr/tokens';
import { getOrCreate } from '../model/maps';
import type { PropertyType } from '../primitives/properties';
import { propertiesOf } from '../primitives/registry';
import type { Fields } from './plain';

const WITHOUT_FORMULAS: readonly PropertyType[] = ['choice', 'flag', 'rate', 'pattern', 'type', 'bundle', 'names'];
/** In items of any sort: nodes, channels, assertions, clocks, members, the fields of types, rules and probes. */
const COMMON_KEYS = [
  'for',
  'if',
  'maxWait',
  'carries',
  'period',
  'phase',
  'max',
  'bits',
  'init',
  'when',
  'set',
  'always',
  'startWhen',
  'endWhen',
  'key',
  'check',
  'within',
];

const keysByKind = new Map<unknown, ReadonlySet<string>>();

function formulaKeys(kind: unknown): ReadonlySet<string> {
  return getOrCreate(keysByKind, kind, () => {
    const properties = typeof kind === 'string' ? propertiesOf(kind) : [];
    const withFormulas = properties.filter(([, { type }]) => !WITHOUT_FORMULAS.includes(type));
    return new Set(typeof kind === 'string' ? ['for', 'if', ...withFormulas.map(([name]) => name)] : COMMON_KEYS);
  });
}

/** Changes each expression of an item, apart from those in a channel's ends. */
export function mapFormulas<T extends object>(item: T, change: (text: string) => unknown): T {
  const keys = formulaKeys((item as Fields).kind);
  const inText = (value: unknown): unknown => (typeof value === 'string' ? change(value) : value);
  const inProperty = (key: string, value: unknown): unknown => {
    if (value === undefined) return value;
    if (key === 'assert' || key === 'rules') return (value as object[]).map((inner) => mapFormulas(inner, change));
    if (key === 'vars') return mapValues(value as Record<string, object>, (inner) => mapFormulas(inner, change));
    if (key === 'args' || key === 'send') return mapValues(value as Fields, inText);
    if ((key === 'start' || key === 'end') && typeof value === 'string')
      return mapPathSubscripts(value, (text) => String(change(text)));
    if (!keys.has(key) || (key === 'init' && 'labels' in item)) return value;
    return Array.isArray(value) ? value.map(inText) : inText(value);
  };
  return mapValues(item as Fields, (value, key) => inProperty(key, value)) as T;
}

export function mapValues<V, W>(
  record: Readonly<Record<string, V>>,
  change: (value: V, key: string) => W,
): Record<string, W> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

/** The names that stand alone, and are no part of a path or of `INPUT.field`. */
function bareWords(text: string): Token[] {
  return tokenize(text).filter(
    ({ type }, k, tokens) => type === 'name' && tokens[k - 1]?.text !== '.' && !['.', '['].includes(tokens[k + 1].text),
  );
}

export function renameWords(text: string, names: ReadonlyMap<string, string>): string {
  if (names.size === 0) return text;
  return bareWords(text).reduceRight((result, { text: word, start, end }) => {
    const name = names.get(word);
    return name === undefined ? result : result.slice(0, start) + name + result.slice(end);
  }, text);
}

/** The names in the expressions of some items, with those in the subscripts of channels' ends. */
export function wordsIn(items: readonly object[]): Set<string> {
  const words = new Set<string>();
  const note = (text: string): void => {
    for (const token of bareWords(text)) words.add(token.text);
  };
  for (const item of items) {
    mapFormulas(item, note);
    const { kind, from, to } = item as Fields;
    if (kind === undefined) `${from} ${to}`.match(/\[.*?\](?=[.:\s]|$)/g)?.forEach(note);
  }
  return words;
}

/** The same for all ways to space an expression, and for a number with and without quotes. */
export function withoutSpacing<T extends object>(item: T): T {
  return mapFormulas(item, (text) => {
    if (/^\s*-?\d{1,15}\s*$/.test(text)) return Number(text);
    const tokens = tokenize(text).map(({ start, end }) => text.slice(start, end));
    return tokens.join(' ').trim();
  });
}
