// What a search can look for, each as a test that is shown one cycle after another.
import { instanceAt, type Instance } from '../compile/network';
import { ExprError, type Expr } from '../expr/ast';
import { bindCondition } from '../expr/bind';
import { checkSort } from '../expr/sorts';
import { InputError } from '../model/errors';
import { lookUp, suggestion } from '../model/names';
import { bufferOf } from '../netlist/cell';
import { and, eq, not } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { meets } from '../packets/conditions';
import { decodePacket } from '../packets/layout';
import { stateNet } from '../sim/channelState';
import type { Simulation } from '../sim/simulation';
import { staysForEver } from './forever';

/** Channels and queues go by path. */
export type Condition =
  /** A transfer, of any packet or of one that meets the expression `matching`. */
  | { readonly kind: 'transfer'; readonly channel: string; readonly matching?: string }
  /** The cycle in which a stall becomes longer than so many cycles. With 0, the start of any stall. */
  | { readonly kind: 'stall'; readonly channel: string; readonly longerThan: number }
  /** A cycle in which the channel's state is not that of the cycle before. */
  | { readonly kind: 'change'; readonly channel: string }
  /** A cycle in which the queue is full and was not in the cycle before. */
  | { readonly kind: 'full'; readonly queue: string };

export interface Watch {
  /** How many earlier cycles a test must have seen before its verdict counts. */
  readonly memory: number;
  start(): Test;
}

export interface Test {
  /** To be called once in each cycle. */
  holds(): boolean;
  /** Just after `holds`: whether it is proved that it holds in no later cycle. */
  hopeless(): boolean;
  /** For a test that holds where something begins, such as a long stall: whether that is under way. */
  underWay?(): boolean;
}

/** Throws an `InputError` for a path that does not exist, and an `ExprError` for a faulty expression. */
export function watchFor(simulation: Simulation, condition: Condition): Watch {
  const { network, netlist, layouts } = simulation.design;
  const reader = (net: Net): (() => number) => {
    const probe = simulation.probe([net]);
    return () => (probe.sample(), probe.integer(0));
  };
  /** Holds when a bit has been 1 for exactly `length` cycles. */
  const streak = (bit: Net, length: number): Watch => {
    const read = reader(bit);
    const start = (): Test => {
      let run = 0;
      return {
        holds: () => (run = read() ? run + 1 : 0) === length,
        hopeless: () => (run === 0 || run >= length) && staysForEver(simulation, [bit], BigInt(run > 0)),
        underWay: () => run >= length,
      };
    };
    return { memory: length, start };
  };

  if (condition.kind === 'full') {
    const queues = new Map(simulation.queues.map((index) => [network.nodes[index].path, index]));
    const { count, capacity } = bufferOf(netlist.cells[lookUp('queue', condition.queue, queues)])!;
    return streak(eq(count, capacity), 1);
  }
  const channel = lookUp('channel', condition.channel, network.channelsByPath);
  const nets = netlist.channels[channel];
  if (condition.kind === 'stall') {
    const { longerThan } = condition;
    if (!Number.isSafeInteger(longerThan) || longerThan < 0)
      throw new InputError('The length of a stall is a whole number, 0 or more.');
    return streak(and(nets.irdy, not(nets.trdy)), longerThan + 1);
  }
  if (condition.kind === 'change') {
    const state = stateNet(nets);
    const read = reader(state);
    const start = (): Test => {
      let last: number | undefined;
      return {
        holds() {
          const before = last;
          last = read();
          return before !== undefined && before !== last;
        },
        hopeless: () => staysForEver(simulation, [state], BigInt(last!)),
      };
    };
    return { memory: 1, start };
  }
  const scope = instanceAt(network, condition.channel.split('.').slice(0, -1).join('.'))!;
  const expr = condition.matching?.trim() ? readMatch(simulation, scope, channel, condition.matching) : undefined;
  const probe = simulation.probe(expr ? [nets.xfer, nets.data] : [nets.xfer]);
  const test: Test = {
    holds() {
      probe.sample();
      return probe.integer(0) === 1 && (!expr || meets(decodePacket(layouts[channel], probe.word(1)), expr));
    },
    hopeless: () => staysForEver(simulation, [nets.xfer], 0n),
  };
  return { memory: 0, start: () => test };
}

function readMatch({ design }: Simulation, scope: Instance, channel: number, text: string): Expr {
  const { expr, paramReads } = bindCondition(text, scope.params);
  const sorts = new Map(design.types[channel].fields.map(({ name, sort }) => [name, sort]));
  const clash = paramReads.find(({ name }) => sorts.has(name));
  if (clash)
    throw new ExprError(
      `"${clash.name}" is both a parameter and a field. Write i0.${clash.name} for the field.`,
      clash,
    );
  checkSort(expr, 'condition', (read) => {
    if (sorts.has(read.name)) return sorts.get(read.name)!;
    throw new ExprError(
      `No packet on this channel has the field "${read.name}".${suggestion(read.name, sorts.keys())}`,
      read,
    );
  });
  return expr;
}
