import { isOffered, isReady } from '../../sim/channelState';
import type { Simulation } from '../../sim/simulation';
import { Namespace } from '../identifiers';
import { bitsOf } from '../signals';
import type { BoundaryPort } from './boundary';
import { literal } from './expressions';
import { instantiation, logicType } from './moduleText';

/** Tools limit the length of one number, so a long vector is written as several. */
const BITS_PER_NUMBER = 1024;

function valueOf(simulation: Simulation, { channel, signal }: BoundaryPort): bigint {
  const state = simulation.state(channel);
  if (typeof signal === 'string') return BigInt((signal === 'valid' ? isOffered : isReady)(state));
  return isOffered(state) ? bitsOf(signal, simulation.word(channel)) : 0n;
}

function vectorOf(simulation: Simulation, ports: readonly BoundaryPort[]): string {
  const numbers: string[] = [];
  let [bits, width] = [0n, 0];
  ports.forEach((port, k) => {
    bits = (bits << BigInt(port.width)) | valueOf(simulation, port);
    width += port.width;
    if (width < BITS_PER_NUMBER && k < ports.length - 1) return;
    numbers.push(literal(bits, width, 'h'));
    [bits, width] = [0n, 0];
  });
  return numbers.length === 1 ? numbers[0] : `{${numbers.join(', ')}}`;
}

/** Replays `cycles` of the simulation at the design's inputs, and compares every output in every cycle. */
export function testbench(simulation: Simulation, top: string, ports: readonly BoundaryPort[], cycles: number): string {
  const names = new Namespace(['clk', 'rst', ...ports.map(({ name }) => name)]);
  const [length, cycle, vectors, dut] = ['CYCLES', 'cycle', 'vectors', 'dut'].map((name) => names.claim(name));
  const outputs = ports.filter(({ direction }) => direction === 'output');
  const expected = new Map(outputs.map((port) => [port, names.claim(`${port.name}_expected`)]));
  const valids = new Map(ports.filter(({ signal }) => signal === 'valid').map(({ node, name }) => [node, name]));
  const recorded = ports.map((port) => expected.get(port) ?? port.name);

  const run = Array.from({ length: ports.length > 0 ? cycles : 0 }, (_, k) => {
    const line = `  ${vectors}[${k}] = ${vectorOf(simulation, ports)};`;
    simulation.run(1);
    return line;
  });
  const checks = outputs.flatMap((port) => {
    const { name, node, signal } = port;
    return [
      `    if (${typeof signal === 'string' ? '' : `${valids.get(node)} && `}${name} !== ${expected.get(port)})`,
      `      $fatal(1, "FAIL in cycle %0d: ${name} is %0d, expected %0d", ${cycle}, ${name}, ${expected.get(port)});`,
    ];
  });
  const replay = [
    '// Each vector holds one cycle of the simulator: the inputs, and the outputs to expect.',
    `${logicType(ports.reduce((sum, { width }) => sum + width, 0))} ${vectors}[0:${length}-1];`,
    'assign {',
    ...recorded.map((name, k) => `  ${name}${k < recorded.length - 1 ? ',' : ''}`),
    `} = ${vectors}[${cycle}];`,
    '',
    'initial begin',
    ...run,
    'end',
  ];
  const lines = [
    `localparam int ${length} = ${cycles};`,
    '',
    "logic clk = 1'b0;",
    "logic rst = 1'b1;",
    `int ${cycle} = 0;`,
    ...ports.map(
      (port) => `${logicType(port.width, port.signed)} ${[port.name, expected.get(port) ?? []].flat().join(', ')};`,
    ),
    '',
    ...instantiation(
      top,
      dut,
      ['clk', 'rst', ...ports.map(({ name }) => name)].map((name) => [name, name]),
    ),
    '',
    'always #5 clk = !clk;',
    '',
    'always @(posedge clk) begin',
    "  rst <= 1'b0;",
    `  if (${cycle} == ${length}) begin`,
    '    $display("PASS");',
    '    $finish;',
    '  end else if (!rst) begin',
    ...checks,
    `    ${cycle} <= ${cycle} + 1;`,
    '  end',
    'end',
    ...(ports.length > 0 ? ['', ...replay] : []),
  ];
  const body = lines.map((line) => (line === '' ? '\n' : `  ${line}\n`)).join('');
  return `// Prints PASS, or fails at the first output that differs from Garland's simulator.\nmodule tb;\n${body}endmodule\n`;
}
