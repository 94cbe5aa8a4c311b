// Tables as people type them and as spreadsheets save them.
import { InputError } from '../../../model/errors';
import { grouped, plural } from '../../../model/names';
import { BLANKS, cellsOf, filled, lineOf, separatorOf, TAB, type Contents, type Line } from './cells';

/** In a table without a header, a row also tells what splits it. */
export type Row = readonly [line: number, fields: readonly string[], separator?: RegExp];

export interface Table {
  /** What messages call it. */
  readonly title: string;
  /** For each column, in the order in which it is wanted, the words that a header may call it by. */
  readonly columns: readonly (readonly string[])[];
  /** How many of the first columns a row must fill, if not all. */
  readonly required?: number;
  readonly holds: Contents;
}

export const SOURCE_WORDS = ['source', 'src', 'from', 'sender', 'origin', 'node1', 'nodea'];
export const DESTINATION_WORDS = ['destination', 'dst', 'dest', 'to', 'target', 'receiver', 'node2', 'nodeb'];
/** What a header may put around a column's word, as in `inject_cycle` or `Source node ID`. */
const TRIMMINGS = /^(inject(ion)?|start)|(node|terminal|router)?(id|index|number|name)?$/g;
/** Columns that cannot be meant to change the network. */
const REMARKS = /^(|remarks?|notes?|comments?|description)$/;
const SERIALS = /^(id|index)$/;

const MAX_ROWS = 1_000_000;
/** The room for a title and a header, which do not count as rows. */
const MAX_ROWS_ABOVE = 100;

/** A line that holds something, read by itself. */
interface Entry {
  readonly number: number;
  readonly text: string;
  readonly fields: readonly string[];
  readonly separator: RegExp;
  /** Where tabs leave an empty cell before a field: the position of each field among the cells. */
  readonly spacing?: string;
}

interface Header {
  readonly cells: readonly string[];
  /** It holds for all rows. */
  readonly separator: RegExp;
  /** For each wanted column, its position among the cells. */
  readonly order: readonly number[];
}

const plain = (cell: string): string => cell.toLowerCase().replace(/[\s_-]+/g, '');

/**
 * The rows below the header, with their fields in the order of the table's columns. What stands above the header is a
 * title. Without a header, all rows count as they are.
 */
export function rowsOf(text: string, table: Table, onNote?: (note: string) => void): Row[] {
  const entries = entriesOf(text, table);
  const start = entries.findIndex(({ fields }) => new Set(columnsNamed(fields, table)).size >= 2);
  if (entries.length - (start + 1) > MAX_ROWS) throw tooManyRows(table);
  if (start < 0) {
    if (table.holds === 'numbers') checkHiddenHeader(text, table);
    const note = skippedCellNote(entries, table);
    if (note) onNote?.(note);
    return entries.map(({ number, fields, separator }) => [number, fields, separator]);
  }
  const header = headerOf(entries, start, table);
  return entries.slice(start + 1).map((entry) => [entry.number, fieldsUnder(header, entry, table)]);
}

/** Spare tabs may only line the columns up. If they differ from row to row, they may also stand for a missing value. */
function skippedCellNote(entries: readonly Entry[], { title, columns }: Table): string | undefined {
  const rows = entries.filter(({ fields }) => fields.length === columns.length);
  const spaced = rows.filter(({ spacing }) => spacing !== undefined);
  if (spaced.length === 0 || rows.every(({ spacing }) => spacing === spaced[0].spacing)) return undefined;
  const [{ number, fields }] = spaced;
  const others = spaced.length > 1 ? ` There are ${plural(spaced.length, 'such line')} in all.` : '';
  return `Line ${number} of the ${title} has an empty cell between tabs, which was skipped: the line was read as "${fields.join(' ')}".${others} With a header, each cell keeps its column.`;
}

function spacingOf(cells: readonly string[]): string | undefined {
  const positions = [...cells.keys()].filter((position) => cells[position] !== '');
  return positions.some((position, k) => position !== k) ? positions.join() : undefined;
}

function tooManyRows({ title }: Table): InputError {
  return new InputError(`The ${title} has more rows than the limit of ${grouped(MAX_ROWS)}.`);
}

function entriesOf(text: string, table: Table): Entry[] {
  const entries: Entry[] = [];
  let number = 1;
  for (const [found] of text.matchAll(/\r\n?|\n|[^\r\n]+/g)) {
    if (found[0] === '\r' || found[0] === '\n') {
      number++;
      continue;
    }
    const line = lineOf(found, table.holds);
    const separator = separatorOf(line);
    const cells = cellsOf(line, separator);
    // With no header to go by, a run of tabs only lines the columns up.
    const fields = separator === TAB ? filled(cells) : unpadded(cells);
    if (fields.length === 0 || plain(fields[0]) === 'sep=') continue;
    if (table.holds === 'names' && separator !== BLANKS) checkComment(line, number, table);
    const spacing = separator === TAB ? spacingOf(cells) : undefined;
    entries.push({ number, text: found, fields, separator, spacing });
    if (entries.length > MAX_ROWS + MAX_ROWS_ABOVE) throw tooManyRows(table);
  }
  return entries;
}

/** Where names may have spaces, "cpu #0" and "cpu #1" must not both become "cpu". */
function checkComment({ parts, comment = '' }: Line, number: number, { title }: Table): void {
  const [doubtful] = /^#\d+/.exec(comment) ?? [];
  if (doubtful === undefined || !/[^\s,;] +$/.test(parts[parts.length - 1])) return;
  throw new InputError(
    `Line ${number} of the ${title} has "${doubtful}", which could be a part of a name or a comment. Put the name in quotes, or a space after the #.`,
  );
}

/** Some programs write their header as a comment. Skipping one that has another order would swap the columns. */
function checkHiddenHeader(text: string, table: Table): void {
  const [comments] = /^(\s*#.*){0,100}/.exec(text) ?? [''];
  for (const [k, comment] of comments.split(/\r\n?|\n/).entries()) {
    const line = lineOf(comment.replace(/^[\s#]+/, ''), table.holds);
    const cells = filled(cellsOf(line, separatorOf(line)));
    const named = columnsNamed(cells, table);
    const isHeader = cells.length === table.columns.length && new Set(named).size === cells.length;
    if (isHeader && named.some((column, position) => column !== position)) {
      throw new InputError(
        `Line ${k + 1} of the ${table.title} is a comment that gives the columns in another order. Remove its # to make it the header.`,
      );
    }
  }
}

/** A spreadsheet pads its rows at either end. */
function unpadded(cells: readonly string[]): string[] {
  return cells.slice(Math.max(0, cells.findIndex(Boolean)), cells.findLastIndex(Boolean) + 1);
}

function columnOf(cell: string, { columns }: Table): number {
  const word = plain(cell);
  const core = word.replace(TRIMMINGS, '');
  return columns.findIndex((words) => words.includes(word) || words.includes(core));
}

export function columnsNamed(cells: readonly string[], table: Table): number[] {
  return cells.map((cell) => columnOf(cell, table)).filter((column) => column >= 0);
}

function headerOf(entries: readonly Entry[], start: number, table: Table): Header {
  const { title, columns } = table;
  const { number, text, separator } = entries[start];
  const cells = cellsOf(lineOf(text, table.holds), separator);
  const fault = (cause: string): InputError =>
    new InputError(
      `Line ${number} of the ${title} is a header, but ${cause}. The columns are ${columns.map(([name]) => name).join(', ')}.`,
    );
  const isWanted = (cell: string): boolean => columnOf(cell, table) >= 0;
  const stray = cells.find((cell) => !isWanted(cell) && !REMARKS.test(plain(cell)) && !SERIALS.test(plain(cell)));
  if (stray !== undefined) throw fault(`"${stray}" is no known column`);
  const order = columns.map((_, column) => cells.findIndex((cell) => columnOf(cell, table) === column));
  if (order.includes(-1) || cells.filter(isWanted).length > columns.length)
    throw fault('it does not name each column once');

  const below = new Set(entries.slice(start + 1).flatMap(({ fields }) => fields));
  const isRow = ({ fields }: Entry): boolean =>
    fields.length === columns.length && fields.some((field) => below.has(field));
  if (entries.slice(0, start).some(isRow)) throw fault('a row stands above it. If that is a title, start it with #');
  const twice = cells.find((cell) => isWanted(cell) && below.has(cell));
  if (twice !== undefined)
    throw fault(`"${twice}" is also in a row below. If this is a row too, put a header above it`);
  return { cells, separator, order };
}

/** Gives no fields for a row that does not fit. The caller then says what a row must hold. */
function fieldsUnder(header: Header, { number, text }: Entry, table: Table): string[] {
  const fault = (cause: string): InputError => new InputError(`Line ${number} of the ${table.title} ${cause}.`);
  let cells = cellsOf(lineOf(text, table.holds), header.separator);
  if (header.separator === TAB && cells.length !== header.cells.length) cells = linedUp(cells, header) ?? cells;
  if (cells.slice(header.cells.length).some(Boolean) || cells.length === 1) return [];

  const missing = header.order.slice(0, table.required).findIndex((position) => !cells[position]);
  if (missing >= 0) throw fault(`has no ${table.columns[missing][0]}`);
  // Between blanks an empty cell leaves no trace, and a serial number would pass for the cell before it.
  const lacksSerial = header.cells.slice(cells.length).some((cell) => SERIALS.test(plain(cell)));
  if (header.separator === BLANKS && lacksSerial)
    throw fault('has fewer cells than the header, and blanks do not show which is missing');
  return header.order.map((position) => cells[position] ?? '');
}

/** A row with a value for every named column uses its spare tabs only to line them up. */
function linedUp(cells: readonly string[], header: Header): string[] | undefined {
  const values = filled(cells);
  if (values.length !== filled(header.cells).length) return undefined;
  return header.cells.map((name) => (name === '' ? '' : (values.shift() ?? '')));
}
