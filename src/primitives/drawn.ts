// Typed questions about a node as it is drawn, before its properties are read. `nodes.ts` has those for a compiled one.
import type { Count, ModelNode } from '../model/model';
import type { Primitive } from './definition';
import { PRIMITIVES } from './registry';
import type { KindTraitName } from './traits';

/** How a value is written in a file. A number may be a formula. */
type Written<Value> = [Value] extends [number] ? Count : [Value] extends [string | boolean] ? Value : unknown;

/** The properties that a node states. Only their JSON types have been checked, so a choice may still be misspelt. */
export type DrawnProperties<Config> = { readonly [Name in keyof Config]?: Written<Config[Name]> };

/** A drawn `input` is no `source` here, as that depends on where its module is used. */
export function isDrawn(node: Pick<ModelNode, 'kind'>, kind: { readonly kind: string }): boolean {
  return node.kind === kind.kind;
}

/** The properties that a node states, if it is of that kind: `drawnAs(node, queue)?.size`. */
export function drawnAs<Config>(node: ModelNode, kind: Primitive<Config>): DrawnProperties<Config> | undefined {
  return isDrawn(node, kind) ? (node as DrawnProperties<Config>) : undefined;
}

/** For the traits that do not depend on properties. An instance has none. */
export function drawnHasTrait({ kind }: Pick<ModelNode, 'kind'>, name: KindTraitName): boolean {
  return PRIMITIVES.get(kind)?.traits[name] ?? false;
}
