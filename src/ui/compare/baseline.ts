// What the document is being compared with, if anything.
import { create } from 'zustand';
import type { Model } from '../../model/model';
import { useDocument } from '../state/document';

export interface Baseline {
  /** Follows "Since", as a file's name does. */
  readonly label: string;
  readonly model: Model;
}

export const useBaseline = create<{ baseline?: Baseline }>(() => ({}));

export function stopComparing(): void {
  useBaseline.setState({ baseline: undefined });
}

export function stopComparingOnOpening(): void {
  useDocument.subscribe((now, before) => {
    if (now.origin !== before.origin) stopComparing();
  });
}
