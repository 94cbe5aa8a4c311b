// Plain observations of a run, to count from.
import { TRANSFER } from '../sim/channelState';
import { Simulation } from '../sim/simulation';

/** By path: the packets that each of some channels transfers, with their cycles. */
export function transfersOn(design, paths, cycles) {
  const simulation = new Simulation(design);
  const seen = Object.fromEntries(paths.map((path) => [path, []]));
  for (let cycle = 0; cycle < cycles; cycle++) {
    for (const path of paths) {
      const channel = design.network.channelsByPath.get(path);
      if (simulation.state(channel) === TRANSFER) seen[path].push({ cycle, ...simulation.packet(channel) });
    }
    simulation.run(1);
  }
  return seen;
}
