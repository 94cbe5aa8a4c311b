// The classes of packets: the values of one field, read where the packets are delivered.
import type { Design } from '../compile/compile';
import type { Expr } from '../expr/ast';
import { InputError } from '../model/errors';
import { suggestion } from '../model/names';
import type { CellBuilder } from '../netlist/builder';
import { and, constant, FALSE, firstOf, mux, slice, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import type { FieldType } from '../packets/type';

/** The field of generated networks. It also counts in any other model, unless another is named. */
const CLASS_FIELD = 'class';

/** An integer field with more values than this is an address or data. */
const MAX_CLASSES = 64n;
const NO_TEXT = { start: 0, end: 0 };

function valuesOf(field: FieldType): readonly (string | bigint)[] {
  if (field.sort === 'label') return field.labels;
  const count = field.hi - field.lo + 1n;
  return count > MAX_CLASSES ? [] : Array.from({ length: Number(count) }, (_, k) => field.lo + BigInt(k));
}

export class Classes {
  readonly labels: readonly string[];
  private readonly field: string;

  /** `exits` are the channels on which packets are delivered. */
  constructor(
    private readonly design: Design,
    exits: readonly number[],
    named?: string,
  ) {
    this.field = named ?? CLASS_FIELD;
    const values = exits.flatMap((channel) => this.valuesOn(channel));
    this.labels = [...new Set(values.map(String))].sort(new Intl.Collator('en', { numeric: true }).compare);
    if (named === undefined || this.labels.length > 0) return;
    const fields = exits.flatMap((channel) => design.types[channel].fields);
    const names = [...new Set(fields.filter((field) => valuesOf(field).length > 0).map(({ name }) => name))];
    const hint = suggestion(named, names) || (names.length > 0 ? ` They have ${names.join(', ')}.` : '');
    throw new InputError(
      `The packets that reach the sinks have no field "${named}" with labels or with at most ${MAX_CLASSES} values.${hint}`,
    );
  }

  /** The place of a packet's label in `labels`, from 1, or 0 without one. A flit that lacks the field has that of the one before. */
  numberOn(builder: CellBuilder, channel: number, ends: Net): Net {
    const { netlist, types, layouts } = this.design;
    const { data, xfer } = netlist.channels[channel];
    const logic = new PacketLogic([{ name: 'flit', data, type: types[channel], layout: layouts[channel] }]);
    const is = (value: string | bigint): Expr => ({
      ...NO_TEXT,
      op: 'among',
      arg: { ...NO_TEXT, op: 'name', name: this.field },
      items: [value],
    });
    const own = this.valuesOn(channel);
    if (own.length === 0) return FALSE;
    const presence = layouts[channel].fields.find(({ name }) => name === this.field)?.presence;
    const present = presence === undefined ? TRUE : slice(data, presence, 1, false);
    const earlier = builder.counter('class', this.labels.length);
    const number = firstOf(
      own.map((value) => [and(present, logic.holds(is(value))), constant(this.labels.indexOf(String(value)) + 1)]),
      earlier,
    );
    builder.update(earlier, mux(ends, FALSE, number), xfer);
    return number;
  }

  private valuesOn(channel: number): readonly (string | bigint)[] {
    const field = this.design.types[channel].fields.find(({ name }) => name === this.field);
    return field ? valuesOf(field) : [];
  }
}
