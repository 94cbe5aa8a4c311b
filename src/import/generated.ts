// For files that hold the settings of a network, and no drawing.
import { generateWithNotes } from '../noc/generate/generate';
import type { Request } from '../noc/generate/settings';
import type { Imported } from './format';

/** Without a title it goes by its file's name. The rest is just as generated, or regenerating would find edits. */
export function generated(request: Request, notes: readonly string[]): Imported {
  const { model, notes: onInput } = generateWithNotes(request);
  return { model: { ...model, title: undefined }, notes: [...notes, ...onInput] };
}
