// What the debugger's commands are about: the chosen copy of the one selected item or, of a bundle, its members.
import { findCopy } from '../../drawing/copies';
import type { Model, ModelNode } from '../../model/model';
import { PRIMITIVES } from '../../primitives/registry';
import { pathsOfCopy, type ItemKind } from '../state/copies';
import { splitPath } from '../state/location';
import { showDialog } from '../state/screen';
import { selected } from '../state/selection';

/** By their plain names in the instance on show. None unless just one item of that kind is selected. */
function subjectsOf(kind: ItemKind, names: ReadonlySet<string>): string[] {
  if (names.size !== 1) return [];
  const [drawn] = names;
  return pathsOfCopy(kind, drawn).map((path) => splitPath(path)[1]);
}

export const subjectChannels = (): string[] => subjectsOf('channel', selected().channels);
export const subjectNodes = (): string[] => subjectsOf('node', selected().nodes);

/** Whether a port or a source offers packets. A reverse member turns its port round. */
export function isSourceOf(model: Model, node: ModelNode, member?: string): boolean {
  const sends = PRIMITIVES.get(node.kind)?.boundary === 'source';
  const declared = member === undefined ? undefined : findCopy(model.bundles?.[String(node.bundle)] ?? [], member);
  return declared?.item.reverse ? !sends : sends;
}

/** Acts on the one name, and asks which if there are several. */
export function withOne(title: string, names: readonly string[], act: (name: string) => void): void {
  if (names.length === 1) return act(names[0]);
  const choices = names.map((label) => ({ label, choose: () => act(label) }));
  showDialog({ kind: 'pick', title, description: 'Choose one member of the bundle.', choices });
}
