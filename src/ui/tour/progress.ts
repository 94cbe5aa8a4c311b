import { create } from 'zustand';
import { focusCanvas } from '../state/focus';
import { PANELS, showPanel } from '../state/panels';
import { recall, remember } from '../state/preferences';

/** A tour under way belongs to its tab, and outlasts a reload. A first visit gets only the offer. */
function firstStop(): number | 'offered' | undefined {
  const underWay = recall<number>('tour', 'sessionStorage');
  if (underWay !== undefined) return underWay;
  return recall('toured') ? undefined : 'offered';
}

/** The number of the stop on show. */
export const useTour = create<{ stop?: number | 'offered' }>(() => ({ stop: firstStop() }));

export function goToStop(stop: number | undefined): void {
  remember('toured', true);
  remember('tour', stop, 'sessionStorage');
  // The tour visits them all.
  if (stop !== undefined) PANELS.forEach(showPanel);
  useTour.setState({ stop });
  // The button that had the focus is gone.
  if (stop === undefined) focusCanvas();
}
