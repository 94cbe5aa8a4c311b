// Runs a testbench in the Yosys of npm, which has no simulator. Yosys elaborates it into the function from one state
// to the next, and evaluates that once for each clock edge. This file only carries the state between evaluations.
import { runYosys } from '@yowasp/yosys';

/** Yosys has no delays and cannot print, so registers keep what would have been printed. */
function synthesizable(testbench, clock) {
  const checked = [];
  const text = testbench
    .replace(
      'module tb;',
      `module tb(input logic ${clock}, output logic [31:0] tb_verdict, output logic [31:0] tb_when);`,
    )
    .replace(new RegExp(`^ *(logic ${clock} = .*|always #5 .*|\\$finish;|\\$fdisplay.*)$`, 'gm'), '')
    .replace('$display("PASS");', 'if (tb_verdict == 0) tb_verdict <= 1;')
    .replace(
      /\$fatal\(1, "FAIL in cycle %0d: (\w+).*?", (\w+),.*/g,
      (_, port, cycle) => `if (tb_verdict == 0) {tb_verdict, tb_when} <= {32'd${checked.push(port) + 1}, ${cycle}};`,
    );
  return { text, checked };
}

/** The assertions become a port with the number of the first that fails, which the testbench then reports. */
function withAssertions({ text, checked }, checker) {
  const claim = /^ *`GARLAND_ASS\w+\((\w+)\)$/gm;
  const cases = [...checker.matchAll(claim)].map(([, name]) => `!${name} ? ${checked.push(name) + 1} : `);
  return {
    'checker.sv': checker
      .replace(/`ifdef FORMAL.*?`endif/s, '')
      .replace(claim, '')
      .replace(/^module \w+ \(/m, '$& output logic [31:0] tb_broken,')
      .replace(/^endmodule/m, `assign tb_broken = ${cases.join('')}0;\n$&`),
    'tb.sv': text
      .replace(/`ifdef ASSERTIONS\n(.*)\n.*\n.*\n *`endif/, 'logic [31:0] tb_broken;\n$1 .tb_broken(tb_broken),')
      .replace(
        /(\w+) <= \1 \+ 1;/,
        '$& if (tb_verdict == 0 && tb_broken != 0) {tb_verdict, tb_when} <= {tb_broken, $1};',
      ),
  };
}

/** Gives Yosys its commands one at a time. `next` sees what the last one printed, and ends with undefined. */
export async function converse(files, next) {
  let output = '';
  let unread = new Uint8Array();
  const collect = (bytes) => (output += bytes ? new TextDecoder().decode(bytes) : '');
  const stdin = (length) => {
    if (unread.length === 0) {
      if (output.includes('ERROR')) return null;
      const command = next(output);
      if (command === undefined) return null;
      output = '';
      unread = new TextEncoder().encode(`${command}\n`);
    }
    const bytes = unread.subarray(0, length);
    unread = unread.subarray(length);
    return bytes;
  };
  // As a script, because Yosys's shell cuts a line at 4,096 characters, and a state can be far longer.
  const result = await runYosys(['-Q', '-s', '-'], files, { stdin, stdout: collect, stderr: collect }).catch(
    () => undefined,
  );
  if (!result || output.includes('ERROR')) throw new Error(output.match(/.*ERROR.*/)?.[0] ?? output.slice(-1000));
  return result;
}

/** The flat netlist, with its registers replaced by the ports `now` and `next`, and their first value. */
async function elaborate(files, sources, clock) {
  const script = [
    `read_verilog -sv ${sources.join(' ')}; hierarchy -check -top tb; proc; memory_collect; memory_map; flatten; opt_clean`,
    'async2sync; dffunmap; setundef -undriven -undef; opt_clean -purge; write_json tb.json',
  ];
  const { tb } = JSON.parse((await converse(files, () => script.shift()))['tb.json']).modules;
  const initial = new Map(
    Object.values(tb.netnames).flatMap(({ bits, attributes: { init = '' } }) =>
      [...init].reverse().map((value, k) => [bits[k], value]),
    ),
  );
  const registers = Object.entries(tb.cells).filter(([, { type }]) => type === '$dff');
  const [now, next] = ['Q', 'D'].map((pin) => registers.flatMap(([, { connections }]) => connections[pin]));
  for (const [name, { connections, parameters }] of registers) {
    if (connections.CLK[0] !== tb.ports[clock].bits[0] || Number(parameters.CLK_POLARITY) !== 1)
      throw new Error(`${name} is not clocked by the rising edge of ${clock}.`);
    delete tb.cells[name];
  }
  const ports = { ...tb.ports, now: { direction: 'input', bits: now }, next: { direction: 'output', bits: next } };
  const state = now.map((bit) => (initial.get(bit) === '1' ? '1' : '0')).reverse();
  return { netlist: JSON.stringify({ modules: { tb: { ports, cells: tb.cells } } }), state: state.join('') };
}

export function valueIn(output, name) {
  const [, bits, decimal] = output.match(new RegExp(`Eval result: .${name} = (?:\\d+'([01x]+)|(-?\\d+))\\.`));
  return bits ?? (Number(decimal) >>> 0).toString(2);
}

/** Gives `PASS` or the first mismatch. */
export async function runInYosys(files, { assertions = false } = {}) {
  const [, clock] = files.get('tb.sv').match(/always #5 (\w+)/);
  const { text, checked } = synthesizable(files.get('tb.sv'), clock);
  const [, checker] = [...files].find(([name]) => name.endsWith('_assertions.sv'));
  const added = assertions ? withAssertions({ text, checked }, checker) : { 'tb.sv': text };
  const sources = [...files.get('files.f').trim().split('\n'), ...Object.keys(added)];
  const { netlist, state } = await elaborate({ ...Object.fromEntries(files), ...added }, sources, clock);
  const cycles = Number(text.match(/localparam int \w+ = (\d+)/)[1]);
  const evaluate = (bits) => `eval -set now ${bits.length}'b${bits} -show next -show tb_verdict -show tb_when`;

  const opening = ['read_json tb.json', evaluate(state)];
  let edges = 0;
  let verdict = 0;
  let when = 0;
  await converse({ 'tb.json': netlist }, (output) => {
    if (opening.length > 0) return opening.shift();
    if (verdict !== 0 || edges++ > cycles + 2) return undefined;
    [verdict, when] = ['tb_verdict', 'tb_when'].map((name) => parseInt(valueIn(output, name), 2));
    return evaluate(valueIn(output, 'next'));
  });
  return verdict === 1 ? 'PASS' : `FAIL in cycle ${when}: ${checked[verdict - 2]}`;
}
