import { ChevronDown, ChevronLeft, ChevronRight, ChevronUp, Presentation, X, type LucideIcon } from 'lucide-react';
import { flushSync } from 'react-dom';
import { focusCanvas } from '../state/focus';
import {
  isFolded,
  PALETTE_SEARCH_ID,
  setFolded,
  setPresenting,
  showPanel,
  usePanels,
  type Panel,
} from '../state/panels';
import type { Command } from '../widgets/command';

function folding(panel: Panel, key: string, hide: LucideIcon, show: LucideIcon): Command {
  return {
    label: `Hide the ${panel}`,
    icon: hide,
    keys: [key],
    look: () => isFolded(panel) && { label: `Show the ${panel}`, icon: show },
    run: () => {
      const focused = document.activeElement;
      flushSync(() => setFolded(panel, !isFolded(panel)));
      // The keyboard must not stay on what has just been hidden.
      if (focused?.getClientRects().length === 0) focusCanvas();
    },
  };
}

const isPresenting = (): boolean => usePanels.getState().presenting !== undefined;

function present(value: boolean): void {
  focusCanvas();
  setPresenting(value);
}

function searchPalette(): void {
  flushSync(() => showPanel('palette'));
  // A menu or a dialog that ran this has yet to close.
  const focus = (): void => document.getElementById(PALETTE_SEARCH_ID)?.focus();
  focus();
  setTimeout(focus);
}

export const ROOM = {
  palette: folding('palette', '1', ChevronLeft, ChevronRight),
  dock: folding('dock', '2', ChevronDown, ChevronUp),
  inspector: folding('inspector', '3', ChevronRight, ChevronLeft),
  present: {
    label: 'Present',
    icon: Presentation,
    keys: ['0'],
    enabled: () => !isPresenting(),
    run: () => present(true),
  },
  stopPresenting: {
    label: 'Stop presenting',
    icon: X,
    keys: ['Escape'],
    inFields: true,
    enabled: isPresenting,
    run: () => present(false),
  },
  search: { label: 'Search the palette', keys: ['/'], run: searchPalette },
} satisfies Record<string, Command>;
