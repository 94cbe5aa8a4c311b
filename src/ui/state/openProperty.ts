// The assertion on state or the probe whose fields the inspector shows.
import { create } from 'zustand';
import type { PropertyPlace } from '../../edit/properties/lists';
import { showPanel } from './panels';

interface OpenProperty {
  readonly place?: PropertyPlace;
  /** The part whose field is yet to get the keyboard. */
  readonly focus?: string;
  /** Its text is then only a proposal, which typing replaces. */
  readonly isNew?: boolean;
}

export const useOpenProperty = create<OpenProperty>(() => ({}));

export function openProperty(place: PropertyPlace | undefined, focus?: string, { isNew = false } = {}): void {
  if (place) showPanel('inspector');
  useOpenProperty.setState({ place, focus, isNew });
}
