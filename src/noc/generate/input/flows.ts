// Reads a table of flows: source, destination and packets a cycle. Noxim's traffic tables have four more columns.
import { InputError } from '../../../model/errors';
import { plural } from '../../../model/names';
import { DESTINATION_WORDS, rowsOf, SOURCE_WORDS, type Row, type Table } from './rows';

export interface Flow {
  readonly line: number;
  readonly from: number;
  readonly to: number;
  /** In packets a cycle. */
  readonly rate: number;
}

export interface Flows {
  readonly flows: readonly Flow[];
  /** What the user should know about how the table was read. */
  readonly notes: readonly string[];
}

const TABLE: Table = {
  title: 'table of flows',
  columns: [SOURCE_WORDS, DESTINATION_WORDS, ['rate', 'pir', 'packets']],
  holds: 'numbers',
};
const COLUMNS = ['source', 'destination', 'rate', 'por', 't_on', 't_off', 't_period'] as const;
/** Noxim's, in its default configuration. */
const DEFAULT_RATE = 0.01;
const COMMENT = /(?<=^|\s)%.*/gm;
const DECIMAL = /^\+?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

const REMARKS = {
  noRate: `gives no rate, so it has ${DEFAULT_RATE} packets a cycle`,
  por: 'has another rate for the cycle after a packet (por). Its flow gets the mean rate in every cycle',
  periodic: 'is on for only a part of each period. Its flow is always on, at the mean rate',
  window: 'has t_on or t_off without a period. They are ignored: its flow is always on',
};
type Remark = keyof typeof REMARKS;

function fault(line: number, cause: string): InputError {
  return new InputError(`Line ${line} of the ${TABLE.title} ${cause}.`);
}

function numbersIn([line, fields]: Row): (number | undefined)[] {
  if (fields.length < 2 || fields.length > COLUMNS.length)
    throw fault(line, 'must be a source, a destination and packets a cycle, as in "0 8 0.05". Start a title with #');
  return fields.map((field, k) => {
    const column = COLUMNS[k];
    if (field === '') throw fault(line, `has no ${column}`);
    const value = DECIMAL.test(field) ? Number(field) : NaN;
    const isChance = column === 'rate' || column === 'por';
    if (isChance ? value <= 1 : Number.isSafeInteger(value)) return value;
    const wanted = isChance ? 'a number from 0 to 1, with a decimal point' : 'a whole number';
    throw fault(line, `has "${field.slice(0, 40)}" as its ${column}, which must be ${wanted}`);
  });
}

function flowOf(row: Row, remark: (kind: Remark) => void): Flow {
  const [line] = row;
  const [from = 0, to = 0, given, por, on, off, period] = numbersIn(row);
  if (given === undefined) remark('noRate');
  let rate = given ?? DEFAULT_RATE;
  if (por !== undefined && por !== rate && rate > 0) {
    remark('por');
    // The share of cycles with a packet, in a chain of two states.
    rate /= 1 + rate - por;
  }
  if (on === undefined) return { line, from, to, rate };
  if (off !== undefined && off <= on) throw fault(line, 'must have its t_off after its t_on');
  if (off === undefined || period === undefined) {
    remark('window');
    return { line, from, to, rate };
  }
  if (period < off) throw fault(line, 'has a t_period that is shorter than its t_off');
  remark('periodic');
  // A flow is on strictly between the two times.
  return { line, from, to, rate: (rate * (off - on - 1)) / period };
}

export function flowRows(text: string, onNote?: (note: string) => void): Row[] {
  return rowsOf(text.replace(COMMENT, ''), TABLE, onNote);
}

export function readFlows(text: string): Flows {
  const notes: string[] = [];
  const rows = flowRows(text, (note) => notes.push(note));
  if (rows.length === 0)
    throw new InputError('Flows need a table with lines of source, destination and packets a cycle, as in "0 8 0.05".');
  const remarked: Record<Remark, number[]> = { noRate: [], por: [], periodic: [], window: [] };
  const flows = rows.map((row) => flowOf(row, (kind) => remarked[kind].push(row[0])));
  for (const [kind, lines] of Object.entries(remarked).filter(([, own]) => own.length > 0)) {
    const others = lines.length > 1 ? ` There are ${plural(lines.length, 'such line')} in all.` : '';
    notes.push(`Line ${lines[0]} of the ${TABLE.title} ${REMARKS[kind as Remark]}.${others}`);
  }
  return { flows, notes };
}
