// Names and numbers as users read them: valid and fresh names, spelling suggestions, counts.
import { InputError } from './errors';

/** Why a text cannot name a module, node or channel, or undefined if it can. */
export function nameFault(name: string): string | undefined {
  if (name === '') return 'A name cannot be empty.';
  if (name.includes('.')) return 'A name cannot contain a dot, because dots separate the parts of a path.';
  return undefined;
}

/** `wanted` if it is free, else its stem with the lowest number that is. */
export function freshName(wanted: string, taken: { has(name: string): boolean }): string {
  if (!taken.has(wanted)) return wanted;
  const stem = wanted.replace(/\d+$/, '');
  let number = stem === wanted ? 2 : 1;
  while (taken.has(`${stem}${number}`)) number++;
  return `${stem}${number}`;
}

/** A sentence that offers the option closest to a misspelt word, or nothing if none is close. */
export function suggestion(word: string, options: Iterable<string>): string {
  let best: string | undefined;
  let bestDistance = Math.min(3, Math.floor(word.length / 3) + 1) + 1;
  for (const option of options) {
    if (Math.abs(option.length - word.length) >= bestDistance || option.length > 100) continue;
    const distance = editDistance(word.toLowerCase(), option.toLowerCase());
    if (distance < bestDistance && distance < option.length) {
      best = option;
      bestDistance = distance;
    }
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

/** What a path names, or an error that says `what` is missing. */
export function lookUp<T>(what: string, path: string, known: ReadonlyMap<string, T>): T {
  const found = known.get(path);
  if (found === undefined) throw new InputError(`There is no ${what} "${path}".${suggestion(path, known.keys())}`);
  return found;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replaced = row[j] + (a[i] === b[j] ? 0 : 1);
      const deleted = row[j + 1] + 1;
      const inserted = next[j] + 1;
      next.push(Math.min(replaced, deleted, inserted));
    }
    row = next;
  }
  return row[b.length];
}

/** As in 17,920. Not `toLocaleString`, whose first call takes longer than most commands do. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** To two decimals, without trailing zeros. */
export function rounded(value: number): string {
  return String(Number(value.toFixed(2)));
}

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}
