// The commands of the Edit and Select menus.
import { ClipboardPaste, Copy, CopyPlus, Redo2, Scissors, Trash2, Undo2 } from 'lucide-react';
import { everythingIn, selectionOf } from '../../edit/change';
import { dissolve } from '../../edit/channels';
import { removeItems } from '../../edit/nodes';
import { currentModule, edit, NOTHING_SELECTED, redo, select, undo, useDocument } from '../state/document';
import { focusInspector } from '../state/focus';
import { revealSelection } from '../state/navigation';
import { hasNodes, hasSelection, selected } from '../state/selection';
import type { Command } from '../widgets/command';
import { canCopy, copyFromMenu, duplicate, pasteFromMenu } from './clipboard';

const KINDS = ['nodes', 'channels', 'notes', 'frames'] as const;
type Item = { kind: (typeof KINDS)[number]; key: string | number };

/** Goes through everything in the module, in the order of the file. */
function selectNext(direction: 1 | -1, extend: boolean): void {
  const { nodes, channels, notes = [], frames = [] } = currentModule();
  const keys = {
    nodes: nodes.map(({ name }) => name),
    channels: channels.map(({ name }) => name),
    notes: [...notes.keys()],
    frames: [...frames.keys()],
  };
  const items = ([] as Item[]).concat(...KINDS.map((kind) => keys[kind].map((key) => ({ kind, key }))));
  if (items.length === 0) return;
  const isChosen = ({ kind, key }: Item): boolean => selected()[kind].has(key as never);
  const from = direction > 0 ? items.findLastIndex(isChosen) : Math.max(0, items.findIndex(isChosen));
  const { kind, key } = items[(from + direction + items.length) % items.length];
  const kept = extend ? selected() : NOTHING_SELECTED;
  select(selectionOf({ ...kept, [kind]: [...kept[kind], key] }));
  revealSelection();
}

export const EDIT = {
  undo: {
    label: 'Undo',
    icon: Undo2,
    keys: ['Mod+Z'],
    repeats: true,
    inFields: true,
    enabled: () => useDocument.getState().history.past.length > 0,
    run: undo,
  },
  redo: {
    label: 'Redo',
    icon: Redo2,
    keys: ['Mod+Shift+Z', 'Mod+Y'],
    repeats: true,
    inFields: true,
    enabled: () => useDocument.getState().history.future.length > 0,
    run: redo,
  },
  cut: { label: 'Cut', icon: Scissors, keys: ['Mod+X'], native: true, enabled: canCopy, run: () => copyFromMenu(true) },
  copy: { label: 'Copy', icon: Copy, keys: ['Mod+C'], native: true, enabled: canCopy, run: () => copyFromMenu(false) },
  paste: { label: 'Paste', icon: ClipboardPaste, keys: ['Mod+V'], native: true, run: pasteFromMenu },
  duplicate: { label: 'Duplicate', icon: CopyPlus, keys: ['Mod+D'], enabled: canCopy, run: duplicate },
  delete: {
    label: 'Delete',
    icon: Trash2,
    keys: ['Delete', 'Backspace'],
    enabled: hasSelection,
    run: () =>
      edit((model, module, selection) => ({
        model: removeItems(model, module, selection),
        selection: NOTHING_SELECTED,
      })),
  },
  dissolve: {
    label: 'Dissolve, and keep the wire',
    keys: ['Shift+Delete', 'Shift+Backspace'],
    enabled: hasNodes(),
    run: () =>
      edit((model, module, { nodes }) => [...nodes].reduce((result, name) => dissolve(result, module, name), model)),
  },
  properties: { label: 'Rename or edit properties', keys: ['F2', 'Enter'], enabled: hasSelection, run: focusInspector },
} satisfies Record<string, Command>;

export const SELECT = {
  all: { label: 'Select all', keys: ['Mod+A'], run: () => select(everythingIn(currentModule())) },
  none: { label: 'Select nothing', keys: ['Escape'], enabled: hasSelection, run: () => select(NOTHING_SELECTED) },
  next: { label: 'Select the next item', keys: ['J'], run: () => selectNext(1, false) },
  previous: { label: 'Select the previous item', keys: ['K'], run: () => selectNext(-1, false) },
  addNext: { label: 'Also select the next item', keys: ['Shift+J'], run: () => selectNext(1, true) },
  addPrevious: { label: 'Also select the previous item', keys: ['Shift+K'], run: () => selectNext(-1, true) },
} satisfies Record<string, Command>;
