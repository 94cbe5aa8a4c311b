// What a drag or the resting pointer adds to the drawing.
import { create } from 'zustand';
import type { Guide } from '../../drawing/snapping';
import type { Point } from '../../model/model';

export interface Pointer {
  readonly clientX: number;
  readonly clientY: number;
}

interface GestureState {
  readonly guides: readonly Guide[];
  /** A wire that has one end, while it looks for the other. */
  readonly loose?: { readonly path: readonly Point[]; readonly channel?: string };
  readonly hover?: Pointer & { readonly channel: string };
}

export const useGesture = create<GestureState>(() => ({ guides: [] }));
