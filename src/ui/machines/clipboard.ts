// In a cell of the table, cut, copy and paste mean the cell's text, and not the machine that is selected on the canvas.
import { useEffect, useEffectEvent } from 'react';
import { cellText } from '../../edit/machines/cells';
import { machineAt, type MachineAt } from '../../edit/machines/machine';
import { setCell, type Cell } from '../../edit/machines/rules';
import { edit, useDocument } from '../state/document';

export function useCellClipboard(at: MachineAt, cell: Cell): void {
  const handle = useEffectEvent((event: ClipboardEvent) => {
    const { type, clipboardData } = event;
    if (!clipboardData || !document.activeElement?.matches('.rules [data-column]')) return;
    event.preventDefault();
    event.stopPropagation();
    const rule = machineAt(useDocument.getState().model, at).rules[cell.row];
    if (type !== 'paste') clipboardData.setData('text/plain', cellText(rule, cell.column));
    const text = type === 'paste' ? clipboardData.getData('text/plain') : '';
    if (type !== 'copy') edit((model) => setCell(model, at, cell, text));
  });
  useEffect(() => {
    const control = new AbortController();
    for (const type of ['cut', 'copy', 'paste'] as const)
      window.addEventListener(type, (event) => handle(event), { capture: true, signal: control.signal });
    return () => control.abort();
  }, []);
}
