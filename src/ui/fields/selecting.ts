// Selects a field's text, so that typing replaces it.

/** The expression editor loads on demand, so it is asked by an event. */
export const SELECT_TEXT = 'selecttext';

export function selectText(field: HTMLElement): void {
  if (field instanceof HTMLInputElement) field.select();
  else field.dispatchEvent(new Event(SELECT_TEXT));
}
