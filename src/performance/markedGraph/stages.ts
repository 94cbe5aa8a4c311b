// A marked graph as logic and the storage between it, which is how retiming and scheduling see it.
import { readerOf } from '../../compile/channelEnds';
import { partOf, type PartOf, type Part } from '../../analysis/kinds';
import { typedDesignOf } from '../../analysis/typedDesign';
import { compile, type Design, type Settings } from '../../compile/compile';
import type { Network } from '../../compile/network';
import { withSettings } from '../../compile/settings';
import { applyReworks, type Rework } from '../../edit/rework';
import { mustGet } from '../../model/maps';
import type { Model, ModelNode, Packet } from '../../model/model';
import { fork } from '../../primitives/fork';
import { configOf } from '../../primitives/nodes';
import { describeNode, willingnessOf } from './rules';
import { NotApplicable } from './timing';

/** The way from one operator to the next, through any number of queues. */
export interface Link {
  /** Positions among the operators. */
  readonly from: number;
  readonly to: number;
  /** From the start. There is one channel more than there are queues. */
  readonly channels: readonly number[];
  readonly lastChannel: number;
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

const KINDS: readonly (Part['kind'] | undefined)[] = ['source', 'sink', 'queue', 'function', 'fork', 'join'];

/** `job` names the analysis for errors, as in `Retiming`. */
export function stagesOf(network: Network, job: string): Stages {
  const { nodes } = network;
  const parts = nodes.map(partOf);
  nodes.forEach(({ path, isTieOff }, node) => {
    if (isTieOff) throw new NotApplicable(`${job} needs a model that keeps running, and ${path} is left open.`);
    if (!KINDS.includes(parts[node]?.kind))
      throw new NotApplicable(
        `${job} takes queues, functions, forks, joins, sources and sinks, and ${describeNode(nodes[node])}.`,
      );
    if (willingnessOf(nodes[node]) === 'never')
      throw new NotApplicable(`${job} needs a model that keeps running, and ${path} is never willing.`);
  });
  const operators = [...nodes.keys()].filter((node) => parts[node]?.kind !== 'queue');
  if (operators.length === 0) throw new NotApplicable(`${job} needs some node that is no queue.`);
  const positions = new Map(operators.map((node, k) => [node, k]));
  const links = operators.flatMap((operator, from) =>
    nodes[operator].outputs.map((first): Link => {
      const way = [first];
      const queues: Link['queues'][number][] = [];
      let node = readerOf(network, first);
      for (let part = parts[node]; part?.kind === 'queue'; part = parts[node]) {
        const [next] = nodes[node].outputs;
        queues.push({ ...part, path: nodes[node].path });
        way.push(next);
        node = readerOf(network, next);
      }
      const packets = queues.toReversed().flatMap(({ init }) => init);
      return {
        from,
        to: mustGet(positions, node),
        channels: way,
        lastChannel: way[way.length - 1],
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
  // The settings decide which copies there are.
  const settled = withSettings(model, settings);
  const { design } = compile(applyReworks(settled, reworks));
  if (design) return { reworks, design };
  const lazy = network.nodes.filter((node) => configOf(node, fork)?.mode === 'lazy');
  const safe = [...reworks, ...lazy.map(({ path }) => ({ change: path, to: { mode: 'eager' } }))];
  return { reworks: safe, design: typedDesignOf(compile(applyReworks(settled, safe))) };
}
