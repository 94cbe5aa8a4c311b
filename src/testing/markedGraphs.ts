import { compile } from '../compile/compile';
import { Simulation } from '../sim/simulation';
import { dice } from './dice';
import { modelOf, moduleOf } from './models';

/**
 * Blocks of join, function and fork, with rows of queues between them. `gates` adds delays, shapers, links and strict forks and joins, `data` gives
 * the packets values and the functions logic delays, and `plain` keeps to buffers of two slots or more.
 */
function markedGraph(seed, { blocks = 5, gates = false, data = false, plain = false, ends = true } = {}) {
  const d = dice(seed);
  const nodes = {};
  const links = [];
  const add = (node) => {
    const name = `${node.kind}${Object.keys(nodes).length}`;
    nodes[name] = node;
    return name;
  };
  const count = d.int(2, blocks);
  const closed = !ends || d.chance(0.6);
  const edges = Array.from({ length: closed ? count : count - 1 }, (_, k) => [k, (k + 1) % count]);
  for (let extra = d.int(1, count); extra > 0; extra--) edges.push([d.int(0, count - 1), d.int(0, count - 1)]);
  if (!closed || (ends && d.chance(0.3))) edges.push(['source', 0]);
  if (!closed || data || (ends && d.chance(0.3))) edges.push([count - 1, 'sink']);

  const ports = Array.from({ length: count }, (_, block) => {
    const [inputs, outputs] = [1, 0].map((side) => edges.filter((edge) => edge[side] === block).length);
    const logic = add({
      kind: 'function',
      ...(data && { apply: `v := (3 * v + ${d.int(1, 6)}) % 7`, logicDelay: d.int(1, 9) }),
    });
    const join =
      inputs > 1 &&
      add({
        kind: 'join',
        inputs,
        ...(gates && d.chance(0.2) && { mode: 'strict' }),
        ...(data && { apply: `v := (v + 2 * i${inputs - 1}.v) % 7` }),
      });
    const fork =
      outputs > 1 &&
      add({ kind: 'fork', outputs, mode: d.pick(['lazy', 'eager', 'eager', ...(gates ? ['strict'] : [])]) });
    if (join) links.push(`${join}.o > ${logic}.i`);
    if (fork) links.push(`${logic}.o > ${fork}.i`);
    return {
      inputs: join ? Array.from({ length: inputs }, (_, k) => `${join}.i${k}`) : [`${logic}.i`],
      outputs: fork ? Array.from({ length: outputs }, (_, k) => `${fork}.o${k}`) : [`${logic}.o`],
    };
  });
  const queue = (marked) => {
    const size = d.pick(plain ? [2, 2, 2, 3] : [1, 2, 2, 2, 3]);
    const tokens = marked ? d.pick([1, 1, 1, size]) : d.pick([0, 0, 0, 1]);
    const init = data ? Array.from({ length: tokens }, () => ({ v: d.int(0, 6) })) : tokens;
    return { kind: 'queue', size, init, flow: !plain && d.chance(0.15), pipe: !plain && d.chance(0.2) };
  };
  const gate = () => {
    const cycles = d.int(1, 9);
    const delay = d.int(0, 3);
    if (d.chance(0.3)) return { kind: 'link', delay, capacity: d.int(delay, 2 * delay), pipe: d.chance(0.5) };
    return d.chance(0.5)
      ? { kind: 'delay', cycles: d.int(0, 2) }
      : { kind: 'shaper', packets: d.int(Math.ceil(cycles / 3), cycles), cycles };
  };
  for (const [from, to] of edges) {
    const back = typeof from === 'number' && typeof to === 'number' && to <= from;
    const row = [...d.list(back ? 1 : 0, 2, () => queue(back)), ...(gates && d.chance(0.25) ? [gate()] : [])];
    let end =
      from === 'source'
        ? `${add({ kind: 'source', ...(data && { emit: 'v in [0..6]' }) })}.o`
        : ports[from].outputs.pop();
    while (row.length > 0) {
      const name = add(d.take(row));
      links.push(`${end} > ${name}.i`);
      end = `${name}.o`;
    }
    links.push(`${end} > ${to === 'sink' ? `${add({ kind: 'sink' })}.i` : ports[to].inputs.pop()}`);
  }
  return modelOf(moduleOf('main', nodes, links));
}

/** Those of the seeds that give no combinational cycle. */
export function* markedGraphs(seeds, options?) {
  for (const seed of seeds) {
    const model = markedGraph(seed, options);
    const { design } = compile(model);
    if (design) yield { seed, model, design };
  }
}

/** A channel's rate in the engine, between two cycles in which all registers are the same. For tokens only. */
export function engineRate(design, channel) {
  const simulation = new Simulation(design);
  const registers = design.netlist.cells.flatMap((cell) => cell.registers);
  const readout = simulation.readout([design.netlist.channels[channel].xfer]);
  const seen = new Map();
  for (let transfers = 0; ; simulation.run(1)) {
    const state = registers.map((register) => simulation.numberOf(register)).join();
    const earlier = seen.get(state);
    if (earlier) return (transfers - earlier.transfers) / (simulation.cycle - earlier.cycle);
    seen.set(state, { transfers, cycle: simulation.cycle });
    readout.sample();
    transfers += readout.integer(0);
  }
}
