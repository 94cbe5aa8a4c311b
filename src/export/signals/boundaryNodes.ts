// Which sources and sinks become ports of the top module. VCD files name their signals by the same rule as the RTL.
import type { Design } from '../../compile/compile';
import { isRandom } from '../../netlist/cell';

/** A node that the scenario forces becomes a port too, because the testbench must drive it. */
export function isBoundary({ network, netlist }: Design, node: number, forced: ReadonlySet<number>): boolean {
  const { primitive, place, config } = network.nodes[node];
  if (primitive.boundary === undefined) return false;
  const { exposed = false } = config as { exposed?: boolean };
  return place.instance === '' || exposed || isRandom(netlist.cells[node]) || forced.has(node);
}
