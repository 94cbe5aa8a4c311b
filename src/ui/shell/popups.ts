import { useSyncExternalStore } from 'react';

const POPUPS = '.menu, .modal, .overlay, .notice, .floating, .cm-tooltip';

let overPopup = false;

function subscribe(listener: () => void): () => void {
  const onPointerOver = ({ target, buttons, pointerType }: PointerEvent): void => {
    const dragging = buttons !== 0 && pointerType === 'mouse';
    if (dragging) return;
    overPopup = target instanceof Element && target.closest(POPUPS) !== null;
    listener();
  };
  window.addEventListener('pointerover', onPointerOver, true);
  return () => window.removeEventListener('pointerover', onPointerOver, true);
}

/** Whether the pointer is on something that lies over the panels. A divider takes presses near it, even from those. */
export function usePointerOverPopup(): boolean {
  return useSyncExternalStore(subscribe, () => overPopup);
}
