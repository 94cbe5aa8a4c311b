import { readFileSync } from 'node:fs';
import { compile } from '../compile/compile';
import { describeProblem } from '../compile/problems';
import { openModel } from '../file/open';
import { traceLine } from '../export/waves/trace';
import { TRANSFER } from '../sim/channelState';
import { Simulation } from '../sim/simulation';

export const conformanceFile = (name) => new URL(`./conformance/${name}`, import.meta.url);

export function loadModel(file) {
  return openModel(String(file), readFileSync(file)).model;
}

/** A module from nodes by name, and channels as `a.o > b.i`. */
export function moduleOf(name, nodes, links, params?) {
  return {
    name,
    params,
    nodes: Object.entries(nodes).map(([name, node]) => ({ name, ...node })),
    channels: links.map((link, k) => {
      const [from, to] = link.split(' > ');
      return { name: `c${k}`, from, to };
    }),
  };
}

export function modelOf(...modules) {
  return { format: 'garland', version: 1, top: modules[0].name, modules };
}

/** Nodes n0, n1, … in a row, joined by channels c0, c1, … */
export function chain(nodes, params?) {
  const links = nodes.slice(1).map((_, k) => `n${k}.o > n${k + 1}.i`);
  return modelOf(moduleOf('main', Object.fromEntries(nodes.map((node, k) => [`n${k}`, node])), links, params));
}

export function designOf(model, settings?) {
  const { design, problems } = compile(model, settings);
  if (!design) throw new Error(problems.map(describeProblem).join('\n'));
  return design;
}

export function traceOf(design, cycles, seed?, forced?) {
  const simulation = new Simulation(design, { seed, forced });
  return Array.from({ length: cycles }, () => {
    const line = JSON.parse(traceLine(simulation));
    simulation.run(1);
    return line;
  });
}

/** The transfers of a run on some channels: for each, its cycles and its packets. */
export function transfersOf(design, paths, cycles, seed?) {
  const simulation = new Simulation(design, { seed });
  const logs = paths.map(() => ({ cycles: [], packets: [] }));
  for (let cycle = 0; cycle < cycles; cycle++, simulation.run(1)) {
    paths.forEach((path, k) => {
      const channel = design.network.channelsByPath.get(path);
      if (simulation.state(channel) !== TRANSFER) return;
      logs[k].cycles.push(cycle);
      logs[k].packets.push(simulation.packet(channel));
    });
  }
  return logs;
}
