// MaDL leaves open which output a LoadBalancer takes and which packet a Buffer offers. What suits depends on what
// comes next, so it is settled once a module is wired.
import { parsePort, type Channel, type ModelNode } from '../../model/model';
import type { Draft } from './draft';
import type { Note } from './notes';
import { buffer, type Body } from './parts';
import { entryOf } from '../maps';

export function settleChoices(
  { nodes, buffers }: Draft,
  channels: readonly Channel[],
  notes: Set<Note>,
  module: (name: string, body: Body) => string,
): ModelNode[] {
  if (buffers.size === 0 && !nodes.some(({ kind }) => kind === 'balancer')) return nodes;
  const kinds = new Map(nodes.map(({ name, kind }) => [name, buffers.has(name) ? 'queue' : kind]));
  const feeders = new Map(nodes.map(({ name }) => [name, [] as string[]]));
  for (const { from, to } of channels) entryOf(feeders, parsePort(to).node).push(parsePort(from).node);
  const feeding = (test: (kind: string) => boolean): Set<string> =>
    new Set(nodes.flatMap(({ name }) => (test(entryOf(kinds, name)) ? entryOf(feeders, name) : [])));

  // Only queues and sinks are surely ready before they see an offer.
  const cannotAsk = feeding((kind) => kind !== 'queue' && kind !== 'sink');
  // A merge could starve an offer that comes and goes.
  const contested = feeding((kind) => ['merge', 'instance', 'output'].includes(kind));
  for (const name of contested) {
    if (kinds.get(name) === 'queue') continue;
    for (const feeder of entryOf(feeders, name)) contested.add(feeder);
  }

  return nodes.map((node) => {
    if (node.kind === 'balancer' && cannotAsk.has(node.name)) {
      notes.add('restless');
      return { ...node, mode: 'restless' };
    }
    const size = buffers.get(node.name);
    if (size === undefined) return node;
    const steady = contested.has(node.name);
    notes.add(steady ? 'steadyBuffer' : 'buffer');
    return { ...node, module: module(`Buffer${size}`, buffer(size, steady ? 'round-robin' : 'restless')) };
  });
}
