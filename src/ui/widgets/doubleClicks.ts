// A double click on a button is meant as one press. Its second click would act again, or hit whatever took the
// button's place: the next row's Remove, or the canvas under a menu.
import { useDocument } from '../state/document';

const CONTROLS = 'button, [role=menuitem], [cmdk-item]';
/** These are pressed quickly on purpose, as Step and Undo are. */
const REPEATING = '[data-repeats], .transport';

export function ignoreSecondClicks(): () => void {
  let first: { control: Element; model: unknown } | undefined;

  const hasActed = (): boolean => {
    if (!first) return false;
    const { control, model } = first;
    // An icon that leaves the document alone, such as a zoom, may be pressed as often as one likes.
    return !control.isConnected || control.matches('.button') || model !== useDocument.getState().model;
  };
  const onClick = (event: MouseEvent): void => {
    // Clicks from the keyboard or from a script have no count.
    if (event.detail === 0) return;
    if (event.detail === 1) {
      const control = event.target instanceof Element && event.target.closest(CONTROLS);
      const guarded = control && !control.closest(REPEATING);
      first = guarded ? { control, model: useDocument.getState().model } : undefined;
    } else if (hasActed()) {
      event.preventDefault();
      event.stopPropagation();
    }
  };

  const listening = new AbortController();
  for (const type of ['click', 'dblclick'] as const)
    window.addEventListener(type, onClick, { capture: true, signal: listening.signal });
  return () => listening.abort();
}
