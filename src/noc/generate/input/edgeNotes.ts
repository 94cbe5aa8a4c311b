// What may not be meant in an edge list as it was read.
import { plural } from '../../../model/names';
import type { LinkLine } from './edgeLines';
import { isNumber, type GraphTerminal } from './graph';

const MAX_NOTES_OF_A_SORT = 5;

/** One note for all lines of a sort, which quotes the first. */
function noteOn(lines: readonly LinkLine[], what: (a: string, b: string) => string, meaning: string): string[] {
  if (lines.length === 0) return [];
  const [{ line, ends }] = lines;
  const others = lines.length > 1 ? `, and there are ${plural(lines.length, 'such line')} in all` : '';
  return [`Line ${line} of the edge list ${what(...ends)}${others}. ${meaning}`];
}

export function repeatNotes(parallel: readonly LinkLine[], reversed: readonly LinkLine[]): string[] {
  const again = (a: string, b: string): string => `joins "${a}" and "${b}" again`;
  return [
    ...noteOn(parallel, again, 'Each makes one more link beside the first.'),
    ...noteOn(reversed, again, 'A link runs both ways, so naming it from its other end makes no second one.'),
  ];
}

/** Between dashes or commas a name may have spaces, so "a -- b 3" joins "a" and "b 3". */
export function swallowedNumberNotes(links: readonly LinkLine[], names: ReadonlySet<string>): string[] {
  const doubtful = links.filter(({ ends: [, to] }) => / \d+$/.test(to) && names.has(to.replace(/ \d+$/, '')));
  const advice = 'If the number is meant as cycles, separate all three alike, as in "a b 3".';
  return noteOn(doubtful, (_, b) => `names a node "${b}"`, advice);
}

export function lookalikeNotes(names: readonly string[]): string[] {
  const firsts = new Map<string, string>();
  const notes: string[] = [];
  for (const name of names) {
    const key = isNumber(name) ? name.replace(/^0+/, '') : name.toLowerCase();
    const first = firsts.get(key);
    const difference = isNumber(name) ? 'leading zeros' : 'case';
    if (first === undefined) firsts.set(key, name);
    else notes.push(`"${first}" and "${name}" differ only in ${difference}, and are two nodes.`);
  }
  if (notes.length <= MAX_NOTES_OF_A_SORT) return notes;
  const rest = plural(notes.length - MAX_NOTES_OF_A_SORT, 'more pair');
  return [...notes.slice(0, MAX_NOTES_OF_A_SORT), `The same holds for ${rest} of names.`];
}

/** A trace that went by the names would send its packets to other nodes. */
export function numberingNotes(terminals: readonly GraphTerminal[]): string[] {
  const moved = terminals.findIndex(({ name }, number) => isNumber(name) && Number(name) !== number);
  if (moved < 0 || !terminals.every(({ name }) => /^\d+(_\d+)?$/.test(name))) return [];
  return [
    `Terminals are numbered from 0 without gaps, so the node "${terminals[moved].name}" is terminal ${moved}. Traces and addresses use those numbers.`,
  ];
}
