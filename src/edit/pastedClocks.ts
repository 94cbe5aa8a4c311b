// Which clocks a paste brings along. What was in the document before stays on the clock that it had.
import type { Clock, Model, ModelNode } from '../model/model';
import { freshName } from '../model/names';
import { drawnHasTrait } from '../primitives/drawn';
import { isPortNode } from '../primitives/registry';
import { namesOf, patch } from './change';
import { settledClocks } from './clocks';
import { modulesUsedBy } from './nodes';

interface Adopted {
  readonly model: Model;
  readonly nodes: readonly ModelNode[];
  readonly remarks: readonly string[];
}

const timingOf = ({ period, phase = 0, dualEdge }: Clock): string =>
  `period ${period}${phase === 0 ? '' : `, phase ${phase}`}${dualEdge ? ' and both edges' : ''}`;

/** Prepares `model` for `nodes` of `source`, which are to go into `module`. */
export function adoptClocks(model: Model, module: string, source: Model, nodes: readonly ModelNode[]): Adopted {
  const foreign = settledClocks(source);
  if (foreign.length === 0) return { model, nodes, remarks: [] };
  const own = model.clocks ?? [];
  if (own.length === 0 && model.modules.every((each) => each.nodes.length === 0)) {
    const remarks = foreign.map((clock) => `The clock "${clock.name}" came along, with ${timingOf(clock)}.`);
    return { model: patch(model, { clocks: foreign }), nodes, remarks };
  }

  const inner = modulesUsedBy(source, nodes).flatMap((used) => used.nodes);
  if ([...nodes, ...inner].every(({ clock }) => clock === undefined)) return { model, nodes, remarks: [] };

  // Nodes that inherit the first clock there must name it here, or the copy would fall apart into two domains.
  const inherited = foreign[0].name;
  const hasNoClock = (node: ModelNode): boolean =>
    drawnHasTrait(node, 'crossesClocks') || (isPortNode(node) && module !== model.top);
  const pin = (node: ModelNode): ModelNode =>
    hasNoClock(node) ? node : patch(node, { clock: node.clock ?? inherited });
  const pinned = own[0]?.name === inherited ? nodes : nodes.map(pin);

  const named = new Set([...pinned, ...inner].map(({ clock }) => clock));
  const used = foreign.filter(({ name }) => named.has(name) || (name === own[0]?.name && name === inherited));
  const here = new Map(settledClocks(model).map((clock) => [clock.name, clock]));
  const remarks = used.flatMap((clock) => {
    const twin = here.get(clock.name);
    if (!twin) return `The clock "${clock.name}" came along, with ${timingOf(clock)}.`;
    if (timingOf(twin) === timingOf(clock)) return [];
    return `Here the clock "${clock.name}" has ${timingOf(twin)}, and in the copy it had ${timingOf(clock)}.`;
  });
  const missing = used.filter(({ name }) => !here.has(name));
  if (missing.length === 0) return { model, nodes: pinned, remarks };
  if (own.length > 0) return { model: patch(model, { clocks: [...own, ...missing] }), nodes: pinned, remarks };

  // The first clock is that of every node that names none, so it has to be the one that they have had.
  const first = { name: freshName('clock1', namesOf(foreign)), period: 1 };
  return {
    model: patch(model, { clocks: [first, ...missing] }),
    nodes: pinned,
    remarks: [...remarks, `All other nodes keep one cycle in each tick, on the new clock "${first.name}".`],
  };
}
