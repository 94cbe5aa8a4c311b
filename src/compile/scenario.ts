// Checks a scenario against a network. It is no part of compiling, so that a scenario can change while a design runs.
import { getOrCreate } from '../model/maps';
import type { Forcing, Packet, Scenario } from '../model/model';
import { grouped, suggestion } from '../model/names';
import { timeUnit } from '../model/time';
import { isMember, samePacket } from '../packets/conditions';
import { describePacket } from '../packets/layout';
import type { DescribedSet } from '../packets/sets/described';
import type { Created } from '../primitives/definition';
import { hasTrait } from '../primitives/nodes';
import type { Network, NetworkNode } from './network';
import type { Problem } from './problems';

export const DEFAULT_SEED = 1;
const PACKETS_NAMED = 4;

/** A forcing whose node goes by its index in the network. */
export type BoundForcing = Omit<Forcing, 'node'> & { readonly node: number };

export interface BoundScenario {
  readonly seed: number;
  /** By cycle. */
  readonly forced: readonly BoundForcing[];
}

/** Each forcing that cannot be replayed is left out, and gives an error. */
export function bindScenario(
  network: Network,
  { seed = DEFAULT_SEED, forced = [] }: Scenario = {},
): { scenario: BoundScenario; problems: Problem[] } {
  const indices = new Map(forced.length > 0 ? network.nodes.map(({ path }, index) => [path, index]) : []);
  const ends = network.nodes
    .filter(({ primitive, isTieOff }) => primitive.boundary && !isTieOff)
    .map(({ path }) => path);
  const unit = timeUnit(network);
  const made = new Set<string>();
  const hints = new Map<string, string>();

  const faultOf = (forcing: Forcing, node?: NetworkNode): string | undefined => {
    if (!node) {
      const hint = getOrCreate(hints, forcing.node, () => suggestion(forcing.node, ends));
      return `there is no source or sink of that name.${hint}`;
    }
    if (node.isTieOff) return 'it is a port that is left open, and makes no choices.';
    const jitters = hasTrait(node, 'jitters') && !forcing.packet;
    if (!node.primitive.boundary && !jitters)
      return `it is a ${node.primitive.kind}, and only sources and sinks make choices.`;
    const parts = (['oracle', 'packet'] as const).filter((part) => forcing[part] !== undefined);
    if (parts.length === 0) return 'gives neither an "oracle" nor a "packet".';
    for (const part of parts) {
      const key = `${forcing.cycle} ${part} ${forcing.node}`;
      if (made.has(key)) return `its ${part} is already forced in that ${unit}.`;
      made.add(key);
    }
    return forcing.packet && packetFault(node, forcing.packet);
  };

  const problems: Problem[] = [];
  const bound = forced.flatMap((forcing, item) => {
    const index = indices.get(forcing.node);
    const node = index === undefined ? undefined : network.nodes[index];
    const fault = faultOf(forcing, node);
    if (index !== undefined && fault === undefined) return [{ ...forcing, node: index }];
    const owner = node?.place ?? { module: network.top.module.name, instance: '' };
    problems.push({
      severity: 'error',
      code: 'bad-scenario',
      place: { ...owner, property: 'scenario.forced', item },
      message: `The scenario forces "${forcing.node}" in ${unit} ${grouped(forcing.cycle)}, but ${fault}`,
    });
    return [];
  });
  return { scenario: { seed, forced: bound.sort((a, b) => a.cycle - b.cycle || a.node - b.node) }, problems };
}

function packetFault({ primitive, flows }: NetworkNode, packet: Packet): string | undefined {
  if (primitive.boundary === 'sink') return 'a sink sends no packet.';
  // A source with a faulty property has no flow, and an error of its own.
  const supply = flows.find((flow) => 'creates' in flow)?.creates;
  if (!supply) return undefined;
  const canSend = 'members' in supply ? isMember(packet, supply) : supply.some((own) => samePacket(own, packet));
  return canSend ? undefined : `it cannot send ${describePacket(packet)}. It emits ${describeSupply(supply)}.`;
}

function describeSupply(supply: Created['creates']): string {
  if ('members' in supply) return describeSet(supply);
  const named = supply.slice(0, PACKETS_NAMED).map(describePacket).join(', ');
  return supply.length > PACKETS_NAMED ? `${named}, …` : named;
}

function describeSet({ type, condition, declared }: DescribedSet): string {
  if (type.fields.length === 0) return 'tokens';
  if (!declared) return condition.text;
  const whole = `packets of the type "${declared.name}"`;
  return condition.expr.op === 'constant' ? whole : `${whole} with ${condition.text}`;
}

/** The first cycle in which the runs of two scenarios may differ, or infinity. */
export function firstDifference(a: BoundScenario, b: BoundScenario): number {
  if (a.seed !== b.seed) return 0;
  for (let k = 0; k < Math.max(a.forced.length, b.forced.length); k++) {
    const x = a.forced.at(k);
    const y = b.forced.at(k);
    if (JSON.stringify(x) !== JSON.stringify(y)) return Math.min(x?.cycle ?? Infinity, y?.cycle ?? Infinity);
  }
  return Infinity;
}
