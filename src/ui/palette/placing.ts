// How a button of the palette puts its part on the sheet.
import type { ComponentProps } from 'react';
import { addPart, PART_TYPE, type Part } from '../canvas/adding';
import { focusCanvas } from '../state/focus';

export function draggable(part: Part): ComponentProps<'button'> {
  return { draggable: true, onDragStart: ({ dataTransfer }) => dataTransfer.setData(PART_TYPE, JSON.stringify(part)) };
}

/** The keyboard goes with the new node, so that Enter edits it and does not place another. */
export function placing(part: Part): () => void {
  return () => {
    addPart(part);
    focusCanvas();
  };
}

export function placeable(part: Part): ComponentProps<'button'> {
  return { onClick: placing(part), ...draggable(part) };
}
