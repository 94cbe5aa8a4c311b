// Blocks with the same template share one loop, which reads what differs between them from a table. The code then fits
// the processor's caches however large the model is, and an idle block costs no branch that could be mispredicted.
import { getOrCreate } from '../../model/maps';
import { Code, type Slot } from './binary';
import type { MemoryMap } from './memoryMap';
import type { Hole, Template } from './template';

/** Multiplying eight bytes that are 0 or 1 by this gathers them in the top byte. */
const GATHER = 0x0102040810204080n;
const FLAGS_PER_WORD = 64;

/** Blocks of one shape that do not depend on each other. Either all have a flag or none has. */
export interface Family {
  readonly template: Template;
  readonly members: { readonly values: () => number[]; readonly flag?: Slot }[];
}

/** Constants for the host to put in memory. */
export interface Table {
  readonly address: number;
  readonly words: Int32Array;
}

/** A value is `offset`, plus the instance's entry in a column if it has one. */
interface Source {
  readonly column?: number;
  readonly offset: number;
}

/** Puts a family's flags side by side, so that the loop can test many at once. */
export function placeFlags({ members }: Family, map: MemoryMap): void {
  if (!members[0].flag) return;
  const unit = members.length > FLAGS_PER_WORD ? FLAGS_PER_WORD : 8;
  const start = map.reserve(unit * Math.ceil(members.length / unit));
  members.forEach(({ flag }, k) => {
    if (flag) flag.address = start + k;
  });
}

/** A function that runs each of the family's blocks whose guard is 1. */
export function familyCode({ template, members }: Family, map: MemoryMap): { code: Code; table?: Table } {
  const code = new Code();
  for (const type of template.locals) code.newLocal(type);
  const { flag } = members[0];
  const rows = members.map(({ values }) => values());
  const { sources, columns } = columnsOf(template, rows);
  // Narrow rows leave more of the processor's cache for the state.
  const narrow = columns.every((column) => column.every((value) => value >= 0 && value < 2 ** 16));
  const width = narrow ? 2 : 4;
  const rowBytes = width * Math.max(1, columns.length);
  const row = code.newLocal('i32');
  const address = members.length > 1 ? map.reserve(4 * Math.ceil((rowBytes * members.length) / 4)) : 0;

  const body = (): void => {
    const uses = columns.map(() => 0);
    for (const { column } of sources) if (column !== undefined) uses[column]++;
    const fetch = (column: number): Code => code.get(row).load(narrow ? 'half' : 'i32', width * column);
    // An entry that is needed more than once is fetched into a local.
    const locals = uses.map((count, column) => {
      if (count === 1) return undefined;
      const local = code.newLocal('i32');
      fetch(column).set(local);
      return local;
    });
    template.writeTo(code, ({ kind, type, index }: Hole) => {
      const { column, offset } = sources[index];
      if (kind === 'load' || kind === 'store') code[kind](type, offset);
      else if (column === undefined) code.constant('i32', kind === 'base' ? 0 : offset);
      else if (locals[column] === undefined) fetch(column);
      else code.get(locals[column]);
    });
  };

  if (members.length === 1) {
    if (flag) code.constant('i32', 0).load('byte', flag.address).when(body);
    else body();
    return { code };
  }
  if (flag) loopOverActive(code, { row, address, rowBytes, rows: members.length }, flag.address, body);
  else loopOverAll(code, { row, address, rowBytes, rows: members.length }, body);
  const words = new Int32Array(Math.ceil((rowBytes * members.length) / 4));
  const entries = narrow ? new Uint16Array(words.buffer) : words;
  columns.forEach((column, c) => column.forEach((value, k) => (entries[k * columns.length + c] = value)));
  return { code, table: { address, words } };
}

/** Addresses that lie equally far apart in every instance, such as those of one cell's registers, share a column. */
function columnsOf(template: Template, rows: readonly number[][]): { sources: Source[]; columns: number[][] } {
  const [first] = rows;
  const constants = new Set(template.holes.filter(({ kind }) => kind === 'constant').map(({ index }) => index));
  const columns: number[][] = [];
  const known = new Map<string, number>();
  const sources = new Array<Source>(first.length);
  // The lowest address comes first, because an offset cannot be negative.
  for (const index of [...first.keys()].sort((a, b) => first[a] - first[b])) {
    const value = first[index];
    if (rows.every((row) => row[index] === value)) {
      sources[index] = { offset: value };
      continue;
    }
    const key = `${constants.has(index) ? value : ''}:${rows.map((row) => row[index] - value).join()}`;
    const column = getOrCreate(known, key, () => {
      const least = constants.has(index) ? 0 : rows.reduce((low, row) => Math.min(low, row[index]), value);
      columns.push(rows.map((row) => row[index] - least));
      return columns.length - 1;
    });
    sources[index] = { column, offset: value - columns[column][0] };
  }
  return { sources, columns };
}

interface Rows {
  /** The local with the address of the current row. */
  readonly row: number;
  readonly address: number;
  readonly rowBytes: number;
  readonly rows: number;
}

function loopOverAll(code: Code, { row, address, rowBytes, rows }: Rows, body: () => void): void {
  code.constant('i32', address).set(row);
  code.repeat(() => {
    body();
    code.get(row).constant('i32', rowBytes).op('i32', 'add').tee(row);
    code.constant('i32', address + rows * rowBytes).op('i32', 'ne');
  });
}

/** Runs `body` for the rows whose flag is 1. It packs up to 64 flags into a word, and then visits that word's set bits. */
function loopOverActive(code: Code, { row, address, rowBytes, rows }: Rows, flags: number, body: () => void): void {
  const first = code.newLocal('i32');
  const active = code.newLocal('i64');
  const isNonZero = (): Code => code.constant('i64', 0).op('i64', 'ne');
  const runLowestActive = (): void => {
    code.get(active).op('i64', 'ctz').convert('i64', 'i32').get(first).op('i32', 'add');
    code.constant('i32', rowBytes).op('i32', 'mul').constant('i32', address).op('i32', 'add').set(row);
    body();
    // x & (x - 1) clears the lowest bit.
    code.get(active).get(active).constant('i64', 1).op('i64', 'sub').op('i64', 'and').tee(active);
    isNonZero();
  };
  code.repeat(() => {
    for (let at = 0; at < Math.min(rows, FLAGS_PER_WORD); at += 8) {
      code.get(first).load('i64', flags + at);
      code.constant('i64', GATHER).op('i64', 'mul').constant('i64', 56).op('i64', 'shr_u');
      if (at > 0) code.constant('i64', at).op('i64', 'shl').op('i64', 'or');
    }
    code.tee(active);
    isNonZero().when(() => code.repeat(runLowestActive));
    if (rows <= FLAGS_PER_WORD) {
      // One word held all the flags, so the outer loop ends.
      code.constant('i32', 0);
    } else {
      code.get(first).constant('i32', FLAGS_PER_WORD).op('i32', 'add').tee(first);
      code.constant('i32', rows).op('i32', 'lt_u');
    }
  });
}
