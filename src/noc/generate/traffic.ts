// Who sends to whom, as the properties of each terminal's source.
import { InputError } from '../../model/errors';
import type { Packet } from '../../model/model';
import { grouped } from '../../model/names';
import { DESTINATION_WORDS, rowsOf, SOURCE_WORDS, type Row, type Table } from './input/rows';
import { settingName, type Options } from './settings';
import { range, type Topology } from './topology';

/** A trace is stored as a character for each cycle and source. */
const MAX_TRACE_SIZE = 20e6;

const TRACE: Table = {
  title: 'trace',
  columns: [['cycle', 'time', 'tick', 'cycles'], SOURCE_WORDS, DESTINATION_WORDS],
  holds: 'numbers',
};

export interface Sender {
  readonly source: Readonly<Record<string, unknown>>;
  /** A rewrite of each new packet. */
  readonly aim?: string;
}

function addressOf({ grid }: Topology, terminal: number): Record<string, number> {
  return grid ? { x: terminal % grid[0], y: Math.floor(terminal / grid[0]) } : { dst: terminal };
}

/** The destinations of a pattern, as a set. On a grid a pattern applies to each dimension. */
function destinations({ grid, terminals }: Topology, traffic: string): string {
  const axes = grid
    ? [
        ['x', 'X', 'W'],
        ['y', 'Y', 'H'],
      ]
    : [['dst', 'n', 'N']];
  if (traffic === 'transpose') {
    const side = Math.sqrt(terminals.length);
    if (!Number.isInteger(side) || (grid && grid[0] !== grid[1]))
      throw new InputError('Transpose traffic needs a square grid, or a square number of terminals.');
    return grid ? 'x == Y && y == X' : `dst == n % ${side} * ${side} + n / ${side}`;
  }
  const along = ([field, own, size]: (typeof axes)[number]): string =>
    ({
      'bit-complement': `${field} == ${size} - 1 - ${own}`,
      tornado: `${field} == (${own} + (${size} - 1) / 2) % ${size}`,
      neighbour: `${field} == (${own} + 1) % ${size}`,
    })[traffic] ?? `${field} in [0..${size}-1]`;
  return axes.map(along).join(' && ');
}

/** A spreadsheet may write 12.0 or 1.2E+01. In 1.000, the point could group thousands. */
const isWhole = (field: string): boolean =>
  /^\+?\d+(\.00?|(\.\d+)?e\+?\d+)?$/i.test(field) && Number.isInteger(Number(field));

function traced(topology: Topology, { payload }: Options, text = '', onNote?: (note: string) => void): Sender[] {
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
  const events = rows.map(([line, fields]) => {
    const stray = fields.find((field) => !isWhole(field));
    if (fields.length !== 3 || stray !== undefined) {
      const culprit = stray ? ` "${stray.slice(0, 40)}" is not one in plain digits.` : '';
      throw new InputError(
        `Line ${line} of the trace must be three whole numbers: cycle, source, destination.${culprit}`,
      );
    }
    const [cycle, from, to] = fields.map(Number);
    if (Math.max(from, to) >= topology.terminals.length)
      throw new InputError(
        `Line ${line} of the trace names terminal ${Math.max(from, to)}, but the last is ${topology.terminals.length - 1}.`,
      );
    return { cycle, from, to };
  });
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
    return { source: emit.length === 0 ? idle : { mode: 'pattern', pattern: pattern.join(''), backlog: true, emit } };
  });
}

/** By terminal. `onNote` is told what the user should know about how the trace was read. */
export function sendersOf(
  topology: Topology,
  options: Options,
  trace?: string,
  onNote?: (note: string) => void,
): Sender[] {
  const { traffic, rate, flits, burst, hot, share, payload } = options;
  if (traffic === 'trace') return traced(topology, options, trace, onNote);
  const isHot = traffic === 'hot-spot';
  if (isHot && hot >= topology.terminals.length)
    throw new InputError(
      `${settingName(options, 'hot')} is ${hot}, but the last terminal is ${topology.terminals.length - 1}.`,
    );
  const emit = [
    destinations(topology, traffic),
    topology.ordered && 'order in [0..1]',
    isHot && 'dice in [0..99]',
    payload > 0 && 'payload in [0..2^PAYLOAD-1]',
  ];
  const redirect = Object.entries(addressOf(topology, hot)).map(
    ([field, value]) => `${field} := dice < ${share} ? ${value} : ${field}`,
  );
  return Array<Sender>(topology.terminals.length).fill({
    source: {
      mode: 'fair',
      rate: Number((rate / flits).toPrecision(4)),
      ...(burst > 1 && { burst }),
      emit: emit.filter(Boolean).join(' && '),
    },
    aim: isHot ? `${redirect.join(', ')}, drop dice` : undefined,
  });
}
