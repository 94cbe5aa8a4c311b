// The parts of a design that get a lifeline in a sequence chart.
import { instanceAt, type Instance, type Network } from '../../compile/network';
import { InputError } from '../../model/errors';
import { joinPath } from '../../model/model';
import { suggestion } from '../../model/names';
import { machine } from '../../primitives/machine/machine';
import { isKind } from '../../primitives/nodes';

const MAX_PARTICIPANTS = 64;
const MAX_PICKED = 12;

export interface Participant {
  readonly path: string;
  /** A machine's own queues are not among them, so that it sends a message when its rule fires. */
  readonly nodes: readonly number[];
}

type Part = number | Instance;

export function participantsNamed(network: Network, paths: readonly string[]): Participant[] {
  const named = new Map(paths.flatMap((path) => partsNamed(network, path)));
  if (named.size > MAX_PARTICIPANTS)
    throw new InputError(`A chart has room for ${MAX_PARTICIPANTS} participants, and these are ${named.size}.`);
  for (const path of named.keys()) {
    const outer = [...named.keys()].find((other) => path.startsWith(`${other}.`));
    if (outer !== undefined) throw new InputError(`"${path}" is a part of "${outer}". Choose one of the two.`);
  }
  return [...named].map(([path, part]) => ({ path, nodes: nodesIn(part) }));
}

/** Those that act by themselves: machines, and instances that hold one. If there are too few, sources and sinks too. */
export function likelyParticipants(network: Network, path: string): Participant[] {
  const instance = instanceAt(network, path);
  if (!instance) throw new InputError(`There is no instance "${path}".`);
  const all = [...instance.parts].map(([name, part]) => ({ path: joinPath(path, name), nodes: nodesIn(part) }));
  const controls = (node: number): boolean => isKind(network.nodes[node], machine);
  const isEnd = (node: number): boolean => network.nodes[node].primitive.boundary !== undefined;
  const controllers = all.filter(({ nodes }) => nodes.some(controls));
  // Sources stand on the left, and sinks on the right.
  const column = ({ nodes: [first, ...more] }: Participant): number =>
    more.length > 0 ? 0 : { source: -1, sink: 1, none: 0 }[network.nodes[first].primitive.boundary ?? 'none'];
  const active = all.filter(({ nodes }) => nodes.some((node) => controls(node) || isEnd(node)));
  active.sort((a, b) => column(a) - column(b));
  return ([controllers, active].find(({ length }) => length > 1) ?? all).slice(0, MAX_PICKED);
}

function partsNamed(network: Network, path: string): [path: string, part: Part][] {
  let found: [string, Part][] = [['', network.top]];
  for (const wanted of path.split('.')) {
    const inside = found.flatMap(([at, part]) =>
      typeof part === 'number' ? [] : [...part.parts].map(([name, inner]) => ({ at, name, inner })),
    );
    const drawn = inside.filter(({ name }) => !name.includes('.'));
    const exact = drawn.filter(({ name }) => name === wanted);
    const matches = exact.length > 0 ? exact : drawn.filter(({ name }) => name.startsWith(`${wanted}[`));
    if (matches.length === 0) {
      const hint = suggestion(wanted, new Set(drawn.map(({ name }) => name.replace(/\[.*/, ''))));
      throw new InputError(`There is no node or instance "${path}".${hint}`);
    }
    found = matches.map(({ at, name, inner }) => [joinPath(at, name), inner]);
  }
  return found;
}

function nodesIn(part: Part): number[] {
  return typeof part === 'number' ? [part] : [...part.parts.values()].flatMap(nodesIn);
}
