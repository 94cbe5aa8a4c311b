// Changes in words, for the command line and the editor alike.
import { appendTo } from '../model/maps';
import { plural } from '../model/names';
import { ASPECTS, countByAspect, type Action, type Aspect, type Change, type PropertyChange } from './changes';

export const ASPECT_TITLES: Readonly<Record<Aspect, string>> = {
  behaviour: 'Behaviour',
  checks: 'Checks',
  naming: 'Names and order',
  drawing: 'Drawing and texts',
};

export const SIGNS: Readonly<Record<Action, string>> = {
  added: '+',
  removed: '-',
  changed: '~',
  renamed: '~',
  reordered: '~',
  moved: '>',
};

/** Such as "queue q if N > 1", or "queue q renamed to buffer". */
export function describeChange(change: Change): string {
  const { action, subject, kind, name, oldName, bundle, machine } = change;
  const noun = kind ?? subject;
  const owner = (bundle && `of bundle ${bundle}`) ?? (machine && `of machine ${machine}`);
  let words = [noun, name, owner, change.for && `for ${change.for}`, change.if && `if ${change.if}`];
  if (action === 'renamed') words = [noun, oldName, 'renamed to', ...words.slice(1)];
  if (action === 'reordered') words = name === undefined ? [`order of ${noun}s`, owner] : [`fields of ${noun}`, name];
  return words.filter(Boolean).join(' ');
}

/** On one line. A text goes without quotes unless it could then be misread. */
export function describeValue(value: unknown): string {
  if (value === undefined) return '(none)';
  if (typeof value === 'string') return /^$|^[\s"]|\s$|[\n→]|^-?\d+$/.test(value) ? JSON.stringify(value) : value;
  if (Array.isArray(value)) return `[${value.map(describePart).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return String(value);
  const stated = Object.entries(value).filter(([, part]) => part !== undefined);
  return `{${stated.map(([key, part]) => `${key}: ${describePart(part)}`).join(', ')}}`;
}

function describePart(value: unknown): string {
  return typeof value === 'string' && !/^\p{L}[\p{L}\d_]*$/u.test(value) ? JSON.stringify(value) : describeValue(value);
}

/** Where something new or gone is drawn says little. */
export function propertiesWorthShowing({ action, aspect, properties }: Change): readonly PropertyChange[] {
  if (action !== 'added' && action !== 'removed') return properties;
  return properties.filter((property) => property.aspect !== 'drawing' || aspect === 'drawing');
}

/** Where it is: in a module, or else in the model as a whole. */
export function describePlace({ module }: Change): string {
  return module === undefined ? 'Model' : `Module ${module}`;
}

export function summarise(changes: readonly Change[]): string {
  if (changes.length === 0) return 'No changes.';
  const counts = countByAspect(changes);
  const touched = ASPECTS.filter((aspect) => counts[aspect] > 0);
  const ofWhat = (aspect: Aspect): string => `of ${ASPECT_TITLES[aspect].toLowerCase()}`;
  const shares = touched.map((aspect) => `${counts[aspect]} ${ofWhat(aspect)}`).join(', ');
  const number = plural(changes.length, 'change');
  const total = touched.length === 1 ? `${number} ${ofWhat(touched[0])}.` : `${number}: ${shares}.`;
  if (counts.behaviour > 0) return total;
  if (counts.naming > 0) return `${total} The circuit is the same, but a seeded run can differ.`;
  return `${total} The behaviour is the same.`;
}

function linesOf(change: Change): string[] {
  const heading = `${SIGNS[change.action]} ${describeChange(change)}`;
  const isLone = change.action === 'added' || change.action === 'removed';
  const details = propertiesWorthShowing(change).map(({ property, before, after }) => {
    if (isLone) return `${property}: ${describeValue(before ?? after)}`;
    return `${property}: ${describeValue(before)} → ${describeValue(after)}`;
  });
  if (details.length === 0) return [heading];
  if (isLone || details.length === 1) return [`${heading}  (${details.join(', ')})`];
  return [heading, ...details.map((detail) => `    ${detail}`)];
}

/** By aspect, the weightiest first, and then by place. */
export function groupChanges(changes: readonly Change[]): { aspect: Aspect; place: string; changes: Change[] }[] {
  return ASPECTS.flatMap((aspect) => {
    const byPlace = new Map<string, Change[]>();
    for (const change of changes) if (change.aspect === aspect) appendTo(byPlace, describePlace(change), change);
    return [...byPlace].map(([place, grouped]) => ({ aspect, place, changes: grouped }));
  });
}

export function describeChanges(changes: readonly Change[]): string[] {
  const groups = groupChanges(changes);
  const lines = groups.flatMap(({ aspect, place, changes: grouped }, k) => [
    ...(groups[k - 1]?.aspect === aspect ? [] : [ASPECT_TITLES[aspect]]),
    `  ${place}`,
    ...grouped.flatMap(linesOf).map((line) => `    ${line}`),
  ]);
  return [...lines, summarise(changes)];
}
