// Which flit ends a wormhole packet, for AXI-Stream's tlast.
import type { Design } from '../../compile/compile';
import { fieldsNeededBy, type Expr } from '../../expr/ast';
import { Evaluation } from '../../netlist/evaluation';
import { and, eq, not, slice, TRUE, wire, wordType } from '../../netlist/logic';
import type { Net } from '../../netlist/netlist';
import { PacketLogic } from '../../packets/circuits';
import { findField, type Layout } from '../../packets/layout';
import type { PacketType } from '../../packets/type';
import { writerOf } from '../../compile/channelEnds';

/** From a channel's word, the bit that says that it is the last flit of its packet. `name` is the channel's. */
export type TailTest = (word: Net, name: string) => Net;

const TAIL = 'tail';

/** The condition of the nearest merge before the channel that holds its grant, if the packets still have its fields. */
function holdBefore({ network, types }: Design, channel: number): Expr | undefined {
  const fieldsOf = (at: number, name: string): string =>
    types[at].fields
      .filter((field) => field.name === name)
      .map(({ sort, optional }) => `${sort} ${optional}`)
      .join();
  const before = new Set([channel]);
  for (const at of before) {
    const { flows, inputs, outputs } = network.nodes[writerOf(network, at)];
    for (const flow of flows) {
      if (!('from' in flow) || outputs[flow.to] !== at) continue;
      before.add(inputs[flow.from[0]]);
      const hold = flow.tests?.expr;
      const read = hold ? [...fieldsNeededBy(hold)] : [];
      if (read.length > 0 && read.every((name) => fieldsOf(channel, name) === fieldsOf(at, name))) return hold;
    }
  }
  return undefined;
}

/** A tail is a packet after which a merge lets go. Where no merge says so, it is a packet with the label `tail`. */
export function tailTest(design: Design, channel: number, type: PacketType, layout: Layout): TailTest | undefined {
  if (layout.width === 0) return undefined;
  const hold = holdBefore(design, channel);
  if (hold) return (data, name) => not(new PacketLogic([{ name, data, type, layout }]).holds(hold));

  const labelled = type.fields.find((field) => field.sort === 'label' && field.labels.includes(TAIL));
  const field = labelled && findField(layout, labelled);
  if (!field) return undefined;
  return (word) => {
    const present = field.presence === undefined ? TRUE : slice(word, field.presence, 1, false);
    return and(present, eq(slice(word, field.offset, field.width, false), field.codes.indexOf(TAIL)));
  };
}

/** 1 or 0, for a word of a run. */
export function evaluateTail(isTail: TailTest, layout: Layout, word: bigint): bigint {
  const data = wire('word', wordType(layout.width));
  const unknown = (): undefined => undefined;
  const evaluation = new Evaluation({ register: unknown, entry: unknown, choice: unknown }, [[data, word]]);
  const tlast = evaluation.of(isTail(data, 'word'));
  if (tlast === undefined) throw new Error('Internal error: tlast depends on more than the packet.');
  return tlast;
}
