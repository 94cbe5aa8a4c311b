import type { Design } from '../../compile/compile';
import { constant } from '../../netlist/logic';
import type { Cell, Memory, Net, Wire } from '../../netlist/netlist';
import { bitWidth, ExpressionPrinter, literal } from './expressions';
import { ModuleText } from './moduleText';

const WORDS_PER_LINE = 8;

/** A primitive's equations as a module. Each port `p` becomes `p_valid`, `p_ready` and, unless it carries tokens, `p_data`. */
export function cellModule({ network, netlist }: Design, index: number): ModuleText {
  const { ports, inputs, outputs } = network.nodes[index];
  const cell = netlist.cells[index];
  const module = new ModuleText();
  const printer = new ExpressionPrinter(module);
  const driven: [name: string, wire: Wire][] = [];

  const addPort = (port: string, channel: number, receives: boolean): void => {
    const { irdy, trdy, data, xfer } = netlist.channels[channel];
    for (const [suffix, wire] of [
      ['valid', irdy],
      ['ready', trdy],
      ['data', data],
    ] as const) {
      if (wire.word === 0) continue;
      const direction = receives === (wire === trdy) ? 'output' : 'input';
      const name = module.port({ name: `${port}_${suffix}`, direction, width: bitWidth(wire) });
      printer.bind(wire, name);
      if (direction === 'output') driven.push([name, wire]);
    }
    printer.hint(xfer, `${port}_xfer`);
  };
  ports.inputs.forEach((port, k) => addPort(port, inputs[k], true));
  ports.outputs.forEach((port, k) => addPort(port, outputs[k], false));

  const registers = cell.registers.map((register) => {
    const name = module.signal(register.name, bitWidth(register));
    printer.bind(register, name);
    return { name, register };
  });
  for (const memory of cell.memories) {
    printer.bind(
      memory,
      memory.write ? module.signal(memory.name, memory.width, memory.depth) : declareTable(module, memory),
    );
  }
  printer.expect([...driven.map(([, wire]) => wire.driver!), ...stateInputs(cell)]);
  for (const [name, wire] of driven) module.assign(name, printer.print(wire.driver!, bitWidth(wire)));

  const when = (enable: Net, statement: string): string =>
    enable.op === 'constant' && enable.lo === 1n ? statement : `if (${printer.print(enable, 1)}) ${statement}`;
  const resets = registers.map(({ name, register }) => `${name} <= ${literal(register.init, bitWidth(register))};`);
  const updates = registers.map(({ name, register }) =>
    when(register.enable!, `${name} <= ${printer.print(register.next!, bitWidth(register))};`),
  );
  for (const memory of cell.memories) {
    if (!memory.write) continue;
    const { enable, address, data } = memory.write;
    memory.init.forEach((word, k) =>
      resets.push(`${printer.entry(memory, constant(k))} <= ${literal(word, memory.width, 'h')};`),
    );
    updates.push(when(enable, `${printer.entry(memory, address)} <= ${printer.print(data, memory.width)};`));
  }
  if (updates.length > 0) {
    module.clocked = true;
    const indent = (line: string): string => `    ${line}`;
    module.block([
      'always_ff @(posedge clk) begin',
      '  if (rst) begin',
      ...resets.map(indent),
      '  end else begin',
      ...updates.map(indent),
      '  end',
      'end',
    ]);
  }
  return module;
}

function stateInputs({ registers, memories }: Cell): Net[] {
  return [
    ...registers.flatMap(({ enable, next }) => [enable!, next!]),
    ...memories.flatMap(({ write }) => (write ? [write.enable, write.address, write.data] : [])),
  ];
}

/** A table is one constant, with entry 0 in its lowest bits. */
function declareTable(module: ModuleText, { name: wanted, depth, width, init }: Memory): string {
  const name = module.names.claim(wanted.toUpperCase());
  const words = init.map((word) => literal(word, width, 'h')).reverse();
  module.declare(`localparam logic [${depth * width - 1}:0] ${name} = {`);
  for (let k = 0; k < depth; k += WORDS_PER_LINE) {
    module.declare(`  ${words.slice(k, k + WORDS_PER_LINE).join(', ')}${k + WORDS_PER_LINE < depth ? ',' : ''}`);
  }
  module.declare('};');
  return name;
}
