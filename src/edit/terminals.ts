// Where a network's traffic begins and ends, when its sources and sinks lie inside instances.
import { parseEnd } from '../elaborate/ends';
import { isArray } from '../elaborate/repeat';
import { getOrCreate } from '../model/maps';
import { findModule, type Channel, type Model, type Module } from '../model/model';
import { PRIMITIVES } from '../primitives/registry';

/** With fewer, there is room for all of a module's channels. */
const MIN_TERMINALS = 3;

const hasBoundary = ({ nodes }: Module): boolean => nodes.some(({ kind }) => PRIMITIVES.get(kind)?.boundary);

/**
 * The channels out of and into a module's terminals. A terminal is an instance with a source or a sink in it, which sends
 * to at most one node and receives from at most one. There are none if the module has sources or sinks of its own.
 */
export function terminalChannels(model: Model, module: Module): Channel[] {
  if (hasBoundary(module)) return [];
  const ends = module.channels.map(({ from, to }) => [from, to].map((end) => parseEnd(model, module, end)?.node.name));
  const targets = new Map<string | undefined, Set<string | undefined>>();
  const origins = new Map<string | undefined, Set<string | undefined>>();
  for (const [from, to] of ends) {
    getOrCreate(targets, from, () => new Set()).add(to);
    getOrCreate(origins, to, () => new Set()).add(from);
  }
  const terminals = module.nodes.filter((node) => {
    // The copies of an array may each have other neighbours.
    if (
      node.kind !== 'instance' ||
      isArray(node) ||
      [targets, origins].some((side) => (side.get(node.name)?.size ?? 0) > 1)
    )
      return false;
    const inner = findModule(model, node.module);
    return inner !== undefined && (inner.name === model.generator?.endpoint || hasBoundary(inner));
  });
  if (terminals.length < MIN_TERMINALS) return [];
  const names = new Set<string | undefined>(terminals.map(({ name }) => name));
  return module.channels.filter((_, k) => ends[k].some((name) => names.has(name)));
}
