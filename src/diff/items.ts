// Turns a pairing of items into changes, property by property.
import { weightiest, type Action, type Aspect, type Change, type PropertyChange } from './changes';
import { withoutSpacing } from './formulas';
import { reordering, type Entry, type Pair, type Pairing } from './pairing';
import { canonical, own, type Fields } from './plain';

/** How to compare items of one sort. */
export interface Sort<T> {
  /** What all its changes say. */
  readonly common: Pick<Change, 'subject' | 'module' | 'bundle' | 'machine'>;
  /** That of adding or removing one, and of any property that `aspects` does not list. */
  readonly aspect: Aspect;
  readonly aspects?: Readonly<Record<string, Aspect>>;
  /** That of a change of order. */
  readonly order: Aspect;
  /** The properties that only say where it is drawn. */
  readonly placement?: readonly string[];
  /** For items without a name of their own: what to call one. */
  label?(item: T, index: number): string;
  /** Its properties, if they are not simply its keys. */
  fields?(item: T): object;
  /** What a missing property means. */
  defaults?(item: T, side: 'before' | 'after'): Fields | undefined;
}

export function changesOf<T extends object>(pairing: Pairing<T>, sort: Sort<T>): Change[] {
  return [
    ...pairing.removed.map((entry) => lone('removed', entry, sort)),
    ...pairing.added.map((entry) => lone('added', entry, sort)),
    ...pairing.pairs.flatMap((pair) => changeOf(pair, sort) ?? []),
    ...orderChange(pairing, sort),
  ];
}

function nameOf<T>({ item, index }: Entry<T>, sort: Sort<T>): string | undefined {
  return sort.label?.(item, index) ?? ((item as Fields).name as string | undefined);
}

function identityOf<T>(entry: Entry<T>, sort: Sort<T>): Pick<Change, 'name' | 'kind' | 'for' | 'if'> {
  const { kind, for: range, if: condition } = entry.item as Pick<Change, 'kind' | 'for' | 'if'>;
  return { name: nameOf(entry, sort), kind, for: range, if: condition };
}

function fieldsOf<T extends object>(item: T, sort: Sort<T>): Fields {
  if (sort.fields) return sort.fields(item) as Fields;
  const entries = Object.entries(item).flatMap(([key, value]): [string, unknown][] => {
    if (key === 'name') return [];
    return key === 'args'
      ? Object.entries(value ?? {}).map(([name, given]) => [`args.${name}`, given])
      : [[key, value]];
  });
  return Object.fromEntries(entries);
}

function aspectOf<T>(property: string, sort: Sort<T>): Aspect {
  if (sort.placement?.includes(property)) return 'drawing';
  return (own(sort.aspects, property) as Aspect | undefined) ?? sort.aspect;
}

function lone<T extends object>(action: 'added' | 'removed', entry: Entry<T>, sort: Sort<T>): Change {
  const side = action === 'added' ? 'after' : 'before';
  const properties = Object.entries(fieldsOf(entry.item, sort))
    .filter(([property, value]) => value !== undefined && (sort.fields || !['kind', 'for', 'if'].includes(property)))
    .map(([property, value]) => ({ property, aspect: aspectOf(property, sort), [side]: value }));
  const { aspect, common } = sort;
  return { action, aspect, ...common, ...identityOf(entry, sort), properties, index: { [side]: entry.index } };
}

export function changeOf<T extends object>(pair: Pair<T>, sort: Sort<T>): Change | undefined {
  const { before, after } = pair;
  if (JSON.stringify(before.plain) === JSON.stringify(after.plain)) return undefined;
  const properties = propertyChanges(pair, sort);
  const oldName = (before.item as Fields).name as string | undefined;
  const isRenamed = oldName !== (after.item as Fields).name;
  if (properties.length === 0 && !isRenamed) return undefined;

  let action: Action = 'changed';
  if (isRenamed) action = 'renamed';
  else if (properties.every(({ property }) => sort.placement?.includes(property))) action = 'moved';
  const aspects = properties.map(({ aspect }) => aspect);
  return {
    action,
    aspect: weightiest(isRenamed ? [...aspects, 'naming'] : aspects),
    ...sort.common,
    ...identityOf(after, sort),
    oldName: isRenamed ? oldName : undefined,
    properties,
    index: { before: before.index, after: after.index },
  };
}

function propertyChanges<T extends object>({ before, after }: Pair<T>, sort: Sort<T>): PropertyChange[] {
  const olds = fieldsOf(before.plain, sort);
  const news = fieldsOf(after.plain, sort);
  const written = fieldsOf(before.item, sort);
  return [...new Set([...Object.keys(olds), ...Object.keys(news)])].flatMap((property) => {
    const old = own(olds, property);
    const value = own(news, property);
    if (JSON.stringify(old) === JSON.stringify(value)) return [];
    let aspect = aspectOf(property, sort);
    if (canonical(old) === canonical(value)) {
      // Of all objects, only packets have keys whose order can show in a run.
      if (!['emit', 'init', 'packet'].includes(property)) return [];
      aspect = 'naming';
    } else {
      const unspaced = (item: T): string => canonical(own(fieldsOf(withoutSpacing(item), sort), property));
      if (unspaced(before.plain) === unspaced(after.plain)) aspect = 'drawing';
    }
    return {
      property,
      aspect,
      before: own(written, property) ?? old ?? own(sort.defaults?.(before.item, 'before'), property),
      after: value ?? own(fieldsOf(after.item, sort), property) ?? own(sort.defaults?.(after.item, 'after'), property),
    };
  });
}

function orderChange<T>(pairing: Pairing<T>, sort: Sort<T>): Change[] {
  const moved = reordering(pairing);
  if (!moved) return [];
  const names = (pairs: Pair<T>[]): unknown[] => pairs.map(({ after }) => nameOf(after, sort));
  const aspect = sort.order;
  const order = { property: 'order', aspect, before: names(moved.before), after: names(moved.after) };
  return [{ action: 'reordered', aspect, ...sort.common, properties: [order] }];
}
