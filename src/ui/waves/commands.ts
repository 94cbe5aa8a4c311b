import { Activity, Flag, FolderPlus, Layers, ListPlus, MoveHorizontal, ZoomIn, ZoomOut } from 'lucide-react';
import { addMarker } from '../../edit/waves';
import { addGroups, addRows, changeRows, groupsOfSelection, rowsOfSelection, selectsArray } from '../run/waveRows';
import { fitWaves, toggleAnchor, zoomWaves } from '../run/waveView';
import { edit, useDocument } from '../state/document';
import { useRun } from '../state/run';
import { showDialog, showTab } from '../state/screen';
import { selected } from '../state/selection';
import type { Command } from '../widgets/command';

function inWaves(run: () => void): () => void {
  return () => {
    showTab('waves');
    run();
  };
}

export const WAVES = {
  addSelected: {
    label: 'Show in the waves',
    icon: Activity,
    keys: ['W'],
    enabled: () =>
      selected().nodes.size + selected().channels.size > 0 && useDocument.getState().location.instance !== undefined,
    run: inWaves(() => addRows(rowsOfSelection())),
  },
  addAllCopies: {
    label: 'Show all copies in the waves',
    icon: Layers,
    enabled: () => selectsArray() && useDocument.getState().location.instance !== undefined,
    run: inWaves(() => addGroups(groupsOfSelection())),
  },
  pick: {
    label: 'Add signals',
    icon: ListPlus,
    keys: ['Shift+W'],
    run: inWaves(() => showDialog({ kind: 'signals' })),
  },
  group: {
    label: 'Add a group of signals',
    icon: FolderPlus,
    run: inWaves(() => changeRows((rows) => [...rows, { group: 'Group' }])),
  },
  clear: { label: 'Remove all signals', run: inWaves(() => changeRows(() => [])) },
  marker: {
    label: 'Add a marker',
    icon: Flag,
    keys: ['M'],
    run: inWaves(() => edit((model) => addMarker(model, useRun.getState().cycle))),
  },
  anchor: { label: 'Set or clear the second cursor', keys: ['Shift+M'], run: toggleAnchor },
  zoomOut: { label: 'Show more time', icon: ZoomOut, keys: ['['], run: inWaves(() => zoomWaves(0.5)) },
  zoomIn: { label: 'Show less time', icon: ZoomIn, keys: [']'], run: inWaves(() => zoomWaves(2)) },
  fit: { label: 'Show the whole run', icon: MoveHorizontal, keys: ['Shift+F'], run: inWaves(fitWaves) },
} satisfies Record<string, Command>;
