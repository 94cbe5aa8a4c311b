// The changes between the baseline and the document, which follow its edits.
import { useEffect, useMemo } from 'react';
import { create } from 'zustand';
import type { Change } from '../../diff/changes';
import { diffModels } from '../../diff/diff';
import type { Model } from '../../model/model';
import { isLarge } from '../../worker/chunks';
import { useDocument } from '../state/document';
import type { Baseline } from './baseline';

export interface Comparison {
  readonly before: Model;
  /** The document when it was compared. A large one may have gone on since. */
  readonly after: Model;
  readonly changes: readonly Change[];
}

/** Comparing a large model takes a moment, so it waits for a pause in the editing. */
const PAUSE_MS = 400;

export const useComparison = create<{ comparison?: Comparison; withDrawing: boolean }>(() => ({ withDrawing: true }));

/** Keeps the comparison up to date for as long as the component is shown. */
export function useComparing({ model: before }: Baseline): void {
  const after = useDocument((state) => state.model);
  useEffect(() => {
    const compare = (): void =>
      useComparison.setState({ comparison: { before, after, changes: diffModels(before, after) } });
    const timer = setTimeout(compare, isLarge(after) ? PAUSE_MS : 0);
    return () => clearTimeout(timer);
  }, [before, after]);
  useEffect(() => () => useComparison.setState({ comparison: undefined }), [before]);
}

/** Without the changes that the user has chosen not to see. */
export function useShownComparison(): Comparison | undefined {
  const { comparison, withDrawing } = useComparison();
  return useMemo(() => {
    if (!comparison || withDrawing) return comparison;
    return { ...comparison, changes: comparison.changes.filter(({ aspect }) => aspect !== 'drawing') };
  }, [comparison, withDrawing]);
}
