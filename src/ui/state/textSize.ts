// The least size of text on the sheet, which follows the zoom in steps.
import { create } from 'zustand';
import { leastSizeAt } from '../../drawing/detail/size';
import { useCamera } from './camera';

const leastNow = (): number => leastSizeAt(useCamera.getState().viewport.zoom);

/** In the sheet's units. It is a store of its own, so that a pan wakes none of its many listeners. */
export const useLeastSize = create<number>(leastNow);

useCamera.subscribe(() => useLeastSize.setState(leastNow(), true));
