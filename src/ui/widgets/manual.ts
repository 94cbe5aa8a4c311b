// Addresses in the manual, which the site serves beside the editor.

/** Spelled out, because the copy for offline use knows only whole file names. */
export const MANUAL_INDEX = 'manual/index.html';

/** A kind's entry is under its title. */
export function manualEntryOf({ title }: { readonly title: string }): string {
  return `manual/primitives.html#${title.toLowerCase().replaceAll(' ', '-')}`;
}
