import { create } from 'zustand';
import { focusCanvas } from '../state/focus';
import { recall, remember } from '../state/preferences';

/** The number of the stop on show. A first visit gets only the offer. */
export const useTour = create<{ stop?: number | 'offered' }>(() => ({
  stop: recall('toured') ? undefined : 'offered',
}));

export function goToStop(stop: number | undefined): void {
  remember('toured', true);
  useTour.setState({ stop });
  // The button that had the focus is gone.
  if (stop === undefined) focusCanvas();
}
