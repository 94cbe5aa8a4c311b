// What must hold of a design, as logic on its netlist.
import type { ChannelAssertion } from '../../compile/assertions';
import type { Design } from '../../compile/compile';
import { pathOf } from '../../compile/problems';
import { flatPrefixes } from '../../export/signals/prefixes';
import { rangeOfBits, widthOf } from '../../expr/integers';
import { mustGet } from '../../model/maps';
import { plural } from '../../model/names';
import { bufferOf } from '../../netlist/cell';
import { add, and, BIT, constant, constantWord, eq, le, ne, not, or, slice, TRUE, wordType } from '../../netlist/logic';
import type { Net, Register } from '../../netlist/netlist';
import { PacketLogic } from '../../packets/circuits';
import { encodePacket, fieldOf, type Layout } from '../../packets/layout';
import type { FieldType } from '../../packets/type';
import { writerOf } from '../../compile/channelEnds';
import type { Monitors } from '../../sim/monitors';
import { endOf } from '../ports/boundary';
import { nonPersistentChannels } from './nonPersistent';
import { propertyAssertions } from './properties';

export interface RtlAssertion {
  /** Any text; it becomes an identifier. */
  readonly name: string;
  /** What the names of its own registers start with, if several assertions share them. By default its name. */
  readonly stem?: string;
  /** A sentence for the comment above it. */
  readonly about: string;
  /**
   * A bit that must be 1 in every cycle after the reset. It may read the wires of the design's channels and the
   * registers and memories of its cells. Any other register that it reads is declared with it, and updated by its `next`.
   */
  readonly holds: Net;
  /** It is the surroundings that must see to it. A proof assumes it, and a simulation checks it. */
  readonly assumed?: boolean;
}

export const implies = (a: Net, b: Net): Net => or(not(a), b);

function persistence(
  { network, netlist, layouts }: Design,
  channel: number,
  assumed: boolean,
  prefixes: ReadonlyMap<string, string>,
): RtlAssertion {
  const path = pathOf(network.channels[channel].places[0]);
  const { irdy, trdy, data } = netlist.channels[channel];
  const { width } = layouts[channel];
  const previous = (name: string, type: typeof BIT, next: Net): Register => ({
    op: 'register',
    name,
    ...type,
    init: 0n,
    enable: TRUE,
    next,
  });
  const same = width > 0 ? eq(data, previous('last', wordType(width), data)) : TRUE;
  return {
    name: `${prefixes.get(path)}persists`,
    about: `Channel ${path} keeps offering a packet until it is taken.`,
    holds: implies(previous('stalled', BIT, and(irdy, not(trdy))), and(irdy, same)),
    assumed,
  };
}

/** A field's bits can hold more than its declared type allows. */
function isWithin(field: FieldType, data: Net, layout: Layout): Net {
  const { offset, width, signed, codes } = fieldOf(layout, field);
  const bits = slice(data, offset, width, signed);
  if (field.sort === 'integer') return and(le(constant(field.lo), bits), le(bits, constant(field.hi)));
  if (field.labels.length === codes.length) return le(bits, codes.length - 1);
  return or(...field.labels.map((label) => eq(bits, codes.indexOf(label))));
}

/** Widths and routes were worked out for the packets that the sources send, so the ports must bring no others. */
function legalInputs(design: Design, node: number): RtlAssertion[] {
  const { path, flows } = design.network.nodes[node];
  const { channel } = endOf(design, node);
  const { irdy, data } = design.netlist.channels[channel];
  const type = design.types[channel];
  const layout = design.layouts[channel];
  const packets = flows.find((flow) => 'creates' in flow)?.creates;
  if (!packets || layout.width === 0) return [];
  let expected: Net;
  if ('members' in packets) {
    const logic = new PacketLogic([{ name: path, data, type, layout }]);
    const bounds = packets.declared?.fields.map((field) => isWithin(field, data, layout)) ?? [];
    expected = and(logic.holds(packets.condition.expr), ...bounds);
  } else {
    const words = new Set(packets.map((packet) => encodePacket(layout, packet)));
    expected = or(...[...words].map((word) => eq(data, constantWord(word, layout.width))));
  }
  const about = `Port ${path} brings only packets that its source can emit.`;
  return [{ name: `${path}_is_legal`, about, holds: implies(irdy, expected), assumed: true }];
}

function ranges({ network }: Design, node: number, registers: readonly Register[]): RtlAssertion[] {
  const { path, primitive } = network.nodes[node];
  return registers
    .filter((register) => register.hi < rangeOfBits(widthOf(register), false).hi)
    .map((register) => ({
      name: `${path}_${register.name}_in_range`,
      about: `${primitive.title} ${path}: ${register.name} is at most ${register.hi}.`,
      // `lt` would fold this, because it trusts the very range that is in question.
      holds: not({ op: 'lt', ...BIT, args: [constant(register.hi), register] }),
    }));
}

function storage({ network, netlist }: Design, node: number): RtlAssertion[] {
  const { path, inputs, outputs, primitive } = network.nodes[node];
  const buffer = bufferOf(netlist.cells[node]);
  if (!buffer) return [];
  const { count, capacity, head, slots } = buffer;
  const transfersOn = (side: readonly number[]): Net => or(...side.map((channel) => netlist.channels[channel].xfer));
  const enters = transfersOn(inputs);
  const leaves = transfersOn(outputs);
  const claim = (name: string, about: string, holds: Net): RtlAssertion => ({
    name: `${path}_${name}`,
    about: `${primitive.title} ${path} ${about}.`,
    holds,
  });
  // Without this one, an induction could start from a queue that is about to overwrite its oldest packet.
  const tail = slots?.write?.address;
  const inStep = head && tail ? or(...[tail, add(tail, capacity)].map((end) => eq(add(head, count), end))) : TRUE;
  return [
    claim(
      'no_overflow',
      'takes no packet that it has no room for',
      implies(and(enters, not(leaves)), ne(count, capacity)),
    ),
    claim('no_underflow', 'gives no packet that it does not have', implies(and(leaves, not(enters)), ne(count, 0))),
    claim('in_order', 'writes just behind its newest packet', inStep),
  ];
}

function wordingOf(assertion: ChannelAssertion): { name: string; claim: string } {
  if ('carries' in assertion) return { name: 'carries', claim: `carries only packets with ${assertion.carries.text}` };
  if (assertion.maxWait === 0) return { name: 'never_stalls', claim: 'never stalls' };
  return { name: 'max_wait', claim: `stalls for at most ${plural(assertion.maxWait, 'cycle')} in a row` };
}

function drawnAssertions(design: Design, { fails }: Monitors, prefixes: ReadonlyMap<string, string>): RtlAssertion[] {
  return design.network.assertions.map((assertion, k) => {
    const path = pathOf(assertion.place);
    const { name, claim } = wordingOf(assertion);
    return { name: mustGet(prefixes, path) + name, about: `Channel ${path} ${claim}.`, holds: not(fails[k]) };
  });
}

/** `ports` are the sources and sinks that came up as ports, and `registers` are those that each node has in the RTL. */
export function standardAssertions(
  design: Design,
  ports: ReadonlySet<number>,
  registers: readonly (readonly Register[])[],
  monitors: Monitors,
): RtlAssertion[] {
  const { nodes, channels } = design.network;
  const nonPersistent = nonPersistentChannels(design);
  const prefixes = flatPrefixes(design);
  const persistent = [...channels.keys()].filter((channel) => !nonPersistent.has(channel));
  const assertions = [
    ...[...ports].flatMap((node) => legalInputs(design, node)),
    ...persistent.map((channel) =>
      persistence(design, channel, ports.has(writerOf(design.network, channel)), prefixes),
    ),
    ...[...nodes.keys()].flatMap((node) => [...storage(design, node), ...ranges(design, node, registers[node])]),
    ...drawnAssertions(design, monitors, prefixes),
    ...propertyAssertions(design),
  ];
  const nonTrivial = assertions.filter(({ holds }) => holds.op !== 'constant' || holds.lo === 0n);
  return [...nonTrivial.filter(({ assumed }) => assumed), ...nonTrivial.filter(({ assumed }) => !assumed)];
}
