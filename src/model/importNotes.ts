// A verdict depends on what an import assumed, so its notes stay with the document, in the description.
import type { Model } from './model';

const HEADING = 'Assumed on import:';
const BULLET = '- ';

export function withNotes(model: Model, notes: readonly string[]): Model {
  if (notes.length === 0) return model;
  const assumed = [HEADING, ...notes.map((note) => BULLET + note)].join('\n');
  return { ...model, description: [model.description, assumed].filter(Boolean).join('\n\n') };
}

export function importNotesOf({ description = '' }: Model): string[] {
  const [, list = ''] = description.split(HEADING);
  const lines = list.split('\n').filter((line) => line.startsWith(BULLET));
  return lines.map((line) => line.slice(BULLET.length));
}

/** The reverse of `withNotes`. Notes among which the user has written stay where they are. */
export function splitNotes(model: Model): { model: Model; notes: string[] } {
  const notes = importNotesOf(model);
  const [before] = (model.description ?? '').split(HEADING);
  const bare = { ...model, description: before.trimEnd() || undefined };
  return withNotes(bare, notes).description === model.description ? { model: bare, notes } : { model, notes: [] };
}
