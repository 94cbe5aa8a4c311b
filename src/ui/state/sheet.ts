// The drawing of the module on show, which follows the document.
import { create } from 'zustand';
import { drawSheet, type Sheet } from '../../drawing/sheet';
import { moduleNamed } from '../../edit/change';
import type { Module } from '../../model/model';
import { useDocument, type DocumentState } from './document';

/** Up to here each edit routes all wires afresh, so that the drawing depends on the file alone. Above, it takes too long. */
const MAX_WIRES_ROUTED_AFRESH = 150;

interface SheetState {
  readonly module: Module;
  readonly sheet: Sheet;
}

function draw({ model, preview, location }: DocumentState, previous?: Sheet): SheetState {
  const module = moduleNamed(preview ?? model, location.module);
  const reuse = preview || module.channels.length > MAX_WIRES_ROUTED_AFRESH;
  return { module, sheet: drawSheet(preview ?? model, module, reuse ? previous : undefined) };
}

export const useSheet = create<SheetState>(() => draw(useDocument.getState()));

useDocument.subscribe((now, before) => {
  const sameModule = now.origin === before.origin && now.location.module === before.location.module;
  if (sameModule && (now.preview ?? now.model).modules === (before.preview ?? before.model).modules) return;
  useSheet.setState(draw(now, sameModule ? useSheet.getState().sheet : undefined));
});
