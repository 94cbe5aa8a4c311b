// Which of the panels around the sheet are folded away.
import { create } from 'zustand';
import { recall, remember } from './preferences';

export const PANELS = ['palette', 'dock', 'inspector'] as const;
export type Panel = (typeof PANELS)[number];
type Folded = Readonly<Partial<Record<Panel, boolean>>>;

interface PanelsState {
  readonly folded: Folded;
  /** Set during a presentation, which has folds of its own and leaves the remembered ones alone. */
  readonly presenting?: Folded;
}

export const usePanels = create<PanelsState>(() => ({ folded: recall<Folded>('folded') ?? {} }));

export function isFolded(panel: Panel, { folded, presenting } = usePanels.getState()): boolean {
  return (presenting ?? folded)[panel] === true;
}

export function setFolded(panel: Panel, value: boolean): void {
  if (isFolded(panel) === value) return;
  const { folded, presenting } = usePanels.getState();
  if (presenting) return usePanels.setState({ presenting: { ...presenting, [panel]: value } });
  usePanels.setState({ folded: { ...folded, [panel]: value } });
  remember('folded', usePanels.getState().folded);
}

/** For whatever is about to show something there. */
export function showPanel(panel: Panel): void {
  setFolded(panel, false);
}

export function setPresenting(value: boolean): void {
  usePanels.setState({ presenting: value ? { palette: true, dock: true, inspector: true } : undefined });
}

export const PALETTE_SEARCH_ID = 'palette-search';
