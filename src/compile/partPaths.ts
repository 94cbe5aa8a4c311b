// Follows a path from a module down through its instances.
import { ExprError, type Span } from '../expr/ast';
import { suggestion } from '../model/names';
import type { Instance } from './network';

/** A path leads to something that a fault of its own has left out. */
export class ReportedElsewhere extends Error {}

/** One name of a path, with its indices worked out. */
export interface Step extends Span {
  readonly name: string;
}

export function partAt(instance: Instance, step: Step, what: string): number | Instance {
  const part = instance.parts.get(step.name);
  if (part !== undefined) return part;
  if (instance.module.nodes.some(({ name, kind }) => name === step.name && kind === 'instance'))
    throw new ReportedElsewhere();
  throw missing(instance, step, what, [...instance.parts.keys()]);
}

/** The error for a name that is none of the `known` ones. */
export function missing(instance: Instance, step: Step, what: string, known: readonly string[]): Error {
  if (!instance.expanded.isWhole) return new ReportedElsewhere();
  const { name } = step;
  const one = known.find((other) => other.startsWith(`${name}[`) || other.startsWith(`${name}:`));
  const hint = one === undefined ? suggestion(name, known) : ` Name one copy or member, such as "${one}".`;
  return new ExprError(`Module "${instance.module.name}" has no ${what} "${name}".${hint}`, step);
}
