// Typed questions about a node of a compiled network: its kind, its properties, its traits and its named registers.
import type { Cell } from '../netlist/cell';
import type { Primitive } from './definition';
import type { TraitName } from './traits';

/** A node whose properties have been read. `config` is missing if one of them has a fault. */
export interface ConfiguredNode {
  readonly primitive: Primitive;
  readonly config?: object;
}

/** The properties of a kind, as its equations get them: `ConfigOf<typeof queue>`. */
export type ConfigOf<Kind> = Kind extends Primitive<infer Config> ? Config : never;

/** The top module's `input` counts as a `source`, and its `output` as a `sink`. */
export function isKind({ primitive }: ConfiguredNode, kind: { readonly kind: string }): boolean {
  return primitive.kind === kind.kind || primitive.boundary === kind.kind;
}

/** A node's properties, if it is of that kind and they have no fault. */
export function configOf<Config>(node: ConfiguredNode, kind: Primitive<Config>): Config | undefined {
  return isKind(node, kind) ? (node.config as Config | undefined) : undefined;
}

/** The registers that a kind's equations return, if the node is of that kind. `cell` is the node's. */
export function registersOf<Config, Registers>(
  node: ConfiguredNode,
  cell: Cell,
  kind: Primitive<Config, Registers>,
): Registers | undefined {
  return isKind(node, kind) ? (cell.named as Registers | undefined) : undefined;
}

/** A trait that depends on the properties is false of a node with a faulty one. */
export function hasTrait({ primitive, config }: ConfiguredNode, name: TraitName): boolean {
  const trait = primitive.traits[name] ?? false;
  if (typeof trait === 'boolean') return trait;
  return config !== undefined && trait(config);
}
