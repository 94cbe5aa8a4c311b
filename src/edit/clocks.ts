// Edits of the clocks, and of the crossings between them.
import { snapPoint } from '../drawing/plane';
import { drawSheet, middleOf } from '../drawing/sheet';
import { findNode, type Clock, type Model, type ModelNode, type Technology, type WaveRow } from '../model/model';
import { freshName } from '../model/names';
import { drawnHasTrait } from '../primitives/drawn';
import { synchroniser } from '../primitives/synchroniser';
import { defaultScope } from './arrays/algebra';
import { EditError, moduleNamed, namesOf, nonEmpty, patch, revise, type Edited } from './change';
import { splice } from './channels';
import { substituteInClocks } from './constantUses';
import { nodeAt, SIDES } from './ends';
import { addNode, blankNode, checkNewName } from './nodes';

/** The first clock takes over from the one that every node has had. */
export function addClock(model: Model): Model {
  const { clocks = [] } = model;
  const name = freshName('clock1', namesOf(clocks));
  return patch(model, { clocks: [...clocks, { name, period: clocks.length + 1 }] });
}

export function changeClock(model: Model, name: string, changes: Partial<Clock>): Model {
  const clocks = revise(model.clocks ?? [], (clock) => (clock.name === name ? patch(clock, changes) : clock));
  return patch(model, { clocks });
}

/** Gives the nodes and wave rows of one clock another, or none. */
function repoint(model: Model, old: string, clock?: string): Model {
  const move = (node: ModelNode): ModelNode => (node.clock === old ? patch(node, { clock }) : node);
  const moveRow = (row: WaveRow): WaveRow | undefined => {
    if (row.clock !== old) return row;
    return clock ? { clock } : undefined;
  };
  return patch(model, {
    modules: revise(model.modules, (module) => patch(module, { nodes: revise(module.nodes, move) })),
    waves: model.waves && revise(model.waves, moveRow),
  });
}

export function renameClock(model: Model, old: string, name: string): Model {
  if (name === old) return model;
  checkNewName(name, 'clock', model.clocks ?? []);
  return repoint(changeClock(model, old, { name }), old, name);
}

export function removeClock(model: Model, name: string): Model {
  return repoint(patch(model, { clocks: nonEmpty(model.clocks?.filter((clock) => clock.name !== name)) }), name);
}

export function changeTechnology(model: Model, changes: Technology): Model {
  return patch(model, { technology: nonEmpty(patch(model.technology ?? {}, changes)) });
}

/** Puts a synchroniser into a channel, in the middle of its wire. */
export function insertSynchroniser(model: Model, module: string, channel: string): Edited {
  const host = moduleNamed(model, module);
  const wire = drawSheet(model, host).wires.get(channel);
  if (!wire) throw new EditError(`There is no longer a channel "${channel}".`);
  const ends = SIDES.map((side) => findNode(host, nodeAt(model, host, wire.channel[side])));
  if (ends.some((node) => node && drawnHasTrait(node, 'crossesClocks')))
    throw new EditError(`The channel "${channel}" already has a synchroniser.`);
  const at = snapPoint(middleOf(wire.path));
  const backwards = wire.path[0][0] > wire.path[wire.path.length - 1][0];
  const added = addNode(model, module, { ...blankNode(synchroniser.kind), ...(backwards && { flip: true }) }, at);
  const [name] = added.selection.nodes;
  return { ...added, model: splice(added.model, module, name, channel) };
}

/** The clocks as another model needs them. Parameters and constants stay behind, so their values stand in. */
export function settledClocks(model: Model): readonly Clock[] {
  const scope = defaultScope(model, moduleNamed(model, model.top));
  const settled = substituteInClocks(model, (name) => scope.get(name)?.toString());
  return settled.clocks ?? [];
}
