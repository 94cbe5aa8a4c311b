// For files that hold the settings of a network, and no drawing.
import { generateWithNotes } from '../noc/generate/generate';
import type { Request } from '../noc/generate/settings';
import type { Imported } from './format';

/** The model is just what the generator makes, title and all: regenerating would take any difference for an edit. */
export function generated(request: Request, notes: readonly string[]): Imported {
  const { model, notes: onInput } = generateWithNotes(request);
  return { model, notes: [...notes, ...onInput] };
}
