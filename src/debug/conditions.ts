// What a search can look for, each as a test that is shown one cycle after another.
import { instanceAt } from '../compile/network';
import { ExprError, type Expr } from '../expr/ast';
import { bindCondition } from '../expr/bind';
import { checkSort } from '../expr/sorts';
import { InputError } from '../model/errors';
import { lookUp, suggestion } from '../model/names';
import { and, eq, not } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { meets } from '../packets/conditions';
import { decodePacket } from '../packets/layout';
import { stateNet } from '../sim/channelState';
import type { Simulation } from '../sim/simulation';
import { staysForEver } from './forever';
import { conditionNet, firingNet, registersAt } from './machineConditions';

/** Channels, queues and machines go by path. */
export type Condition =
  /** A transfer, of any packet or of one that meets the expression `matching`. */
  | { readonly kind: 'transfer'; readonly channel: string; readonly matching?: string }
  /** The cycle in which a stall becomes longer than so many cycles. With 0, the start of any stall. */
  | { readonly kind: 'stall'; readonly channel: string; readonly longerThan: number }
  /** A cycle in which the channel's state is not that of the cycle before. */
  | { readonly kind: 'change'; readonly channel: string }
  /** A cycle in which the queue is full and was not in the cycle before. */
  | { readonly kind: 'full'; readonly queue: string }
  /** A cycle in which a condition on state holds, and did not in the cycle before. */
  | { readonly kind: 'holds'; readonly condition: string }
  /** A cycle in which that rule of a machine fires, or any of its rules. */
  | { readonly kind: 'fires'; readonly machine: string; readonly rule?: string }
  /** A cycle in which a queue's count, or a machine's state or a variable, is not that of the cycle before. */
  | { readonly kind: 'update'; readonly node: string };

export interface Watch {
  /** How many earlier cycles a test must have seen before its verdict counts. */
  readonly memory: number;
  start(): Test;
}

export interface Test {
  /** To be called once in each cycle. */
  holds(): boolean;
  /** Just after `holds`: whether it is proved that it holds in no later cycle. */
  neverAgain(): boolean;
  /** For a test that holds where something begins, such as a long stall: whether that is under way. */
  underWay?(): boolean;
}

/** Throws an `InputError` for a path that does not exist, and an `ExprError` for a faulty expression. */
export function watchFor(simulation: Simulation, condition: Condition): Watch {
  const { network, netlist } = simulation.design;
  if (condition.kind === 'full') {
    const { count, capacity } = simulation.bufferAt(lookUp('queue', condition.queue, simulation.queuesByPath()));
    return watchStreak(simulation, eq(count, capacity), 1);
  }
  if (condition.kind === 'holds')
    return watchStreak(simulation, conditionNet(simulation.design, condition.condition), 1);
  if (condition.kind === 'update') return watchRegisters(simulation, registersAt(simulation.design, condition.node));
  if (condition.kind === 'fires')
    return watchBit(simulation, firingNet(simulation.design, condition.machine, condition.rule));
  const channel = lookUp('channel', condition.channel, network.channelsByPath);
  const nets = netlist.channels[channel];
  if (condition.kind === 'stall') {
    const { longerThan } = condition;
    if (!Number.isSafeInteger(longerThan) || longerThan < 0)
      throw new InputError('The length of a stall is a whole number, 0 or more.');
    return watchStreak(simulation, and(nets.irdy, not(nets.trdy)), longerThan + 1);
  }
  if (condition.kind === 'change') return watchChange(simulation, stateNet(nets));
  const { matching } = condition;
  const expr = matching?.trim() ? readMatch(simulation, condition.channel, channel, matching) : undefined;
  return watchTransfer(simulation, channel, expr);
}

/** Holds when a bit has been 1 for exactly `length` cycles. */
function watchStreak(simulation: Simulation, bit: Net, length: number): Watch {
  const read = simulation.sampler(bit);
  const start = (): Test => {
    let run = 0;
    return {
      holds() {
        run = read() ? run + 1 : 0;
        return run === length;
      },
      neverAgain: () => (run === 0 || run >= length) && staysForEver(simulation, [bit], BigInt(run > 0)),
      underWay: () => run >= length,
    };
  };
  return { memory: length, start };
}

function watchChange(simulation: Simulation, net: Net): Watch {
  const read = simulation.sampler(net);
  const start = (): Test => {
    let last: number | undefined;
    return {
      holds() {
        const before = last;
        last = read();
        return before !== undefined && before !== last;
      },
      neverAgain: () => last !== undefined && staysForEver(simulation, [net], BigInt(last)),
    };
  };
  return { memory: 1, start };
}

function watchRegisters(simulation: Simulation, registers: readonly Register[]): Watch {
  const start = (): Test => {
    let last: bigint[] | undefined;
    return {
      holds() {
        const before = last;
        const now = registers.map((register) => simulation.wordOf(register));
        last = now;
        return before?.some((value, k) => value !== now[k]) ?? false;
      },
      neverAgain: () =>
        registers.every((register) => staysForEver(simulation, [register], simulation.wordOf(register))),
    };
  };
  return { memory: 1, start };
}

function watchBit(simulation: Simulation, bit: Net): Watch {
  const read = simulation.sampler(bit);
  const test: Test = { holds: () => read() === 1, neverAgain: () => staysForEver(simulation, [bit], 0n) };
  return { memory: 0, start: () => test };
}

function watchTransfer(simulation: Simulation, channel: number, matching?: Expr): Watch {
  const { netlist, layouts } = simulation.design;
  const { xfer, data } = netlist.channels[channel];
  const readout = simulation.readout(matching ? [xfer, data] : [xfer]);
  const test: Test = {
    holds() {
      readout.sample();
      if (readout.integer(0) !== 1) return false;
      return !matching || meets(decodePacket(layouts[channel], readout.word(1)), matching);
    },
    neverAgain: () => staysForEver(simulation, [xfer], 0n),
  };
  return { memory: 0, start: () => test };
}

/** The expression may read the constants, and the parameters of the instance in which `path` is drawn. */
function readMatch({ design }: Simulation, path: string, channel: number, text: string): Expr {
  const instance = instanceAt(design.network, path.split('.').slice(0, -1).join('.'));
  if (!instance) throw new Error(`Internal error: the channel ${path} lies in no instance.`);
  const { expr, paramReads } = bindCondition(text, instance.scope);
  const sorts = new Map(design.types[channel].fields.map(({ name, sort }) => [name, sort]));
  const clash = paramReads.find(({ name }) => sorts.has(name));
  if (clash)
    throw new ExprError(
      `"${clash.name}" is both a parameter and a field. Write i0.${clash.name} for the field.`,
      clash,
    );
  checkSort(expr, 'condition', (read) => {
    const sort = sorts.get(read.name);
    if (sort) return sort;
    throw new ExprError(
      `No packet on this channel has the field "${read.name}".${suggestion(read.name, sorts.keys())}`,
      read,
    );
  });
  return expr;
}
