// Where a declaration is used, for lists and for the reason why it cannot be deleted.
import { unmarked } from '../../elaborate/twins';
import { describeProperty, type Property } from '../../elaborate/writtenPaths';
import { drawnMachine, isMachine, type DrawnMachine } from '../../model/machine';
import type { Model } from '../../model/model';
import { plural } from '../../model/names';
import { EditError } from '../change';

/** A drawn item, or with neither `node` nor `channel` something outside the drawing. */
export interface Use {
  /** As in `"q" in "router"` or `the type "flit"`. */
  readonly label: string;
  readonly module?: string;
  readonly node?: string;
  readonly channel?: string;
}

/** An edit's result, with what the user should be told of it. */
export interface Remarked {
  readonly model: Model;
  readonly remarks: readonly string[];
}

const MAX_NAMED = 4;

export const EXPECTATION: Use = { label: 'an expectation' };

export function nodeUse(module: string, node: string): Use {
  return { label: `"${unmarked(node)}" in "${module}"`, module, node };
}

export function channelUse(module: string, channel: string): Use {
  return { label: `the channel "${unmarked(channel)}" in "${module}"`, module, channel };
}

export function propertyUse(module: string, property: Property): Use {
  return { label: `${describeProperty(property)} in "${module}"`, module };
}

/** The model's machines, each with where it is. */
export function machinesOf({ modules }: Model): (DrawnMachine & { readonly use: Use })[] {
  return modules.flatMap((module) =>
    module.nodes.filter(isMachine).map((node) => ({ ...drawnMachine(node), use: nodeUse(module.name, node.name) })),
  );
}

export function distinctUses(uses: readonly Use[]): Use[] {
  return [...new Map(uses.map((use) => [use.label, use])).values()];
}

/** As in `"q" in "main", the type "flit" and 3 others`. */
export function describeUses(uses: readonly Use[]): string {
  const labels = distinctUses(uses).map(({ label }) => label);
  const named = labels.slice(0, MAX_NAMED);
  if (labels.length > MAX_NAMED) named.push(plural(labels.length - MAX_NAMED, 'other'));
  const last = named.pop() ?? '';
  return named.length === 0 ? last : `${named.join(', ')} and ${last}`;
}

export function refuseIfUsed(name: string, uses: readonly Use[]): void {
  if (uses.length > 0) throw new EditError(`"${name}" is still used by ${describeUses(uses)}.`);
}
