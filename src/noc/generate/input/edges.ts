// Reads a list of edges, and notes what may not be meant as it was read.
import { refuseNamedFormat } from '../../../file/unknownFormat';
import { InputError } from '../../../model/errors';
import { plural } from '../../../model/names';
import { BLANKS } from './cells';
import { DESTINATION_WORDS, rowsOf, SOURCE_WORDS, type Row, type Table } from './rows';

const MAX_DEGREE = 64;
const MAX_NOTES_OF_A_SORT = 5;
const EDGE_LIST: Table = { title: 'edge list', columns: [SOURCE_WORDS, DESTINATION_WORDS], holds: 'names' };

export interface Edges {
  /** By terminal: in the order in which they are first named, or by value if all names are numbers. */
  readonly names: readonly string[];
  readonly neighbours: ReadonlyMap<string, ReadonlySet<string>>;
  readonly notes: readonly string[];
}

const isNumber = (name: string): boolean => /^\d+$/.test(name);

/** Two words on top are no link if they are split in another way than all the rest, or name no node of the rest. */
function startsWithTitle([first, ...rest]: readonly Row[]): boolean {
  if (rest.length === 0 || first[1].length !== 2) return false;
  const [, words, separator] = first;
  return (
    (separator === BLANKS && rest.length > 1 && rest.every(([, , own]) => own !== BLANKS)) ||
    rest.every(([, ends]) => ends.length === 2 && !ends.some((name) => words.includes(name)))
  );
}

export function readEdges(text: string): Edges {
  try {
    return parseEdges(text);
  } catch (error) {
    if (error instanceof InputError) refuseNamedFormat(text);
    throw error;
  }
}

function parseEdges(text: string): Edges {
  const rows = rowsOf(text, EDGE_LIST);
  if (rows.length === 0)
    throw new InputError('A graph needs an edge list, with a line such as "cpu memory" for each link.');
  if (startsWithTitle(rows)) {
    throw new InputError(
      `Line ${rows[0][0]} of the edge list does not fit the others: no path joins it to them, or it is split in another way. Start a title with #, and call the columns from and to.`,
    );
  }
  const neighbours = new Map<string, Set<string>>();
  const repeats: Row[] = [];
  for (const row of rows) {
    const [line, ends] = row;
    const fault = (cause: string): InputError => new InputError(`Line ${line} of the edge list ${cause}.`);
    if (ends.length !== 2) throw fault('must name two nodes, as in "cpu memory". Start a title with #');
    if (ends[0] === ends[1]) throw fault(`joins "${ends[0]}" to itself`);
    if (ends.some((name) => name.includes('.'))) throw fault('has a name with a dot');
    if (ends.some((name) => /(?!\t)\p{Cc}/u.test(name))) throw fault('has a name with a control character');
    if (neighbours.get(ends[0])?.has(ends[1])) repeats.push(row);
    for (const [k, name] of ends.entries()) {
      const own = neighbours.get(name) ?? new Set<string>();
      neighbours.set(name, own.add(ends[1 - k]));
      if (own.size > MAX_DEGREE) throw fault(`gives a node over ${MAX_DEGREE} links`);
    }
  }
  const names = [...neighbours.keys()];
  if (names.every(isNumber)) names.sort((a, b) => Number(a) - Number(b));
  return { names, neighbours, notes: [...repeatNotes(repeats), ...lookalikeNotes(names), ...numberingNotes(names)] };
}

function repeatNotes(repeats: readonly Row[]): string[] {
  if (repeats.length === 0) return [];
  const [line, [a, b]] = repeats[0];
  const others = repeats.length > 1 ? `, and there are ${plural(repeats.length, 'such line')} in all` : '';
  return [
    `Line ${line} of the edge list joins "${a}" and "${b}" again${others}. Two nodes get only one link, which runs both ways.`,
  ];
}

function lookalikeNotes(names: readonly string[]): string[] {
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
function numberingNotes(names: readonly string[]): string[] {
  const moved = names.findIndex((name, terminal) => Number(name) !== terminal);
  if (moved < 0 || !names.every(isNumber)) return [];
  return [
    `Terminals are numbered from 0 without gaps, so the node "${names[moved]}" is terminal ${moved}. Traces and addresses use those numbers.`,
  ];
}
