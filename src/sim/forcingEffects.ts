// What the forcings of the current cycle do to the run. Many do nothing, and must not look as if they did.
import type { Cell } from '../netlist/cell';
import { registersOf } from '../primitives/nodes';
import { source } from '../primitives/source';
import type { Readout } from './runtime';
import type { Simulation } from './simulation';

/**
 * - `applied`: the node does what it would not have done.
 * - `own-choice`: it makes that choice anyway.
 * - `committed`: it is offering or ready from an earlier cycle, and stays so until a transfer.
 * - `mid-cycle`: it chooses only in the first tick of each cycle of its clock.
 */
export type OracleEffect = 'applied' | 'own-choice' | 'committed' | 'mid-cycle';

/**
 * - `applied`: it is the next packet that the source offers.
 * - `waiting`: an older packet is still on offer.
 * - `only-packet`: the source has no other.
 */
export type PacketEffect = 'applied' | 'waiting' | 'only-packet';

export interface ForcingEffect {
  readonly oracle?: OracleEffect;
  readonly packet?: PacketEffect;
}

/** Reports each node's own choice, and then for each clock whether a cycle starts. */
interface ChoiceProbe {
  readonly readout: Readout;
  /** By node: the place of its choice in the readout. */
  readonly places: ReadonlyMap<number, number>;
}

const readouts = new WeakMap<Simulation, ChoiceProbe>();

/** It is compiled at the first forcing, so a run without any never pays for it. */
function probeOf(simulation: Simulation): ChoiceProbe {
  const known = readouts.get(simulation);
  if (known) return known;
  const { cells, clocks } = simulation.design.netlist;
  const choices = cells.flatMap(({ environment }, node) =>
    environment ? [{ node, own: environment.oracle.args[0] }] : [],
  );
  const made = {
    readout: simulation.readout([...choices.map(({ own }) => own), ...clocks.map(({ start }) => start)]),
    places: new Map(choices.map(({ node }, place) => [node, place])),
  };
  readouts.set(simulation, made);
  return made;
}

function isCommitted(simulation: Simulation, { environment }: Cell): boolean {
  const committed = environment?.committed;
  return committed !== undefined && simulation.numberOf(committed) === 1;
}

function oracleEffect(simulation: Simulation, node: number, forced: boolean): OracleEffect {
  const { readout, places } = probeOf(simulation);
  const { clock } = simulation.design.network.nodes[node];
  if (clock !== undefined && readout.integer(places.size + clock) === 0) return 'mid-cycle';
  const cell = simulation.design.netlist.cells[node];
  // A backlog or a burst remembers a choice that the channel does not show at once.
  const backlog = registersOf(simulation.design.network.nodes[node], cell, source)?.backlog;
  const keepsChoice = backlog !== undefined || cell.environment?.burst !== undefined;
  if (!keepsChoice && isCommitted(simulation, cell)) return 'committed';
  const place = places.get(node);
  const isOwn = place !== undefined && readout.integer(place) === Number(forced);
  return isOwn ? 'own-choice' : 'applied';
}

function packetEffect(simulation: Simulation, node: number): PacketEffect {
  const cell = simulation.design.netlist.cells[node];
  if (!cell.environment?.supply?.selector) return 'only-packet';
  return isCommitted(simulation, cell) ? 'waiting' : 'applied';
}

/** By node, for the sources and sinks that are forced in the current cycle. */
export function forcingEffects(simulation: Simulation): Map<number, ForcingEffect> {
  const { nodes } = simulation.design.network;
  const forcings = simulation.forcedNow().filter(({ node }) => nodes[node].primitive.boundary);
  if (forcings.length > 0) probeOf(simulation).readout.sample();
  const effects = new Map<number, ForcingEffect>();
  for (const { node, oracle, packet } of forcings) {
    effects.set(node, {
      ...effects.get(node),
      ...(oracle !== undefined && { oracle: oracleEffect(simulation, node, oracle) }),
      ...(packet !== undefined && { packet: packetEffect(simulation, node) }),
    });
  }
  return effects;
}
