import type { Expr } from '../expr/ast';
import { changesNothing, type BoundCondition, type BoundRewrite } from '../expr/bind';
import { rangeOfBits } from '../expr/integers';
import { plural } from '../model/names';
import { exactValue } from '../model/values';
import { and, eq, FALSE, le, lt, mux, pack, slice } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { definePrimitive, IN_AND_OUT } from './definition';
import { count, flag, initialPackets, PropertyError, rewrite, type Located } from './properties';
import { PASS_THROUGH } from './traits';

const MAX_WORDS = 2 ** 16;

export const memory = definePrimitive({
  kind: 'memory',
  title: 'Memory',
  help: 'Words that each packet reads, and may write, as it passes in the same cycle: a register file, a RAM or a ROM.',
  properties: {
    size: count(1, MAX_WORDS, { label: 'Size', help: 'The number of words.', fallback: 16 }),
    bits: count(1, 32, { label: 'Bits', help: 'The width of a word, which has no sign.', fallback: 32 }),
    init: initialPackets(MAX_WORDS, {
      label: 'Starts with',
      help: 'The first words, each a packet with the field value. The rest are 0.',
    }),
    read: rewrite({
      label: 'Reads',
      help: 'a := rs gives the field a the word at address rs, or 0 if there is no such address.',
    }),
    write: rewrite({
      label: 'Writes',
      help: 'For example address := store == 1 ? addr : -1, value := data. Nothing is written outside the memory.',
    }),
    bypass: flag({ label: 'Bypass', help: 'A packet reads the word that it writes, and not the old one.' }),
  },
  traits: PASS_THROUGH,
  ports: () => IN_AND_OUT,
  caption: ({ size = 16, bits = 32 }) => `${size} × ${bits}`,
  validate({ size, bits, init, write }) {
    if (init.length > size)
      throw new PropertyError(`${plural(init.length, 'initial word')} do not fit ${size}.`, { property: 'init' });
    const odd = init.findIndex(
      ({ value, ...rest }) => typeof value !== 'number' || value < 0 || value >= 2 ** bits || Object.keys(rest).length,
    );
    if (odd >= 0) {
      const message = `The word at address ${odd} must be a packet with just a value, from 0 to ${2 ** bits - 1}.`;
      throw new PropertyError(message, { property: 'init' });
    }
    const fields = write.assignments.map(({ field }) => field).sort();
    if (write.text.trim() !== '' && (fields.join() !== 'address,value' || write.dropAll || write.drops.length > 0))
      throw new PropertyError('A write sets address and value, as in address := rd, value := x.', write.origin);
  },
  flows: ({ read, bits }) => [{ to: 0, from: [0], rewrite: lookups(read, bits) }],
  asks: ({ write }) => (write.assignments.length > 0 ? [{ input: 0, condition: operandCheck(write) }] : []),
  equations({ size, bits, init, read, write, bypass }, cell, [i], [o]) {
    o.irdy.driver = i.irdy;
    i.trdy.driver = o.trdy;
    const operands = new PacketLogic([i]);
    const place = (name: string, address: Net): { exists: Net; index: Net } => {
      const exists = cell.name(`${name}_exists`, and(le(0, address), lt(address, size)));
      const width = Math.max(1, Math.ceil(Math.log2(size)));
      return { exists, index: cell.name(`${name}_index`, mux(exists, slice(address, 0, width, false), FALSE)) };
    };
    const address = write.assignments.find(({ field }) => field === 'address')?.value;
    const value = write.assignments.find(({ field }) => field === 'value')?.value;
    const target = address &&
      value && {
        ...place('write', operands.integer(address)),
        value: cell.name('write_value', slice(operands.integer(value), 0, bits, false)),
      };
    const words = cell.memory(
      'words',
      size,
      bits,
      Array.from({ length: size }, (_, k) => BigInt(exactValue(init[k]?.value ?? 0))),
      target && {
        enable: and(i.xfer, target.exists),
        address: target.index,
        data: pack([{ value: target.value, width: bits }]),
      },
    );
    let ports = 0;
    const wordAt = (address: Net): Net => {
      const { exists, index } = place(`read${ports++}`, address);
      const stored = slice(cell.read(words, index), 0, bits, false);
      const fresh = bypass && target ? mux(and(target.exists, eq(target.index, index)), target.value, stored) : stored;
      return mux(exists, fresh, FALSE);
    };
    o.data.driver = changesNothing(read) ? i.data : new PacketLogic([i], wordAt).rewrite(lookups(read, bits), o);
  },
});

/** The rewrite in which each address stands for the word at it. */
function lookups(read: Located<BoundRewrite>, bits: number): Located<BoundRewrite> {
  const range = rangeOfBits(bits, false);
  const assignments = read.assignments.map(({ field, value }) => ({
    field,
    value: { op: 'word', arg: value, range, start: value.start, end: value.end } as const,
  }));
  return { ...read, assignments };
}

/** A condition that makes sense just when the write's address and value are integers. */
function operandCheck({ assignments, ...write }: Located<BoundRewrite>): Located<BoundCondition> {
  const [left, right] = assignments.map(({ value }): Expr => {
    const span = { start: value.start, end: value.end };
    return { op: '<', left: value, right: { op: 'constant', value: 0n, ...span }, ...span };
  });
  return { ...write, expr: { op: '==', left, right, start: 0, end: write.text.length } };
}
