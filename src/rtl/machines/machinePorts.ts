// The ports of a machine's module, and the queues behind its outputs.
import { mustGet } from '../../model/maps';
import type { Net } from '../../netlist/netlist';
import type { Port } from '../../primitives/definition';
import { claimInstance } from '../../text/stableNames';
import type { Context, Placed } from '../modules/context';
import type { ChannelSignals } from '../ports/boundary';
import { below, pairSignals, type Connection } from '../ports/connections';
import { declareWord } from '../ports/words';
import type { ModuleText } from '../verilog/moduleText';
import { describeLayout } from '../verilog/packetFields';
import { comment, instantiation } from '../verilog/syntax';

export function declarePort(
  text: ModuleText,
  { name, layout }: Port,
  prefix: string,
  entering: boolean,
): ChannelSignals {
  const port = (suffix: string, forward: boolean, more = {}): string => {
    const identifier = text.names.claim(prefix + suffix);
    text.port({ name: identifier, direction: forward === entering ? 'input' : 'output', width: 1, ...more });
    return identifier;
  };
  const struct = text.package?.structOf(layout);
  const word = { width: layout.width, struct, remark: struct ? undefined : describeLayout(layout) };
  return {
    prefix,
    valid: port('valid', true, { remark: prefix === `${name}_` ? undefined : `Port ${name}` }),
    ready: port('ready', false),
    data: layout.width > 0 ? port('data', true, word) : undefined,
  };
}

/** `node` is the queue's index, and `outside` the module's port. Gives the instance, and the signals of its input. */
export function writeQueue(
  { library }: Context,
  text: ModuleText,
  { node, port, outside, size }: { node: number; port: Port; outside: ChannelSignals; size: string },
): { placed: Placed; inside: ChannelSignals } {
  const { prefix } = outside;
  const { cell, module } = library.primitive(node, new Map());
  const [entry, exit] = [cell.cell.inputs[0], cell.cell.outputs[0]].map(({ irdy, trdy, data }): ChannelSignals => {
    const nameOf = (net: Net): string => mustGet(cell.ports, net);
    return { prefix: '', valid: nameOf(irdy), ready: nameOf(trdy), data: cell.ports.get(data) };
  });

  text.section(comment(`The queue behind ${port.name}`));
  const inside: ChannelSignals = {
    prefix,
    valid: text.read(text.signal(`${prefix}push`, 1)),
    ready: text.signal(`${prefix}has_room`, 1),
    data: declareWord(text, `${prefix}packet`, port.layout),
  };
  for (const signal of [inside.data, outside.ready]) if (signal !== undefined) text.read(signal);
  const values = [...cell.arguments].flatMap(([name, given]): Connection[] =>
    'count' in given ? [[name, given.count === 'size' ? size : String(given.value)]] : [],
  );
  const identifier = claimInstance(text.names, `${prefix}queue`, cell.text.names);
  const timing = [text.style.clock, text.style.reset].map((signal): Connection => [signal, signal]);
  text.clocked = true;
  text.write(
    instantiation(module.name, identifier, values, [timing, pairSignals(entry, inside), pairSignals(exit, outside)]),
  );
  return {
    placed: { identifier, module, state: cell.state, inputs: new Map([['i', below(identifier, entry)]]) },
    inside,
  };
}
