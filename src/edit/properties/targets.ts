// What the paths of an assertion on state or a probe lead to.
import { defaultScope, listCopies, unlessFaulty, type Site } from '../../drawing/copies';
import { withIndices } from '../../elaborate/repeat';
import { mapPathSubscripts, pathsOf, type Property, type WrittenPath } from '../../elaborate/writtenPaths';
import { drawnMachine, isMachine } from '../../model/machine';
import { findNode, isInstance, type Model, type ModelNode, type Module } from '../../model/model';
import { readCount } from '../../primitives/properties';
import { pathExists } from '../pathSteps';
import { kindOf, stepsOf } from './following';

const MAX_COPIES = 64;

/** What one of a property's paths comes to in its first copies, with a number in each subscript. */
export function copiesOfPath(
  model: Model,
  { module, scope }: Site,
  property: Property,
  written: WrittenPath,
): string[] {
  if (pathExists(model, written.path, kindOf(written), module)) return [written.path];
  const paths = (listCopies(property, scope) ?? []).slice(0, MAX_COPIES).map(({ indices }) => {
    const valueOf = (text: string): bigint | undefined =>
      unlessFaulty(() => readCount(text, withIndices(scope, indices), { property: 'for' }));
    return mapPathSubscripts(written.path, (text) => String(valueOf(text) ?? text));
  });
  return [...new Set(paths)];
}

/** The node at the end of a path. None for the queue behind a machine's output. */
export function nodeAtPath(model: Model, module: Module, written: WrittenPath): ModelNode | undefined {
  const last = stepsOf(model, module, written).at(-1);
  return last?.kind === 'node' && last.module ? findNode(last.module, last.name) : undefined;
}

/** The labels of a machine's state, or of one of its variables. */
export function labelsAt(model: Model, module: Module, written: WrittenPath): readonly string[] | undefined {
  const node = nodeAtPath(model, module, written);
  if (!node || !isMachine(node)) return undefined;
  const { states, vars } = drawnMachine(node);
  return written.reads === 'state' ? states : vars[written.reads ?? '']?.labels;
}

function leadsSomewhere(model: Model, module: Module, written: WrittenPath): boolean {
  if (stepsOf(model, module, written).some((step) => !step.module)) return false;
  const { reads } = written;
  if (reads === undefined) return true;
  const node = nodeAtPath(model, module, written);
  if (node && isMachine(node)) return reads === 'state' || Object.hasOwn(drawnMachine(node).vars, reads);
  return reads === 'count' && !(node && isInstance(node));
}

/** The paths that lead nowhere, in some copy of the property. */
export function deadPathsOf(model: Model, module: Module, property: Property): WrittenPath[] {
  const site = { module, scope: defaultScope(model, module) };
  return pathsOf(property).filter((written) => {
    const paths = copiesOfPath(model, site, property, written);
    return (paths.length > 0 ? paths : [written.path]).some(
      (path) => !leadsSomewhere(model, module, { ...written, path }),
    );
  });
}
