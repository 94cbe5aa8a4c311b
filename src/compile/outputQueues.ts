// Behind each output of a machine is a plain queue. It is a node of the network, so all that knows queues knows it.
import { machine } from '../primitives/machine/machine';
import { configOf, isKind, type ConfigOf } from '../primitives/nodes';
import { queue } from '../primitives/queue';
import type { NetworkNode } from './network';
import { pathOf } from './problems';
import type { Segments } from './segments';

/** `index` is the node's in the network. Gives the node with its outputs led into the queues, and then those. */
export function withOutputQueues(node: NetworkNode, index: number, segments: Segments): NetworkNode[] {
  if (!isKind(node, machine)) return [node];
  if (node.config && configOf(node, machine)?.sending !== 'queued') return [node];
  // The queues of a faulty machine still keep its outputs from looking like combinational cycles.
  const size = configOf(node, machine)?.slots ?? 1;
  const config: ConfigOf<typeof queue> = { size, init: [], flow: false, pipe: false };
  const queues = node.ports.outputs.map((port, k): NetworkNode => {
    const place = { ...node.place, port };
    return {
      path: pathOf(place),
      place,
      primitive: queue,
      config,
      flows: queue.flows(config),
      ports: queue.ports({ name: port, kind: queue.kind }),
      inputs: [segments.add(place)],
      outputs: [node.outputs[k]],
      clock: node.clock,
      owner: index,
    };
  });
  return [{ ...node, outputs: queues.map(({ inputs }) => inputs[0]) }, ...queues];
}
