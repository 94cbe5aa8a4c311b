// Gives one instance, or one copy of an array of instances, a module of its own.
import { plus, snapPoint } from '../drawing/plane';
import { figureOf, positionOf } from '../drawing/figure';
import { twinName, unmarked } from '../elaborate/twins';
import { isInstance, isInstanceOf, type Model, type ModelNode } from '../model/model';
import { allOf, defaultScope, negation } from './arrays/algebra';
import { firstCopiesOf } from './arrays/meetings';
import { EditError, moduleNamed, namesOf, nodeNamed, patch, selectionOf, withModule, type Edited } from './change';
import { duplicateModule } from './modules';
import { withNode } from './nodes';
import { nearestRoom } from './placement';
import { indicesOf } from './ranges';

const ROOM_FOR_BRANCHES = 100;

/**
 * With `copy`, the values of the array's indices, only that copy changes. It becomes a second node of the same name,
 * under the opposite condition. So every wire, path and random stream stays as it is.
 */
export function makeUnique(model: Model, module: string, name: string, copy: readonly number[] = []): Edited {
  const host = moduleNamed(model, module);
  const instance = nodeNamed(host, name);
  if (!isInstance(instance)) throw new EditError('Only an instance can be made unique.');
  const original = moduleNamed(model, instance.module as string);
  const own = duplicateModule(model, original);
  const shown = unmarked(name) + copy.map((value) => `[${value}]`).join('');
  const remarks = [`"${shown}" now has its own copy of "${original.name}", named "${own.name}".`];

  if (copy.length === 0) {
    const uses = model.modules.flatMap(({ nodes }) => nodes.filter((node) => isInstanceOf(node, original.name)));
    if (uses.length === 1)
      throw new EditError(`Nothing else uses "${original.name}", so "${shown}" already has it to itself.`);
    const changed = withNode(own.model, module, name, () => ({ module: own.name }));
    return { model: changed, selection: selectionOf({ nodes: [name] }), remarks };
  }

  const indices = indicesOf(instance);
  if (indices.length !== copy.length) throw new EditError(`There is no copy "${shown}".`);
  const isThatCopy = indices.map((index, k) => `${index} == ${copy[k]}`).join(' && ');
  const [existing] = firstCopiesOf(
    { for: instance.for, if: allOf([instance.if, isThatCopy]) },
    defaultScope(model, host),
    1,
  );
  if (!existing) throw new EditError(`There is no copy "${shown}".`);
  const twin = patch<ModelNode>(instance, {
    name: twinName(name, namesOf(host.nodes)),
    module: own.name,
    if: allOf([instance.if, isThatCopy]),
  });
  const below = snapPoint([0, figureOf(instance, model).bounds.height + ROOM_FOR_BRANCHES]);
  const at = nearestRoom(own.model, host, twin, plus(positionOf(instance), below));
  const others = patch(instance, { if: allOf([instance.if, negation(isThatCopy)]) });
  return {
    model: withModule(own.model, module, ({ nodes }) => ({
      nodes: nodes.flatMap((node) => (node === instance ? [others, { ...twin, at }] : node)),
    })),
    selection: selectionOf({ nodes: [twin.name] }),
    remarks,
  };
}
