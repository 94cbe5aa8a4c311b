// Reads from the drawing what Duato's condition assumes of the allocators.
import { readerOf, writerOf } from '../../compile/channelEnds';
import type { Design } from '../../compile/compile';
import type { NetworkNode } from '../../compile/network';
import { appendTo } from '../../model/maps';
import { bufferOf } from '../../netlist/cell';
import { allocator } from '../../primitives/allocator';
import { fork } from '../../primitives/fork';
import { join } from '../../primitives/join';
import { configOf, isKind } from '../../primitives/nodes';
import { flowsFrom } from '../terminals';
import { successorsIn, type Dependencies } from './dependencies';

/** The queues that never hold the flits of two packets. */
export interface Exclusive {
  readonly queues: Set<number>;
  /** Those whose next queue is part of the same virtual channel, so that a head can always go on. */
  readonly inner: Set<number>;
  /** Why the allocators cannot be relied on, if so. */
  doubt?: string;
}

class Tracer {
  private readonly nodes: readonly NetworkNode[];
  private readonly feeders = new Map<number, number[]>();

  constructor(
    private readonly design: Design,
    private readonly graph: Dependencies,
    private readonly firstQueues: ReadonlySet<number>,
  ) {
    this.nodes = design.network.nodes;
    for (const [queue, edges] of graph) for (const next of edges.keys()) appendTo(this.feeders, next, queue);
  }

  isQueue(node: number): boolean {
    return bufferOf(this.design.netlist.cells[node]) !== undefined;
  }

  /** The nearest node before a channel that stores packets, or has other than one way in for them. */
  before(channel: number, passes: (node: NetworkNode) => boolean = () => true): number {
    const node = writerOf(this.design.network, channel);
    const own = this.nodes[node];
    const hasOneWayIn = own.inputs.length === 1 || isKind(own, join);
    return hasOneWayIn && !this.isQueue(node) && passes(own) ? this.before(own.inputs[0], passes) : node;
  }

  /** The queues from an output on, up to the one whose flits each send a token to `left` as they leave. */
  virtualChannel(output: number, left: number): number[] | undefined {
    const reporter = this.reporterTo(left);
    const first = this.firstQueueAfter(output);
    if (!reporter || first === undefined) return undefined;
    const last = this.before(reporter.inputs[0], (node) => flowsFrom(node, node.inputs[0]).length === 1);
    const chain = [first];
    for (let queue = first; queue !== last;) {
      const [next, ...others] = successorsIn(this.graph)(queue);
      const isOnlyWay = others.length === 0 && this.feeders.get(next)?.length === 1 && !this.firstQueues.has(next);
      if (!isOnlyWay || chain.includes(next)) return undefined;
      chain.push(next);
      queue = next;
    }
    return chain.some((queue) => this.startsFilled(queue)) ? undefined : chain;
  }

  firstQueueAfter(channel: number): number | undefined {
    const node = readerOf(this.design.network, channel);
    if (this.isQueue(node)) return node;
    const own = this.nodes[node];
    const [flow, ...others] = flowsFrom(own, channel);
    const isPlain = flow && others.length === 0 && !flow.route && own.inputs.length === flow.from.length;
    return isPlain ? this.firstQueueAfter(own.outputs[flow.to]) : undefined;
  }

  private reporterTo(channel: number): NetworkNode | undefined {
    const node = writerOf(this.design.network, channel);
    const own = this.nodes[node];
    // An eager fork may send the token while the flit still waits.
    if (isKind(own, fork)) return configOf(own, fork)?.mode === 'eager' ? undefined : own;
    const isWire = own.inputs.length === 1 && own.outputs.length === 1 && !this.startsFilled(node);
    return isWire ? this.reporterTo(own.inputs[0]) : undefined;
  }

  private startsFilled(node: number): boolean {
    return (bufferOf(this.design.netlist.cells[node])?.count.init ?? 0n) > 0n;
  }
}

/** `firstQueues` are those that packets enter from outside the graph. */
export function exclusiveQueues(
  design: Design,
  allocators: readonly NetworkNode[],
  graph: Dependencies,
  firstQueues: ReadonlySet<number>,
): Exclusive {
  const tracer = new Tracer(design, graph, firstQueues);
  const found: Exclusive = { queues: new Set(), inner: new Set() };
  for (const node of allocators) {
    const { path, inputs, outputs, ports } = node;
    const config = configOf(node, allocator);
    if (!config) continue;
    for (const input of inputs.slice(0, config.inputs)) {
      const feeder = design.network.nodes[tracer.before(input)];
      if (feeder.inputs.length > 1)
        found.doubt ??= `${feeder.path} lets several queues share an input of ${path}, where one can hold up the others`;
    }
    if (!config.exclusive) continue;
    outputs.forEach((output, j) => {
      const first = tracer.firstQueueAfter(output);
      const isUnused = first === undefined ? design.types[output].empty : !graph.has(first);
      if (isUnused) return;
      const chain = tracer.virtualChannel(output, inputs[config.inputs + j]);
      if (!chain)
        found.doubt ??= `the tokens at ${path}.${ports.inputs[config.inputs + j]} do not plainly come from the flits that leave the queues behind ${ports.outputs[j]}`;
      for (const queue of chain ?? []) found.queues.add(queue);
      for (const queue of chain?.slice(0, -1) ?? []) found.inner.add(queue);
    });
  }
  return found;
}
