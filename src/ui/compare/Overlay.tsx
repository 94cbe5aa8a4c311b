import type { ReactElement } from 'react';
import { onDemand } from '../widgets/onDemand';
import { useBaseline } from './baseline';

const ChangeMarks = onDemand('The comparison', async () => (await import('./ChangeMarks')).ChangeMarks);

/** The marks of changes on the canvas, while there is a comparison. */
export function ChangesOverlay(): ReactElement | null {
  return useBaseline(({ baseline }) => baseline !== undefined) ? <ChangeMarks /> : null;
}
