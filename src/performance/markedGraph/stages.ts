// A marked graph as logic and the storage between it, which is how retiming and scheduling see it.
import { readerOf } from '../../analysis/channelEnds';
import { partOf, type PartOf } from '../../analysis/kinds';
import { typedDesignOf } from '../../analysis/typedDesign';
import { compile, type Design, type Settings } from '../../compile/compile';
import type { Network } from '../../compile/network';
import { applyReworks, type Rework } from '../../edit/rework';
import type { Model, ModelNode, Packet } from '../../model/model';
import type { Oracle } from '../../primitives/oracle';
import { describeNode, willingness } from './rules';
import { NotApplicable } from './timing';

/** The way from one operator to the next, through any number of queues. */
export interface Link {
  /** Positions among the operators. */
  readonly from: number;
  readonly to: number;
  /** From the start. There is one channel more than there are queues. */
  readonly channels: readonly number[];
  readonly queues: readonly (PartOf<'queue'> & { readonly path: string })[];
  /** The cycles that a packet takes. */
  readonly latency: number;
  /** What it starts with, in the order of arrival. */
  readonly packets: readonly Packet[];
}

export interface Stages {
  /** The nodes that are no queues. */
  readonly operators: readonly number[];
  readonly links: readonly Link[];
}

const KINDS = ['source', 'sink', 'queue', 'function', 'fork', 'join'];

/** `job` names the analysis for errors, as in `Retiming`. */
export function stagesOf({ nodes, channels }: Network, job: string): Stages {
  const parts = nodes.map(partOf);
  nodes.forEach(({ path, primitive, config }, node) => {
    if (!KINDS.includes(parts[node]?.kind ?? ''))
      throw new NotApplicable(
        `${job} takes queues, functions, forks, joins, sources and sinks, and ${describeNode(nodes[node])}.`,
      );
    if (primitive.boundary && willingness(config as Oracle) === 'never')
      throw new NotApplicable(`${job} needs a model that keeps running, and ${path} is never willing.`);
  });
  const operators = [...nodes.keys()].filter((node) => parts[node]!.kind !== 'queue');
  if (operators.length === 0) throw new NotApplicable(`${job} needs some node that is no queue.`);
  const positions = new Map(operators.map((node, k) => [node, k]));
  const links = operators.flatMap((operator, from) =>
    nodes[operator].outputs.map((first): Link => {
      const way = [first];
      const queues = [] as Link['queues'][number][];
      let node = readerOf(network, first);
      for (; !positions.has(node); node = channels[way.at(-1)!].to!) {
        queues.push({ ...(parts[node] as PartOf<'queue'>), path: nodes[node].path });
        way.push(nodes[node].outputs[0]);
      }
      const packets = queues.toReversed().flatMap(({ init }) => init);
      return {
        from,
        to: positions.get(node)!,
        channels: way,
        queues,
        latency: queues.filter(({ flow }) => !flow).length,
        packets,
      };
    }),
  );
  return { operators, links };
}

/** The `init` of a node that starts with this packet, if any. */
export function startingWith(packet?: Packet): Pick<ModelNode, 'init'> {
  return { init: packet && (Object.keys(packet).length === 0 ? 1 : [packet]) };
}

/** Storage that is taken out can leave a lazy fork in a combinational cycle. Then the forks are made eager. */
export function rebuilt(
  model: Model,
  settings: Settings | undefined,
  network: Network,
  reworks: readonly Rework[],
): { reworks: readonly Rework[]; design: Design } {
  const { design } = compile(applyReworks(model, reworks), settings);
  if (design) return { reworks, design };
  const lazy = network.nodes.filter(
    (node) => node.primitive.kind === 'fork' && (partOf(node) as PartOf<'fork'>).mode === 'lazy',
  );
  const safe = [...reworks, ...lazy.map(({ path }) => ({ change: path, to: { mode: 'eager' } }))];
  return { reworks: safe, design: typedDesignOf(compile(applyReworks(model, safe), settings)) };
}
