// The classes of packets: the labels of one field, read where the packets are delivered.
import type { Design } from '../compile/compile';
import type { Expr } from '../expr/ast';
import { InputError } from '../model/errors';
import { suggestion } from '../model/names';
import type { CellBuilder } from '../netlist/builder';
import { and, constant, FALSE, firstOf, mux, slice, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';

/** The field of generated networks. It also counts in any other model, unless another is named. */
export const CLASS_FIELD = 'class';

const NO_TEXT = { start: 0, end: 0 };

export class Classes {
  readonly labels: readonly string[];
  private readonly field: string;

  /** `exits` are the channels into the sinks. */
  constructor(
    private readonly design: Design,
    exits: readonly number[],
    named?: string,
  ) {
    this.field = named ?? CLASS_FIELD;
    this.labels = [...new Set(exits.flatMap((channel) => this.labelsOn(channel)))].sort();
    if (named === undefined || this.labels.length > 0) return;
    const fields = exits.flatMap((channel) => design.types[channel].fields);
    const names = [...new Set(fields.filter(({ sort }) => sort === 'label').map(({ name }) => name))];
    const hint = suggestion(named, names) || (names.length > 0 ? ` They have ${names.join(', ')}.` : '');
    throw new InputError(`The packets that reach the sinks have no field "${named}" with labels.${hint}`);
  }

  /** The place of a packet's label in `labels`, from 1, or 0 without one. A flit that lacks the field has that of the one before. */
  numberOn(builder: CellBuilder, channel: number, ends: Net): Net {
    const { netlist, types, layouts } = this.design;
    const { data, xfer } = netlist.channels[channel];
    const logic = new PacketLogic([{ name: 'flit', data, type: types[channel], layout: layouts[channel] }]);
    const is = (label: string): Expr => ({
      ...NO_TEXT,
      op: 'among',
      arg: { ...NO_TEXT, op: 'name', name: this.field },
      items: [label],
    });
    const own = this.labelsOn(channel);
    if (own.length === 0) return FALSE;
    const presence = layouts[channel].fields.find(({ name }) => name === this.field)?.presence;
    const present = presence === undefined ? TRUE : slice(data, presence, 1, false);
    const earlier = builder.counter('class', this.labels.length);
    const number = firstOf(
      own.map((label) => [and(present, logic.holds(is(label))), constant(this.labels.indexOf(label) + 1)]),
      earlier,
    );
    builder.update(earlier, mux(ends, FALSE, number), xfer);
    return number;
  }

  private labelsOn(channel: number): readonly string[] {
    const field = this.design.types[channel].fields.find(({ name }) => name === this.field);
    return field?.sort === 'label' ? field.labels : [];
  }
}
