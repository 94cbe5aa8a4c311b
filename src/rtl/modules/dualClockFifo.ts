// The synchroniser's RTL. It is written by hand: the equations count packets, but a safe circuit must pass Gray codes.
import type { Style } from '../style';
import { ModuleText } from '../verilog/moduleText';
import { comment } from '../verilog/syntax';
import type { Timing } from './clockDomains';

export const FIFO_HEADING = [
  ...comment(
    'Dual-clock FIFO. Only Gray-coded pointers cross, straight from a register into a chain of flip-flops, and a slot is read only after its pointer has crossed. Reset both sides together.',
  ),
  ...comment('Limit the delay from each pointer to its chain, and from the slots to o_data, to the shorter period.'),
];

export const fifoTiming = ({ clock, reset }: Style, side: 'i' | 'o'): Timing => [
  `${side}_${clock}`,
  `${side}_${reset}`,
];

function events(style: Style, side: 'i' | 'o'): string {
  return style.events.replace(/edge /g, `edge ${side}_`);
}

/** One side's pointer, and its view of the other's. */
function sideLines(style: Style, side: 'i' | 'o', own: string, other: string): string[] {
  return [
    '',
    `always_ff @(${events(style, side)}) begin`,
    `  if (${style.resetLevel ? '' : '!'}${side}_${style.reset}) begin`,
    `    ${own} <= '0;`,
    `    ${own}_gray <= '0;`,
    `    ${other}_chain <= '0;`,
    '  end else begin',
    `    if (${side}_valid && ${side}_ready) begin`,
    `      ${own} <= ${own}_next;`,
    `      ${own}_gray <= ${own}_next ^ (${own}_next >> 1);`,
    '    end',
    `    ${other}_chain <= (STAGES * BITS)'({${other}_chain, ${other}_gray});`,
    '  end',
    'end',
  ];
}

export function dualClockFifo(style: Style, carriesData: boolean): ModuleText {
  const text = new ModuleText(style);
  const parameter = (name: string, value: number, remark: string): unknown =>
    text.parameters.push({ name: text.names.claim(name), type: 'int', value: String(value), remark });
  if (carriesData) parameter('WIDTH', 1, 'The bits of a packet.');
  parameter('SIZE', 4, 'The number of slots in use.');
  parameter('STAGES', 2, 'At least 2, unless timing analysis covers the phase between the clocks.');
  for (const side of ['i', 'o'] as const) {
    const forward = side === 'i' ? 'input' : 'output';
    const backward = side === 'i' ? 'output' : 'input';
    for (const name of fifoTiming(style, side))
      text.port({ name: text.names.claim(name), direction: 'input', width: 1 });
    text.port({ name: text.names.claim(`${side}_valid`), direction: forward, width: 1 });
    text.port({ name: text.names.claim(`${side}_ready`), direction: backward, width: 1 });
    if (carriesData) text.port({ name: text.names.claim(`${side}_data`), direction: forward, width: 'WIDTH' });
  }
  const inside = ['tail', 'head'].flatMap((name) => ['', '_next', '_gray', '_chain', '_seen'].map((end) => name + end));
  for (const name of [...inside, 'slots', 'BITS', 'k', 'decode']) text.names.claim(name);
  text.constants.push('localparam int BITS = (SIZE > 1 ? $clog2(SIZE) : 1) + 1;');
  text.write([
    'logic [BITS-1:0] tail, tail_next, tail_gray, tail_seen, head, head_next, head_gray, head_seen;',
    '(* ASYNC_REG = "TRUE" *) logic [STAGES*BITS-1:0] tail_chain, head_chain;',
    '',
    'for (genvar k = 0; k < BITS; k++) begin : decode',
    '  assign tail_seen[k] = ^tail_chain[STAGES*BITS-1:(STAGES-1)*BITS+k];',
    '  assign head_seen[k] = ^head_chain[STAGES*BITS-1:(STAGES-1)*BITS+k];',
    'end',
    "assign tail_next = tail + BITS'(1);",
    "assign head_next = head + BITS'(1);",
    "assign i_ready = tail != head_seen + BITS'(SIZE);",
    'assign o_valid = head != tail_seen;',
    ...sideLines(style, 'i', 'tail', 'head'),
    ...sideLines(style, 'o', 'head', 'tail'),
  ]);
  if (!carriesData) return text;
  text.write([
    '',
    'logic [WIDTH-1:0] slots[2**(BITS-1)];',
    `always_ff @(posedge i_${style.clock}) if (i_valid && i_ready) slots[tail[BITS-2:0]] <= i_data;`,
    'assign o_data = slots[head[BITS-2:0]];',
  ]);
  return text;
}
