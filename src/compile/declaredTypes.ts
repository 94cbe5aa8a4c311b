// Works out the model's declared types.
import type { Params } from '../expr/bind';
import type { Model, ModelNode } from '../model/model';
import { suggestion } from '../model/names';
import { boundType, type BoundType } from '../packets/declared';
import { bindField } from '../primitives/fieldForms';
import { PropertyError } from '../primitives/properties';

export interface BoundTypes {
  /** Those without a fault, by name. */
  readonly types: ReadonlyMap<string, BoundType>;
  /** Each one's property is `types.NAME`, and its item is the field's position. */
  readonly faults: readonly PropertyError[];
}

export function bindTypes(model: Model, constants: Params): BoundTypes {
  const types = new Map<string, BoundType>();
  const faults: PropertyError[] = [];
  for (const [name, declared] of Object.entries(model.types ?? {})) {
    const entries = Object.entries(declared);
    const fields = entries.flatMap(([field, form], item) => {
      try {
        return [bindField(field, form, constants)];
      } catch (error) {
        if (!(error instanceof PropertyError)) throw error;
        const origin = { property: `types.${name}`, item, span: error.origin.span };
        faults.push(new PropertyError(`In the field "${field}": ${error.message}`, origin));
        return [];
      }
    });
    if (fields.length === entries.length) types.set(name, boundType(name, fields));
  }
  return { types, faults };
}

/** The name of the type that a source or a port states. */
export function statedType({ kind, type }: ModelNode): string | undefined {
  const canState = kind === 'source' || kind === 'input' || kind === 'output';
  return canState && typeof type === 'string' && type !== '' ? type : undefined;
}

export function unknownTypeMessage({ types = {} }: Model, name: string): string {
  return `There is no type "${name}".${suggestion(name, Object.keys(types))}`;
}
