// What is open on the screen, apart from the document.
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { Point } from '../../model/model';
import { showPanel } from './panels';
import { recall, remember } from './preferences';

export type Theme = 'light' | 'dark';
export type DockTab = 'waves' | 'statistics' | 'analysis' | 'sweep' | 'rules' | 'problems';

/** One line of a dialog that picks one of many things. */
export interface Choice {
  readonly label: string;
  /** Shown after the label, and searched as well. */
  readonly hint?: string;
  /** Searched, and not shown. */
  readonly keywords?: string;
  readonly picture?: ReactNode;
  readonly aside?: ReactNode;
  choose(): void;
}

export type Dialog =
  | {
      readonly kind:
        | 'commands'
        | 'find'
        | 'shortcuts'
        | 'examples'
        | 'generate'
        | 'regenerate'
        | 'documents'
        | 'notes'
        | 'declarations'
        | 'signals'
        | 'until'
        | 'stations'
        | 'repeat'
        | 'diagram'
        | 'waves'
        | 'share';
    }
  /** Offers patterns for the wire that has just been drawn. */
  | { readonly kind: 'connect'; readonly channel: string }
  /** Shows what updating some copies of a library's modules would do. */
  | { readonly kind: 'update'; readonly library: string; readonly copies: readonly string[] }
  /** Picks a node to add, at a place and wired to a port if those are given. */
  | { readonly kind: 'add'; readonly at?: Point; readonly port?: string }
  | {
      readonly kind: 'pick';
      readonly title: string;
      readonly description: string;
      readonly choices: readonly Choice[];
    };

interface ScreenState {
  readonly theme: Theme;
  readonly minimap: boolean;
  readonly tab: DockTab;
  /** Whether the RTL shows beside the drawing. */
  readonly rtl?: boolean;
  /** Likewise the sequence chart. */
  readonly sequence?: boolean;
  /** The field that gives packets their colours and labels. */
  readonly colourBy?: string;
  readonly dialog?: Dialog;
  /** Slow work that is going on, in words. */
  readonly busy?: string;
}

export const useScreen = create<ScreenState>(() => ({
  theme: recall<Theme>('theme') ?? (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light'),
  minimap: recall<boolean>('minimap') ?? false,
  tab: 'waves',
}));

export function setPreference<Key extends 'theme' | 'minimap'>(key: Key, value: ScreenState[Key]): void {
  useScreen.setState({ [key]: value });
  remember(key, value);
}

export function showDialog(dialog: Dialog | undefined): void {
  useScreen.setState({ dialog });
}

export function showTab(tab: DockTab): void {
  useScreen.setState({ tab });
  showPanel('dock');
}

/** The work may `say` how far it has come, in place of the first words. */
export async function whileBusy<T>(first: string, work: (say: (words: string) => void) => Promise<T>): Promise<T> {
  let busy = first;
  useScreen.setState({ busy });
  const say = (words: string): void => {
    // Later work may have taken the display over.
    if (useScreen.getState().busy !== busy) return;
    busy = words;
    useScreen.setState({ busy });
  };
  try {
    return await work(say);
  } finally {
    if (useScreen.getState().busy === busy) useScreen.setState({ busy: undefined });
  }
}

function applyTheme({ theme }: ScreenState): void {
  document.documentElement.dataset.theme = theme;
}

export function startTheme(): void {
  applyTheme(useScreen.getState());
  useScreen.subscribe(applyTheme);
}
