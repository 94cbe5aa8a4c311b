// For files that hold the settings of a network, and no drawing.
import { stemOf } from '../file/limits';
import { generateWithNotes } from '../noc/generate/generate';
import type { Request } from '../noc/generate/settings';
import type { Imported } from './format';

export function generated(path: string, request: Request, notes: readonly string[]): Imported {
  const { model, notes: onInput } = generateWithNotes(request);
  return {
    model: { ...model, title: stemOf(path) || model.title, description: `${model.title}. ${model.description}` },
    notes: [...notes, ...onInput],
  };
}
