// Turns clicks and selection boxes into the document's selection.
import type { EdgeChange, NodeChange } from '@xyflow/react';
import type { MouseEvent } from 'react';
import { positionOf } from '../../drawing/figure';
import { drawnName } from '../../drawing/looks';
import { contains, shifted, type Rect } from '../../drawing/plane';
import { selectionOf, sizeOf, type Selection } from '../../edit/change';
import { NOTHING_SELECTED, select, useDocument } from '../state/document';
import { useSheet } from '../state/sheet';
import { useMounted } from './mounting';

let boxing = false;

export function beginBox(): void {
  boxing = true;
}

export type Item = { kind: keyof Selection; key: string | number };

export function applySelection(changes: readonly (NodeChange | EdgeChange)[], item: (id: string) => Item): void {
  const picks = changes.filter((change) => change.type === 'select');
  if (picks.length === 0) return;
  const selection = selectionOf(useDocument.getState().selection);
  for (const { id, selected } of picks) {
    const { kind, key } = item(id);
    // A box takes the nodes in it, and not every wire that touches them.
    if (boxing && selected && kind === 'channels') continue;
    const keys = selection[kind] as Set<Item['key']>;
    if (selected) keys.add(key);
    else keys.delete(key);
  }
  select(selection);
}

export function ensureSelected({ kind, key }: Item): void {
  if (!useDocument.getState().selection[kind].has(key as never)) select(selectionOf({ [kind]: [key] }));
}

/** A plain click selects one thing alone, also out of a selection that the press has kept for a drag. */
export function selectClicked({ shiftKey, ctrlKey, metaKey }: MouseEvent, { kind, key }: Item): void {
  if (shiftKey || ctrlKey || metaKey || sizeOf(useDocument.getState().selection) <= 1) return;
  select(selectionOf({ [kind]: [key] }));
}

/** React Flow has selected what it has mounted, and this adds the rest. */
export function endBox(box: Rect): void {
  boxing = false;
  const { selection } = useDocument.getState();
  const inside = [...useSheet.getState().sheet.nodes.values()].filter(({ node, figure }) => {
    const { x, y, width, height } = shifted(figure.body, positionOf(node));
    return contains(box, [x, y]) && contains(box, [x + width, y + height]);
  });
  select(selectionOf({ ...selection, nodes: [...selection.nodes, ...inside.map(({ node }) => drawnName(node))] }));
}

/** A plain press starts a new selection, unless it grabs the one that is there. */
export function startSelection({ target }: MouseEvent): void {
  const { nodes } = useMounted.getState();
  const grabs = (target as Element).closest('.selected') !== null;
  if (!grabs && nodes.length < useSheet.getState().sheet.nodes.size) select(NOTHING_SELECTED);
}
