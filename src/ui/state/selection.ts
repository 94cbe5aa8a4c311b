// What is selected, for the commands that act on it.
import { sizeOf, type Selection } from '../../edit/change';
import { useDocument } from './document';

export const selected = (): Selection => useDocument.getState().selection;
export const hasSelection = (): boolean => sizeOf(selected()) > 0;
export const hasNodes =
  (least = 1) =>
  (): boolean =>
    selected().nodes.size >= least;
