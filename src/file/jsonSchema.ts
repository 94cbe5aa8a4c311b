// The file's shape as a JSON Schema, for editors and other programs. The site publishes it as garland.schema.json.
import * as z from 'zod/mini';
import { FORMAT_VERSION } from '../model/model';
import { PRIMITIVES, propertiesOf } from '../primitives/registry';
import { MODEL_SHAPE, NODE_SHAPES } from './schema';

export function jsonSchema(): object {
  const kinds = new Map<unknown, string>(Array.from(NODE_SHAPES, ([kind, shape]) => [shape, kind]));
  const schema = z.toJSONSchema(MODEL_SHAPE, {
    target: 'draft-7',
    override({ zodSchema, jsonSchema: part }) {
      if (part.maximum === Number.MAX_SAFE_INTEGER) delete part.maximum;
      if (part.minimum === Number.MIN_SAFE_INTEGER) delete part.minimum;
      const kind = kinds.get(zodSchema) ?? '';
      const primitive = PRIMITIVES.get(kind);
      const { properties } = part;
      if (!primitive || !properties) return;
      part.description = primitive.help;
      for (const [name, { help, options }] of propertiesOf(kind)) {
        properties[name] = {
          description: help,
          ...(properties[name] as object),
          ...(options && { enum: [...options] }),
        };
      }
    },
  });
  return { title: `Garland model, format version ${FORMAT_VERSION}`, ...schema };
}
