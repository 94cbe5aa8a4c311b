// From a clocked design to an elastic one, and longer wires for it.
import type { Model, ModelNode } from '../model/model';
import { grouped } from '../model/names';
import { drawnAs, isDrawn } from '../primitives/drawn';
import { fork } from '../primitives/fork';
import { queue } from '../primitives/queue';
import { register } from '../primitives/register';
import { EditError, patch, revise } from './change';

export const MAX_STATIONS = 1000;

/** Relay stations, to put into a wire. Each is an empty queue of two slots. */
export function relayStations(count: number): ModelNode[] {
  if (!(Number.isInteger(count) && count >= 1 && count <= MAX_STATIONS))
    throw new EditError(`A wire takes from 1 to ${grouped(MAX_STATIONS)} relay stations.`);
  return Array(count).fill({ name: 'rs', kind: queue.kind });
}

export function hasRegisters({ modules }: Model): boolean {
  return modules.some(({ nodes }) => nodes.some((node) => isDrawn(node, register)));
}

/** Each register becomes an elastic buffer with the same packet, and each fork eager, which is safe with any join. */
export function elasticise(model: Model): Model {
  if (!hasRegisters(model)) throw new EditError('The model has no register, so there is nothing to make elastic.');
  const elastic = (node: ModelNode): ModelNode => {
    if (isDrawn(node, fork)) return patch(node, { mode: 'eager' });
    const stated = drawnAs(node, register);
    if (!stated) return node;
    const properties = stated.hold ? { size: 1, flow: true, pipe: true } : {};
    return patch(node, { kind: queue.kind, ...properties, hold: undefined });
  };
  return patch(model, {
    modules: revise(model.modules, (module) => patch(module, { nodes: revise(module.nodes, elastic) })),
  });
}
