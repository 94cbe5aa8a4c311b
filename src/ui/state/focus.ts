// Where the keyboard goes after a command.
export const CANVAS_ID = 'canvas';
export const INSPECTOR_ID = 'inspector';

export function focusCanvas(): void {
  document.getElementById(CANVAS_ID)?.focus({ preventScroll: true });
}

/** Waits for the inspector to show the new selection, and for any menu to close. */
export function focusInspector(): void {
  setTimeout(() => {
    const field = document.querySelector<HTMLInputElement>(`#${INSPECTOR_ID} :is(input, textarea)`);
    field?.focus();
    field?.select();
  });
}

/** For a closing menu or dialog: the canvas gets the keyboard, unless the command has put it somewhere. */
export function restoreFocus(event: Event): void {
  event.preventDefault();
  if (document.activeElement === document.body) focusCanvas();
}

export function isTextField(target: EventTarget | null): target is HTMLElement {
  return (
    target instanceof HTMLElement &&
    target.closest('input:not([type=checkbox], [type=range]), textarea, .cm-editor') !== null
  );
}
