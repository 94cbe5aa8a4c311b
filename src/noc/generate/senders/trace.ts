// Traffic from a trace. Each terminal has a pattern of cycles and a list of packets, and so a module of its own.
import { InputError } from '../../../model/errors';
import type { Packet } from '../../../model/model';
import { grouped } from '../../../model/names';
import { DESTINATION_WORDS, rowsOf, SOURCE_WORDS, type Row, type Table } from '../input/rows';
import type { Options } from '../settings';
import { range, type Topology } from '../topology';
import { addressOf, type OnNote, type Sender } from './sender';

/** A trace is stored as a character for each cycle and source. */
const MAX_TRACE_SIZE = 20e6;

const TRACE: Table = {
  title: 'trace',
  columns: [['cycle', 'time', 'tick', 'cycles'], SOURCE_WORDS, DESTINATION_WORDS],
  holds: 'numbers',
};

/** A spreadsheet may write 12.0 or 1.2E+01. In 1.000, the point could group thousands. */
const isWhole = (field: string): boolean =>
  /^\+?\d+(\.00?|(\.\d+)?e\+?\d+)?$/i.test(field) && Number.isInteger(Number(field));

interface Injection {
  readonly line: number;
  readonly cycle: number;
  readonly from: number;
  readonly to: number;
}

export function readTrace(text: string, onNote?: OnNote): Injection[] {
  const all = rowsOf(text, TRACE, onNote);
  // A title starts with a letter.
  const first = all.findIndex(([, fields]) => !/^\p{L}/u.test(fields.at(0) ?? '') || fields.filter(isWhole).length > 1);
  const rows = first < 0 ? [] : all.slice(first);
  if (rows.length === 0 && text.trim() !== '')
    throw new InputError('The trace has no rows. It needs lines of cycle, source, destination.');
  if (rows.length === 0)
    throw new InputError('Trace traffic needs a CSV file with lines of cycle, source, destination.');
  const above = all[first - 1] as Row | undefined;
  if (above?.[1].length === 3 && above[2] === rows[0][2]) {
    throw new InputError(
      `Line ${above[0]} of the trace looks like a header, but its words do not tell the order of the columns. Call them cycle, source and destination, or start a title with #.`,
    );
  }
  return rows.map(([line, fields]) => {
    const stray = fields.find((field) => !isWhole(field));
    if (fields.length !== 3 || stray !== undefined) {
      const culprit = stray ? ` "${stray.slice(0, 40)}" is not one in plain digits.` : '';
      throw new InputError(
        `Line ${line} of the trace must be three whole numbers: cycle, source, destination.${culprit}`,
      );
    }
    const [cycle, from, to] = fields.map(Number);
    return { line, cycle, from, to };
  });
}

export function traceSenders(topology: Topology, { payload, repeat }: Options, text: string, onNote: OnNote): Sender[] {
  const events = readTrace(text, onNote);
  for (const { line, from, to } of events)
    if (Math.max(from, to) >= topology.terminals.length)
      throw new InputError(
        `Line ${line} of the trace names terminal ${Math.max(from, to)}, but the last is ${topology.terminals.length - 1}.`,
      );
  const senders = range(topology.terminals.length).map(() => ({ cycles: [] as number[], emit: [] as Packet[] }));
  events
    .sort((a, b) => a.cycle - b.cycle)
    .forEach(({ cycle, from, to }, k) => {
      const { cycles, emit } = senders[from];
      cycles.push(Math.max(cycle, (cycles.at(-1) ?? -1) + 1));
      emit.push({
        ...addressOf(topology, to),
        ...(topology.ordered && { order: emit.length % 2 }),
        ...(payload > 0 && { payload: k % 2 ** payload }),
      });
    });
  const period = 1 + Math.max(...senders.map(({ cycles }) => cycles.at(-1) ?? 0));
  const most = Math.floor(MAX_TRACE_SIZE / topology.terminals.length);
  if (period > most)
    throw new InputError(
      `The trace lasts ${grouped(period)} cycles, and the limit for this network is ${grouped(most)}.`,
    );
  const idle = { mode: 'dead', emit: senders.flatMap(({ emit }) => emit.slice(0, 1)).slice(0, 1) };
  return senders.map(({ cycles, emit }) => {
    const pattern = Array<number>(period).fill(0);
    for (const cycle of cycles) pattern[cycle] = 1;
    const timing = { mode: 'pattern', pattern: pattern.join(''), ...(repeat === 'no' && { once: true }) };
    return { source: emit.length === 0 ? idle : { ...timing, backlog: true, emit } };
  });
}
