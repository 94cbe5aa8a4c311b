import { isOffered, isReady } from '../sim/channelState';
import type { Simulation } from '../sim/simulation';
import { Namespace } from '../text/identifiers';
import { bitsOf } from '../export/signals/fields';
import { isLowInReset, type BoundaryPort } from './boundary';
import type { Coverage } from './coverage';
import type { Hierarchy } from './hierarchy';
import { claimInstance } from '../text/stableNames';
import { concatenation, indented, instantiation, literal, logicType } from './syntax';
import { evaluateTail } from './tails';

/** Tools limit the length of one number, so a long vector is written as several. */
const BITS_PER_NUMBER = 1024;

function valueOf(simulation: Simulation, { channel, signal, isTail }: BoundaryPort): bigint {
  const state = simulation.state(channel);
  if (signal === 'valid' || signal === 'ready') return BigInt((signal === 'valid' ? isOffered : isReady)(state));
  if (!isOffered(state)) return 0n;
  const word = simulation.word(channel);
  if (isTail) return evaluateTail(isTail, simulation.design.layouts[channel], word);
  return typeof signal === 'string' ? word : bitsOf(signal, word);
}

export function vectorOf(simulation: Simulation, ports: readonly BoundaryPort[]): string {
  const numbers: string[] = [];
  let bits = 0n;
  let width = 0;
  ports.forEach((port, k) => {
    bits = (bits << BigInt(port.width)) | valueOf(simulation, port);
    width += port.width;
    if (width < BITS_PER_NUMBER && k < ports.length - 1) return;
    numbers.push(literal(bits, width, 'h'));
    bits = 0n;
    width = 0;
  });
  return concatenation(numbers);
}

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
  const valids = new Map(ports.filter(({ signal }) => signal === 'valid').map(({ node, name }) => [node, name]));
  const recorded = ports.map((port) => expected.get(port) ?? port.name);

  const run = coverage.record(simulation, (k) => `  ${vectors}[${k}] = ${vectorOf(simulation, ports)};`);
  const checks = outputs.flatMap((port) => {
    const { name, node, signal } = port;
    return [
      `    if (${signal === 'valid' || signal === 'ready' ? '' : `${valids.get(node)} && `}${name} !== ${expected.get(port)})`,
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
