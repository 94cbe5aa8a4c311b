// Assertions as more logic on the netlist. Each fails once for a packet, however long that packet then stays, and one on
// state once for each stretch of cycles in which it is false.
import type { ChannelAssertion } from '../compile/assertions';
import type { Design } from '../compile/compile';
import { pathOf, type Place } from '../compile/problems';
import type { BoundStateAssertion } from '../compile/stateAssertions';
import { assertionHolds, registerOfRead } from '../compile/stateLogic';
import type { Packet } from '../model/model';
import { grouped, plural } from '../model/names';
import type { TimeUnit } from '../model/time';
import { describeInteger } from '../model/values';
import { CellBuilder } from '../netlist/builder';
import type { Cell } from '../netlist/cell';
import { add, and, eq, FALSE, le, mux, not, or } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { PacketLogic } from '../packets/circuits';
import { describePacket } from '../packets/layout';
import type { Runtime } from './runtime';

export interface Monitors {
  readonly cell: Cell;
  /** For each assertion on a channel, and then each on state: whether it fails in this cycle. */
  readonly fails: readonly Net[];
  readonly any: Net;
  /** By `maxWait` assertion: the stalls in a row before this cycle. */
  readonly waits: ReadonlyMap<ChannelAssertion, Register>;
  /** The number of earlier cycles in which one has failed. */
  readonly failedCycles: Register;
}

/** An assertion that fails in a cycle. */
export interface Violation {
  readonly cycle: number;
  /** For an assertion on a channel, that channel's path. */
  readonly channel?: string;
  /** For an assertion on state or a probe, its own path. */
  readonly name?: string;
  readonly place: Place;
  readonly message: string;
}

export function addMonitors(design: Design): Monitors {
  const { network, netlist, types, layouts } = design;
  const builder = new CellBuilder('');
  const waits = new Map<ChannelAssertion, Register>();
  const fails = network.assertions.map((assertion) => {
    const { channel } = assertion;
    const { irdy, trdy, data, xfer, edge } = netlist.channels[channel];
    const stalls = and(irdy, not(trdy));
    if ('maxWait' in assertion) {
      const waited = builder.counter('waited', assertion.maxWait + 1);
      waits.set(assertion, waited);
      builder.update(waited, mux(stalls, add(waited, le(waited, assertion.maxWait)), FALSE));
      return and(stalls, eq(waited, assertion.maxWait));
    }
    const logic = new PacketLogic([{ name: 'i', data, type: types[channel], layout: layouts[channel] }]);
    const wrong = and(irdy, not(logic.holds(assertion.carries.expr)));
    const reported = builder.flag('reported');
    builder.update(reported, and(wrong, edge ? not(xfer) : stalls));
    return and(wrong, not(reported));
  });
  for (const assertion of network.stateAssertions) {
    const wrong = not(assertionHolds(design, assertion));
    const reported = builder.flag('reported');
    builder.update(reported, wrong);
    fails.push(and(wrong, not(reported)));
  }
  const any = or(...fails);
  const failedCycles = builder.total(any);
  return { cell: builder.cell, fails, any, waits, failedCycles };
}

function describeFault(assertion: ChannelAssertion, packet: Packet, unit: TimeUnit): string {
  if ('carries' in assertion) return `carries ${describePacket(packet)}, which does not meet ${assertion.carries.text}`;
  if (assertion.maxWait === 0) return 'stalls, and it must never stall';
  return `has waited more than ${plural(assertion.maxWait, unit)}`;
}

export function violationOf(assertion: ChannelAssertion, cycle: number, packet: Packet, unit: TimeUnit): Violation {
  const { place } = assertion;
  const fault = assertion.broken ?? describeFault(assertion, packet, unit);
  const channel = pathOf(place);
  return { cycle, channel, place, message: `In ${unit} ${grouped(cycle)}, ${channel} ${fault}.` };
}

/** Gives the values that the condition reads, by the paths of their nodes. */
export function describeStateFault(design: Design, assertion: BoundStateAssertion, runtime: Runtime): string {
  if ('range' in assertion) return `is set to a value outside ${assertion.range.bounds}`;
  const { text, reads } = assertion;
  const values = Array.from(reads.values(), (read) => {
    const value = runtime.wordOf(registerOfRead(design, read));
    const shown = read.labels?.[Number(value)] ?? describeInteger(value);
    return `${design.network.nodes[read.node].path}.${read.name} is ${shown}`;
  });
  return `does not hold: ${values.length > 0 ? [...new Set(values)].join(', ') : `${text} is false`}`;
}

/** `fault` is the rest of a sentence that begins with the path. */
export function namedViolation(
  { path, place }: { readonly path: string; readonly place: Place },
  cycle: number,
  fault: string,
  unit: TimeUnit,
): Violation {
  return { cycle, name: path, place, message: `In ${unit} ${grouped(cycle)}, ${path} ${fault}.` };
}

/** As the command line and scripts give it. */
export function plainViolation({ cycle, channel, name, message }: Violation): Omit<Violation, 'place'> {
  return { cycle, ...(name === undefined ? { channel } : { name }), message };
}
