import { isOffered, isReady } from '../../sim/channelState';
import { machinesOf, machineValues } from '../../sim/machines';
import type { Simulation } from '../../sim/simulation';

/** The current cycle as one line of a JSON Lines trace. */
export function traceLine(simulation: Simulation): string {
  const { top, nodes, clocks } = simulation.design.network;
  const channels = [...top.channels].map(([name, index]) => {
    const state = simulation.state(index);
    const xfer = clocks.length > 0 ? Number(simulation.moves(index)) : undefined;
    return [
      name,
      { irdy: Number(isOffered(state)), trdy: Number(isReady(state)), xfer, data: simulation.packet(index) },
    ];
  });
  const queues = simulation.queues.map((index) => [nodes[index].path, simulation.occupancy(index)]);
  const machines = machinesOf(simulation.design).map((machine) => [machine.path, machineValues(simulation, machine)]);
  const line = {
    cycle: simulation.cycle,
    channels: Object.fromEntries(channels),
    queues: Object.fromEntries(queues),
    machines: machines.length > 0 ? Object.fromEntries(machines) : undefined,
  };
  return `${JSON.stringify(line)}\n`;
}
