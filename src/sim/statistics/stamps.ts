// A second data path beside the design's own. It carries a stamp with each packet: its source, and when it was first offered.
// Every flit of a packet has the stamp of the first.
import type { Design } from '../../compile/compile';
import { mustGet } from '../../model/maps';
import type { CellBuilder } from '../../netlist/builder';
import { bufferOf, lanesOf, sourceOf } from '../../netlist/cell';
import {
  add,
  and,
  arithmetic,
  constant,
  constantWord,
  eq,
  FALSE,
  firstOf,
  mux,
  ne,
  or,
  wire,
  wordType,
} from '../../netlist/logic';
import { inputsOf, type Net, type Register, type Wire } from '../../netlist/netlist';
import { readerOf } from '../../compile/channelEnds';
import type { Flits } from '../flits';
import { machineAt } from '../machines';
import { feedersOf, inputsInto, portWires } from '../traffic';

export const STAMP_BITS = 64;
/** The stamp of a packet that is not timed. Fresh state is all 0, so that goes for the packets that are already under way. */
const UNTIMED = constantWord(0n, STAMP_BITS);

/** A queue, or one lane of a node with several. */
interface Fifo {
  readonly capacity: number;
  readonly count: Net;
  readonly enters: Net;
  readonly leaves: Net;
  /** The design's own pointers, where it has any. */
  readonly head?: Register;
  readonly tail?: Register;
}

/** By channel: the stamp of the packet on offer, unless no timed packet gets there. `fresh` has one for each timed source. */
export function carryStamps(
  design: Design,
  builder: CellBuilder,
  flits: Flits,
  fresh: ReadonlyMap<number, Net>,
): (Net | undefined)[] {
  const { network, netlist } = design;
  const stamps = reachedFrom(design, [...fresh.keys()]);
  const stampOn = (channel: number): Net => stamps[channel] ?? UNTIMED;

  const stored = ({ capacity, count, enters, leaves, ...own }: Fifo, arriving: Net): Net => {
    const head = own.head ?? builder.pointer('head', capacity, leaves);
    const address = own.tail ?? (head ? arithmetic('%', add(head, count), constant(capacity)) : FALSE);
    const slots = builder.memory('stamps', capacity, STAMP_BITS, [], { enable: enters, address, data: arriving });
    return builder.read(slots, head ?? FALSE);
  };

  /** Whether a source has sent part of a packet. A list tells that even if counting begins in the middle of one. */
  const isWithinPacket = (source: number, channel: number): Net => {
    if (!flits.areOn(channel)) return FALSE;
    if (flits.listOf(source))
      return flits.followsOn(builder, source, netlist.cells[source].environment?.supply?.selector);
    const within = builder.flag('within');
    builder.update(within, flits.continues(channel), netlist.channels[channel].xfer);
    return within;
  };

  const offered = (node: number, channel: number): Net => {
    const cell = netlist.cells[node];
    const buffer = bufferOf(cell);
    const lanes = lanesOf(cell);
    const { irdy, xfer } = netlist.channels[channel];
    if (cell.environment?.supply) {
      const kept = builder.word('stamp', STAMP_BITS);
      const isUnderWay = or(sourceOf(cell).committed, isWithinPacket(node, channel));
      const stamp = mux(isUnderWay, kept, mustGet(fresh, node));
      builder.update(kept, stamp, irdy);
      return stamp;
    }
    const inputs = carriedInto(design, node, channel);
    if (lanes) {
      const arriving = firstOf(
        inputs.map((input) => [netlist.channels[input].xfer, stampOn(input)]),
        UNTIMED,
      );
      const oldest = lanes.counts.map((count, lane) => {
        const leaves = and(xfer, eq(lanes.offered, lane));
        return stored({ capacity: lanes.capacity, count, enters: lanes.arrives[lane], leaves }, arriving);
      });
      return firstOf(
        oldest.map((stamp, lane) => [eq(lanes.offered, lane), stamp]),
        UNTIMED,
      );
    }
    if (buffer) {
      const [input] = inputs;
      const oldest = stored({ ...buffer, enters: netlist.channels[input].xfer, leaves: xfer }, stampOn(input));
      return offersAtOnce(design, node, channel).has(input) ? mux(ne(buffer.count, 0), oldest, stampOn(input)) : oldest;
    }
    const passed = (input: number): Net => (inputs.includes(input) ? stampOn(input) : UNTIMED);
    // Where data is only selected, the same tests select the stamp.
    const beside = (data: Net): Net | undefined => {
      if (data.op !== 'mux') {
        const input = inputs.find((own) => netlist.channels[own].data === data);
        return input === undefined ? undefined : stampOn(input);
      }
      const [yes, no] = data.args.slice(1).map(beside);
      return yes && no && mux(data.args[0], yes, no);
    };
    const { driver } = netlist.channels[channel].data;
    // A rule may send the very data of an input that does not have its packet.
    const selected = driver?.op === 'mux' && !machineAt(design, node) ? beside(driver) : undefined;
    if (selected) return selected;
    const { cases, otherwise } = feedersOf(design, channel);
    return firstOf(
      cases.map(([test, input]) => [test, passed(input)]),
      passed(otherwise),
    );
  };

  network.nodes.forEach(({ outputs }, node) => {
    for (const channel of outputs) if (stamps[channel]) stamps[channel].driver = offered(node, channel);
  });
  return stamps;
}

/** A wire for each channel that the packets of these sources can get to. */
function reachedFrom(design: Design, sources: readonly number[]): (Wire | undefined)[] {
  const { nodes, channels } = design.network;
  const stamps = new Array<Wire | undefined>(channels.length).fill(undefined);
  const pending = sources.map((source) => nodes[source].outputs[0]);
  const range = wordType(STAMP_BITS);
  for (const channel of pending) stamps[channel] = wire('stamp', range);
  for (const channel of pending) {
    const node = readerOf(design.network, channel);
    for (const output of nodes[node].outputs) {
      if (stamps[output] || !carriedInto(design, node, output).includes(channel)) continue;
      stamps[output] = wire('stamp', range);
      pending.push(output);
    }
  }
  return stamps;
}

/** The inputs whose stamps an output may get. Without storage that is only within a cycle, so stamps close no loop. */
function carriedInto(design: Design, node: number, output: number): number[] {
  const own = design.network.nodes[node];
  if (own.primitive.protocol) return [];
  const inputs = inputsInto(own, output);
  if (design.netlist.cells[node].storage) return inputs;
  const atOnce = offersAtOnce(design, node, output);
  return inputs.filter((input) => atOnce.has(input));
}

/** The inputs whose offers show at an output in the same cycle. */
function offersAtOnce(design: Design, node: number, output: number): Set<number> {
  const { channels } = design.netlist;
  const ports = portWires(design, node);
  const seen = new Set(inputsOf(channels[output].irdy));
  for (const net of seen) if (!ports.has(net)) for (const input of inputsOf(net)) seen.add(input);
  return new Set(design.network.nodes[node].inputs.filter((input) => seen.has(channels[input].irdy)));
}
