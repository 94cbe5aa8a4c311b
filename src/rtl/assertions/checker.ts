// The file of assertions: a module with the design's ports, which holds the design and watches it.
import type { Design } from '../../compile/compile';
import { InputError } from '../../model/errors';
import type { Net, Register } from '../../netlist/netlist';
import type { Monitors } from '../../sim/monitors';
import { claimInstance } from '../../text/stableNames';
import type { Hierarchy } from '../modules/hierarchy';
import type { Style } from '../style';
import { update, writeClocked } from '../verilog/alwaysBlocks';
import { ExpressionPrinter } from '../verilog/expressions';
import { ModuleText } from '../verilog/moduleText';
import { coneOf, fanInOf, nextStateOf } from '../verilog/nets';
import { PacketNames } from '../verilog/packetFields';
import { bitWidth, comment, instantiation, literal } from '../verilog/syntax';
import { uncheckedProperties } from './properties';
import { standardAssertions, type RtlAssertion } from './standard';
import { Taps } from './taps';

const ASSERT = 'GARLAND_ASSERT';
const ASSUME = 'GARLAND_ASSUME';

function preamble({ clock, events, inReset, running }: Style, started: string, cycle: string): string[] {
  return [
    '`ifdef FORMAL',
    `  \`define ${ASSERT}(holds) always @* if (${running}) assert (holds);`,
    `  \`define ${ASSUME}(holds) always @* if (${running}) assume (holds);`,
    `  logic ${started} = 1'b0;`,
    `  always @(posedge ${clock}) ${started} <= 1'b1;`,
    `  always @* if (!${started}) assume (${inReset});`,
    '`else',
    `  int ${cycle};`,
    `  always @(${events}) if (${inReset}) ${cycle} <= 0; else ${cycle} <= ${cycle} + 1;`,
    '  // No assert statement, because a simulator may skip those unless it is asked to check them.',
    `  \`define ${ASSERT}(holds) always @(${events}) \\`,
    `    if (${running} && (holds) !== 1'b1) $fatal(1, "FAIL in cycle %0d: %s", ${cycle}, \`"holds\`");`,
    `  \`define ${ASSUME}(holds) \`${ASSERT}(holds)`,
    '`endif',
  ];
}

export function writeChecker(
  design: Design,
  hierarchy: Hierarchy,
  monitors: Monitors,
  further: readonly RtlAssertion[],
): string {
  const { style, ports, top, checker } = hierarchy;
  const module = new ModuleText(style);
  const printer = new ExpressionPrinter(module);
  module.clocked = true;
  for (const port of ports) module.port({ ...port, name: module.names.claim(port.name) });
  module.names.claim(checker);
  const instance = claimInstance(module.names, 'dut', top.text.names);
  const [started, cycle] = ['started', 'cycle'].map((name) => module.names.claim(name));
  const connections = [style.clock, style.reset, ...ports.map(({ name }) => module.read(name))];
  module.write(
    instantiation(
      top.module.name,
      instance,
      [],
      connections.map((name) => [[name, name]]),
    ),
  );
  module.section();
  module.write(preamble(style, started, cycle));

  const taps = new Taps(hierarchy, module, printer, instance);
  const packets = new PacketNames(module, printer, (read) => taps.read(read));
  taps.offer(design, packets);
  const watched = module.section(['// The signals of the design that the assertions read.']);

  const lifted = new Set(top.wiring.lifted.keys());
  for (const assertion of [...standardAssertions(design, lifted, taps.registers, monitors), ...further]) {
    const { name, stem = name, about, holds, assumed } = assertion;
    module.section(comment(`${assumed ? 'Assume' : 'Assert'}: ${about}`));
    const cone = coneOf([holds], (net) => (printer.isBound(net) ? [] : fanInOf(net)));
    const own = [...cone].filter((net) => !printer.isBound(net));
    if (own.some((net) => net.op === 'coin' || (net.op === 'register' && net.draws)))
      throw new InputError(`The assertion "${name}" reads a random choice, which the RTL does not make.`);
    const registers = own.filter((net): net is Register => net.op === 'register');
    const names = registers.map((register) => {
      const identifier = module.signal(`${stem}_${register.name}`, bitWidth(register));
      printer.bind(register, identifier);
      return identifier;
    });
    printer.prefix = `${stem}_`;
    printer.expect([holds, ...registers.flatMap(fanInOf)].map((net) => packets.named(net)));
    const print = (net: Net, width: number): string => printer.print(packets.named(net), width);
    const value = print(holds, 1);
    const verdict = module.read(module.signal(name, 1));
    module.assign(verdict, value);
    const updates = registers.map((register, k) => {
      const { enable, next } = nextStateOf(register);
      return update(printer, packets.named(enable), names[k], print(next, bitWidth(register)));
    });
    const resets = registers.map((register, k) => `${names[k]} <= ${literal(register.init, bitWidth(register))};`);
    writeClocked(module, updates, resets);
    module.write([`\`${assumed ? ASSUME : ASSERT}(${verdict})`]);
  }
  for (const line of taps.lines()) watched.push(line);
  module.close();

  const heading = [
    ...comment(`Assertions for ${top.module.name}, with its parameters as exported. Use this module in its place.`),
    '// With FORMAL defined they are for a proof, in which the first cycle has a reset. Otherwise they stop a simulation.',
    ...uncheckedProperties(design.network).flatMap(comment),
  ];
  return module.render(checker, heading).text + [ASSERT, ASSUME].map((macro) => `\`undef ${macro}\n`).join('');
}
