import { Download, FilePlus, FolderOpen, Grid3x3, History, LayoutGrid, Save } from 'lucide-react';
import { useDocument } from '../state/document';
import { showDialog } from '../state/screen';
import { downloadDocument, save } from '../storage/save';
import type { Command } from '../widgets/command';
import { chooseAndOpen, chooseAndOpenFolder, newDocument } from './open';

export const FILE = {
  new: { label: 'New', icon: FilePlus, run: newDocument },
  open: { label: 'Open', icon: FolderOpen, keys: ['Mod+O'], inFields: true, run: chooseAndOpen },
  openFolder: { label: 'Open a folder', run: chooseAndOpenFolder },
  examples: { label: 'Examples', icon: LayoutGrid, run: () => showDialog({ kind: 'examples' }) },
  generate: { label: 'Generate a network', icon: Grid3x3, run: () => showDialog({ kind: 'generate' }) },
  regenerate: {
    label: 'Regenerate the network',
    enabled: () => useDocument.getState().model.generator !== undefined,
    run: () => showDialog({ kind: 'regenerate' }),
  },
  documents: { label: 'Documents and versions', icon: History, run: () => showDialog({ kind: 'documents' }) },
  save: { label: 'Save', icon: Save, keys: ['Mod+S'], inFields: true, run: () => save() },
  saveAs: { label: 'Save as', keys: ['Mod+Shift+S'], inFields: true, run: () => save({ anew: true }) },
  download: { label: 'Download a copy', icon: Download, run: downloadDocument },
} satisfies Record<string, Command>;
