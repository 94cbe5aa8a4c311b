// Which sources and sinks become ports of the top module. VCD files name their signals by the same rule as the RTL.
import type { Design } from '../../compile/compile';
import { isRandom } from '../../netlist/cell';
import { configOf } from '../../primitives/nodes';
import { sink } from '../../primitives/sink';

/** A node that the scenario forces becomes a port too, because the testbench must drive it. */
export function isBoundary({ network, netlist }: Design, node: number, forced: ReadonlySet<number>): boolean {
  const { primitive, place } = network.nodes[node];
  if (primitive.boundary === undefined) return false;
  const exposed = configOf(network.nodes[node], sink)?.exposed;
  return place.instance === '' || exposed || isRandom(netlist.cells[node]) || forced.has(node);
}
