// Tables as people type them and as spreadsheets save them.
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';

/** In a table without a header, a row also tells what splits it. */
export type Row = readonly [line: number, fields: readonly string[], separator?: RegExp];

/** For each column, in the order in which it is wanted, the words that a header may call it by. */
export type Columns = readonly (readonly string[])[];

export const SOURCE_WORDS = ['source', 'src', 'from', 'sender', 'origin', 'node1', 'nodea'];
export const DESTINATION_WORDS = ['destination', 'dst', 'dest', 'to', 'target', 'receiver', 'node2', 'nodeb'];
/** What a header may put around a column's word, as in `inject_cycle` or `Source node ID`. */
const TRIMMINGS = /^(inject(ion)?|start)|(node|terminal|router)?(id|index|number|name)?$/g;
/** Columns that cannot be meant to change the network. */
const ASIDES = /^(|remarks?|notes?|comments?|description|id|index)$/;

export const BLANKS = /\s+/;
/** The first of these that a line has outside quotes splits it. A header's holds for all rows. */
const SEPARATORS = [/\t/, /;/, /,/, /\s+--\s+/, BLANKS];
/** A spreadsheet's errors, such as #N/A, start none. */
const COMMENT = /#(?!N\/A|[A-Z/0]+[!?])/;
const MAX_LINES = 1_000_000;

/** Without its comment. The even parts lie outside quotes. */
function partsOf(line: string): string[] {
  const parts = line.split('"');
  const comment = parts.findIndex((part, k) => k % 2 === 0 && COMMENT.test(part));
  return comment < 0 ? parts : [...parts.slice(0, comment), parts[comment].split(COMMENT)[0]];
}

function separatorOf(parts: readonly string[]): RegExp {
  const bare = parts
    .map((part, k) => (k % 2 === 0 ? part : '_'))
    .join('')
    .replace(/\s+/g, (gap) => (gap.includes('\t') ? '\t' : ' '))
    .trim();
  return SEPARATORS.find((each) => each.test(bare)) ?? BLANKS;
}

function cellsOf(parts: readonly string[], separator: RegExp): string[] {
  const cells = [''];
  parts.forEach((part, k) => {
    const isBare = k % 2 === 0;
    const [first, ...rest] = isBare ? part.replace(/ +/g, ' ').split(separator) : [part];
    // Two quotes in a row, inside quotes, stand for one.
    cells[cells.length - 1] += isBare && part === '' && k > 0 && k < parts.length - 1 ? '"' : first;
    for (const cell of rest) cells.push(cell);
  });
  // Runs of blanks only line the columns up.
  const isBlank = !/[;,]/.test(separator.source);
  return cells.map((cell) => cell.trim().normalize()).filter((cell) => !isBlank || (cell !== '' && cell !== '--'));
}

/** A spreadsheet pads its rows at either end. */
function unpadded(cells: readonly string[]): string[] {
  return cells.slice(Math.max(0, cells.findIndex(Boolean)), cells.findLastIndex(Boolean) + 1);
}

const plain = (cell: string): string => cell.toLowerCase().replace(/[\s_-]+/g, '');

/**
 * The rows below the header, with their fields in the order of `columns`. What stands above the header is a title.
 * Without a header, all rows count as they are. `what` names the table in messages.
 */
export function rowsOf(text: string, columns: Columns, what: string): Row[] {
  const lines = text.split(/\r\n?|\n/, MAX_LINES + 1);
  if (lines.length > MAX_LINES)
    throw new InputError(`The ${what} has more lines than the limit of ${grouped(MAX_LINES)}.`);
  const rows = lines
    .map((line, k): Row => {
      const parts = partsOf(line);
      const separator = separatorOf(parts);
      return [k + 1, unpadded(cellsOf(parts, separator)), separator];
    })
    .filter(([, fields]) => fields.length > 0 && plain(fields[0]) !== 'sep=');
  const columnOf = (cell: string): number => {
    const word = plain(cell);
    const core = word.replace(TRIMMINGS, '');
    return columns.findIndex((words) => words.includes(word) || words.includes(core));
  };
  const named = (cells: readonly string[]): number[] => cells.map(columnOf).filter((column) => column >= 0);
  const start = rows.findIndex(([, fields]) => new Set(named(fields)).size >= 2);
  if (start < 0) return rows;

  const [line, , separator = BLANKS] = rows[start];
  const header = cellsOf(partsOf(lines[line - 1]), separator);
  const fault = (cause: string): InputError =>
    new InputError(
      `Line ${line} of the ${what} is a header, but ${cause}. The columns are ${columns.map(([name]) => name).join(', ')}.`,
    );
  const stray = header.find((cell) => columnOf(cell) < 0 && !ASIDES.test(plain(cell)));
  if (stray !== undefined) throw fault(`"${stray}" is no known column`);
  const order = columns.map((_, column) => header.findIndex((cell) => columnOf(cell) === column));
  if (order.includes(-1) || named(header).length > columns.length) throw fault('it does not name each column once');
  const below = new Set(rows.slice(start + 1).flatMap(([, fields]) => fields));
  if (
    rows
      .slice(0, start)
      .some(([, fields]) => fields.length === columns.length && fields.some((field) => below.has(field)))
  )
    throw fault('a row stands above it. If that is a title, start it with #');
  const twice = header.find((cell) => columnOf(cell) >= 0 && below.has(cell));
  if (twice !== undefined)
    throw fault(`"${twice}" is also in a row below. If this is a row too, put a header above it`);
  return rows.slice(start + 1).map(([number]) => {
    const cells = cellsOf(partsOf(lines[number - 1]), separator);
    const fits = order.every((k) => cells[k]) && !cells.slice(header.length).some(Boolean);
    // The caller refuses a row without fields, and says what it must hold.
    return [number, fits ? order.map((k) => cells[k]) : []];
  });
}
