// Where the keyboard goes after a command.
import { flushSync } from 'react-dom';
import { showPanel } from './panels';

export const CANVAS_ID = 'canvas';
export const INSPECTOR_ID = 'inspector';

export function focusCanvas(): void {
  document.getElementById(CANVAS_ID)?.focus({ preventScroll: true });
}

function onNextChange(parent: HTMLElement, act: () => void): void {
  const observer = new MutationObserver(() => {
    observer.disconnect();
    act();
  });
  observer.observe(parent, { childList: true });
}

/** Waits for the inspector to load and show the new selection's form, and for any menu to close. */
export function focusInspector(): void {
  showPanel('inspector');
  setTimeout(() => {
    const inspector = document.getElementById(INSPECTOR_ID);
    if (inspector?.querySelector(':scope > [aria-busy]')) return onNextChange(inspector, focusInspector);
    const field = inspector?.querySelector<HTMLInputElement>('input, textarea');
    field?.focus();
    field?.select();
  });
}

/** For a button that adds a row to its form. The row's first field, its name, gets the keyboard. */
export function addAndFocus(button: HTMLElement, add: () => void): void {
  const form = button.closest('.section, .declarations');
  const fields = (): HTMLInputElement[] => [...(form?.querySelectorAll('input') ?? [])];
  const before = new Set(fields());
  flushSync(add);
  const added = fields().find((field) => !before.has(field));
  added?.focus();
  added?.select();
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
