// A probe as plain logic with room for a few open transactions, for exploration and the RTL. Runs use `tracker.ts`.
//
// The open transactions are a list of registers without gaps, and those that are not in use are 0. The list is sorted
// by key, and by age within one key, so that two states which mean the same are the same.
import type { Design } from '../../compile/compile';
import type { BoundProbe } from '../../compile/probes';
import { namesIn } from '../../expr/ast';
import type { BoundCondition } from '../../expr/bind';
import { widthOf } from '../../expr/integers';
import type { CellBuilder } from '../../netlist/builder';
import { add, and, eq, FALSE, firstOf, le, lt, mux, not, or, pack, slice, sub, TRUE } from '../../netlist/logic';
import type { Net, Register } from '../../netlist/netlist';
import { PacketLogic, relayout, type Payload } from '../../packets/circuits';
import { layoutOf } from '../../packets/layout';
import { eventOf, payloadOf } from './events';

/** A value is kept in pieces that are plain integers to every back end. */
const PIECE_BITS = 30;

export interface ProbeCircuit {
  readonly opens: Net;
  readonly closes: Net;
  /** The transactions that are open before this cycle. */
  readonly open: Register;
  /** By cause: whether the probe fails in this cycle. */
  readonly fails: Readonly<Record<'unopened' | 'check' | 'max' | 'within', Net>>;
  /** Whether this cycle leaves more open than there are slots. From then on, the other bits mean nothing. */
  readonly overflows: Net;
}

/** The pieces of a transaction's key, those of the fields that `check` reads from its start, and its age. */
type Entry = readonly Net[];

/** Adds its registers to `cell`, with names that begin with `prefix`. */
export function probeCircuit(
  design: Design,
  probe: BoundProbe,
  cell: CellBuilder,
  slots = probe.max,
  prefix = '',
): ProbeCircuit {
  const opens = eventOf(design, probe.start, 'start');
  const closes = eventOf(design, probe.end, 'end');
  const start = payloadOf(design, probe.start, 'start');
  const end = payloadOf(design, probe.end, 'end');
  const kept = keptFields(design, start, probe.check);
  const [startKey, endKey] = [start, end].map((payload) => keyPieces(probe, payload));
  const keptPieces = piecesOf(kept.data);
  const fresh: Entry = [...startKey, ...keptPieces, ...(probe.within === undefined ? [] : [FALSE])];

  const open = cell.counter(`${prefix}open`, slots);
  const columns = [
    ...startKey.map(({ hi }, k) => ({ name: `key${k}`, most: Number(hi) })),
    ...keptPieces.map(({ hi }, k) => ({ name: `start${k}`, most: Number(hi) })),
    ...(probe.within === undefined ? [] : [{ name: 'age', most: probe.within + 2 }]),
  ];
  // Transactions that nothing tells apart need only be counted.
  const stored = Array.from({ length: columns.length > 0 ? slots : 0 }, (_, slot) =>
    columns.map(({ name, most }) => cell.counter(`${prefix}${name}_${slot}`, most)),
  );
  const empty = fresh.map(() => FALSE);
  const present = add(open, opens);
  const entries = withInserted([...stored, empty], open, fresh, opens, startKey.length > 0);
  const matches = entries.map((entry, k) => and(lt(k, present), ...endKey.map((piece, p) => eq(entry[p], piece))));
  const closed = and(closes, or(...matches));
  const left = sub(present, closed);
  const overflows = lt(slots, left);
  cell.update(open, mux(overflows, open, narrowed(left, open)));

  let hasGone: Net = FALSE;
  stored.forEach((registers, k) => {
    hasGone = or(hasGone, and(closes, matches[k]));
    const next = [...choose(hasGone, entries[k + 1], entries[k])];
    if (probe.within !== undefined) {
      const age = next[next.length - 1];
      next[next.length - 1] = add(age, and(lt(k, left), le(age, probe.within + 1)));
    }
    registers.forEach((register, column) => cell.update(register, narrowed(next[column], register)));
  });

  const oldest = keptPieces.map((_, p) => {
    const cases = entries.map((entry, k) => [matches[k], entry[startKey.length + p]] as const);
    return { value: firstOf(cases, FALSE), width: pieceWidth(kept.layout.width, p) };
  });
  const passes = probe.check ? new PacketLogic([{ ...kept, data: pack(oldest) }, end]).holds(probe.check.expr) : TRUE;
  const { within } = probe;
  const late = within === undefined ? [] : stored.map((registers) => eq(registers[registers.length - 1], within + 1));
  return {
    opens,
    closes,
    open,
    overflows,
    fails: {
      unopened: and(closes, not(closed)),
      check: and(closed, not(passes)),
      max: lt(probe.max, left),
      within: or(...late),
    },
  };
}

/** The list with `fresh` in its place, if the transaction `opens`. The last entry of `list` is not in use. */
function withInserted(list: readonly Entry[], count: Net, fresh: Entry, opens: Net, isSorted: boolean): Entry[] {
  const stays = list.map((entry, k) => or(not(opens), and(lt(k, count), isSorted ? le(entry[0], fresh[0]) : TRUE)));
  return list.map((entry, k) => choose(stays[k], entry, k === 0 ? fresh : choose(stays[k - 1], fresh, list[k - 1])));
}

function choose(test: Net, yes: Entry, no: Entry): Entry {
  return yes.map((value, column) => mux(test, value, no[column]));
}

/** For a value that fits the register, although its range does not show it. */
function narrowed(value: Net, register: Register): Net {
  return slice(value, 0, widthOf(register), false);
}

/** The start's packet with only the fields that the check reads. */
function keptFields({ labelCodes }: Design, start: Payload, check?: BoundCondition): Payload {
  const read = new Set(check ? namesIn(check.expr).flatMap(({ name, input }) => (input === 0 ? name : [])) : []);
  const type = { ...start.type, fields: start.type.fields.filter(({ name }) => read.has(name)) };
  const layout = layoutOf(type, labelCodes);
  return { name: 'start', type, layout, data: relayout(start.data, start.layout, layout) };
}

function keyPieces({ key, keyType }: BoundProbe, payload: Payload): Net[] {
  if (!key || !keyType) return [];
  const type = { empty: false, fields: [keyType] };
  const layout = layoutOf(type, new Map([[keyType.name, keyType.sort === 'label' ? keyType.labels : []]]));
  const rewrite = { ...key, dropAll: true, drops: [], assignments: [{ field: keyType.name, value: key.expr }] };
  return piecesOf(new PacketLogic([payload]).rewrite(rewrite, { type, layout }));
}

function pieceWidth(width: number, piece: number): number {
  return Math.min(PIECE_BITS, width - piece * PIECE_BITS);
}

function piecesOf(data: Net): Net[] {
  const width = data.word ?? 0;
  return Array.from({ length: Math.ceil(width / PIECE_BITS) }, (_, k) =>
    slice(data, k * PIECE_BITS, pieceWidth(width, k), false),
  );
}
