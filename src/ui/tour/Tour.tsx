import { Compass, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../widgets/IconButton';
import { onDemand } from '../widgets/onDemand';
import { goToStop, useTour } from './progress';

const StopCard = onDemand('The tour', async () => (await import('./StopCard')).StopCard);

/** It sits in the inspector, where it covers nothing. */
export function Tour(): ReactElement | null {
  const stop = useTour((tour) => tour.stop);
  if (stop === undefined) return null;
  if (stop !== 'offered') return <StopCard index={stop} />;
  return (
    <div className="row">
      <button className="button" onClick={() => goToStop(0)}>
        <Compass aria-hidden /> Take a two-minute tour
      </button>
      <IconButton icon={X} label="No tour" onClick={() => goToStop(undefined)} />
    </div>
  );
}
