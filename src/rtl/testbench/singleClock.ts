// The self-checking testbench of a design with one clock.
import type { Simulation } from '../../sim/simulation';
import { Namespace } from '../../text/identifiers';
import { claimInstance } from '../../text/stableNames';
import type { Hierarchy } from '../modules/hierarchy';
import { isLowInReset, isHandshake, isOutgoingValid } from '../ports/boundary';
import { indented, instantiation, logicType } from '../verilog/syntax';
import type { Coverage } from './coverage';
import { vectorOf } from './vectors';

/** Replays the simulation at the design's inputs, and compares every output in every cycle. */
export function testbench(
  simulation: Simulation,
  { top, checker, ports, style }: Hierarchy,
  coverage: Coverage,
): string {
  const { clock, reset, resetLevel } = style;
  const signals = [clock, reset, ...ports.map(({ name }) => name)];
  const names = new Namespace(signals);
  const [length, cycle, vectors] = ['CYCLES', 'cycle', 'vectors'].map((name) => names.claim(name));
  const [, ...connections] = instantiation(
    '',
    '',
    [],
    signals.map((name) => [[name, name]]),
  );
  const dut = claimInstance(names, 'dut', top.text.names);
  const outputs = ports.filter(({ direction }) => direction === 'output');
  const expected = new Map(outputs.map((port) => [port, names.claim(`${port.name}_expected`)]));
  const valids = new Map(ports.filter(isOutgoingValid).map(({ channel, name }) => [channel, name]));
  const recorded = ports.map((port) => expected.get(port) ?? port.name);

  const run = coverage.record(simulation, (k) => `  ${vectors}[${k}] = ${vectorOf(simulation, ports)};`);
  const checks = outputs.flatMap((port) => {
    const { name, channel } = port;
    const qualifier = isHandshake(port) ? '' : `${valids.get(channel)} && `;
    return [
      `    if (${qualifier}${name} !== ${expected.get(port)})`,
      `      $fatal(1, "FAIL in cycle %0d: ${name} is %0d, expected %0d", ${cycle}, ${name}, ${expected.get(port)});`,
    ];
  });
  const resetChecks = outputs
    .filter((port) => isLowInReset(style, port))
    .flatMap(({ name }) => [
      `  if (${style.inReset} && ${name} !== 1'b0)`,
      `    $fatal(1, "FAIL in cycle %0d: ${name} is %0d during the reset", ${cycle}, ${name});`,
    ]);
  const replay = [
    '// Each vector holds one cycle of the simulator: the inputs, and the outputs to expect.',
    `${logicType(ports.reduce((sum, { width }) => sum + width, 0))} ${vectors}[0:${length}-1];`,
    'assign {',
    ...recorded.map((name, k) => `  ${name}${k < recorded.length - 1 ? ',' : ''}`),
    `} = ${vectors}[${cycle} % ${length}];`,
    '',
    'initial begin',
    ...run,
    'end',
  ];
  const lines = [
    `localparam int ${length} = ${coverage.cycles};`,
    '',
    `logic ${clock} = 1'b0;`,
    `logic ${reset} = 1'b${resetLevel};`,
    `int ${cycle} = 0;`,
    ...ports.map(
      (port) => `${logicType(port.width, port.signed)} ${[port.name, expected.get(port) ?? []].flat().join(', ')};`,
    ),
    '',
    '`ifdef ASSERTIONS',
    `${checker} ${dut} (`,
    '`else',
    `${top.module.name} ${dut} (`,
    '`endif',
    ...connections,
    '',
    `always #5 ${clock} = !${clock};`,
    '',
    `always @(posedge ${clock}) begin`,
    '  // The reset comes back after the last cycle, so that no assertion looks further.',
    `  ${reset} <= ${resetLevel ? '' : '!'}(${style.running} && ${cycle} == ${length} - 1);`,
    ...resetChecks,
    `  if (${cycle} == ${length}) begin`,
    ...indented(indented(coverage.warning())),
    '    $display("PASS");',
    '    $finish;',
    `  end else if (${style.running}) begin`,
    ...checks,
    `    ${cycle} <= ${cycle} + 1;`,
    '  end',
    'end',
    ...(ports.length > 0 ? ['', ...replay] : []),
  ];
  const body = indented(lines).join('\n');
  return `// Prints PASS, or fails at the first output that differs from Garland's simulator.\nmodule tb;\n${body}\nendmodule\n`;
}
