// Replays the recorded half of a testbench for several clocks in the Yosys of npm. The other half needs delays.
import { converse, valueIn } from './yosys';

/** The design as a function of its inputs and of `now`, and each state bit's clock. */
async function elaborate(files, top) {
  const script = [
    `read_verilog -sv ${files.get('files.f').trim().split('\n').join(' ')}; hierarchy -top ${top}; proc; memory_collect`,
    'memory_map; flatten; opt_clean; async2sync; dffunmap; setundef -undriven -zero; opt_clean -purge; write_json top.json',
  ];
  const { ports, cells } = JSON.parse((await converse(Object.fromEntries(files), () => script.shift()))['top.json'])
    .modules[top];
  const registers = Object.entries(cells).filter(([, { type }]) => type === '$dff');
  for (const [name] of registers) delete cells[name];
  const pins = registers.map(([, { connections }]) => connections);
  const [now, next] = ['Q', 'D'].map((pin) => pins.flatMap((own) => own[pin]));
  const clockOf = ({ CLK }) => Object.keys(ports).find((name) => ports[name].bits[0] === CLK[0]);
  const all = { ...ports, now: { direction: 'input', bits: now }, next: { direction: 'output', bits: next } };
  const clocks = pins.flatMap((own) => own.Q.map(() => clockOf(own))).reverse();
  return { ports, clocks, netlist: JSON.stringify({ modules: { top: { ports: all, cells } } }) };
}

/** Gives `PASS` or the first mismatch. */
export async function replayInYosys(files) {
  const text = files.get('tb.sv');
  const { ports, clocks, netlist } = await elaborate(files, text.match(/^ {2}(\w+) dut \($/m)[1]);
  const timings = [...text.matchAll(/logic (\w+) = 1'b0, (\w+) = 1'b(\d);/g)];
  const recorded = [...text.matchAll(/ (\w+), \1_recorded;/g)].map(([, name]) => name);
  const ticks = [...text.matchAll(/^ *vectors\[\d+\] = (.*);/gm)].map(([, numbers]) => {
    const bits = [...numbers.matchAll(/(\d+)'([bh])(\w+)/g)].flatMap(([, width, radix, digits]) => [
      ...BigInt(`0${radix === 'h' ? 'x' : 'b'}${digits}`)
        .toString(2)
        .padStart(Number(width), '0'),
    ]);
    const edges = bits.splice(0, timings.length).reverse();
    return { edges, values: new Map(recorded.map((name) => [name, bits.splice(0, ports[name].bits.length).join('')])) };
  });
  const [inputs, outputs] = ['input', 'output'].map((way) => recorded.filter((name) => ports[name].direction === way));
  const steps = [{ ...ticks[0], edges: timings.map(() => '1'), resets: true }, ...ticks];

  let state = clocks.map(() => '0');
  let verdict = 'PASS';
  let step = -2;
  await converse({ 'top.json': netlist }, (output) => {
    if (++step < 0) return 'read_json top.json';
    const done = steps[step - 1];
    if (done) {
      const valueOf = (name, width) => valueIn(output, name).padStart(width, '0');
      const offered = (name) =>
        done.values.get(recorded.slice(0, recorded.indexOf(name)).findLast((other) => other.endsWith('valid'))) === '1';
      const wrong = outputs.find(
        (name) =>
          (/(valid|ready)$/.test(name) || offered(name)) &&
          valueOf(name, ports[name].bits.length) !== done.values.get(name),
      );
      if (wrong && !done.resets) return void (verdict = `FAIL in tick ${step - 2}: ${wrong}`);
      const next = valueOf('next', state.length);
      const rising = timings.filter((_, k) => done.edges[k] === '1');
      state = state.map((bit, k) => (rising.some(([, clock]) => clock === clocks[k]) ? next[k] : bit));
    }
    if (step === steps.length) return undefined;
    const given = [
      ['now', state.join('')],
      ...inputs.map((name) => [name, steps[step].values.get(name)]),
      ...timings.map(([, , reset, level]) => [reset, String(steps[step].resets ? level : 1 - level)]),
    ];
    const shown = ['next', ...outputs].map((name) => `-show ${name}`);
    return `eval ${given.map(([name, bits]) => `-set ${name} ${bits.length}'b${bits}`).join(' ')} ${shown.join(' ')}`;
  });
  return verdict;
}
