import { Flag, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { plural } from '../../model/names';
import { timeUnit } from '../../model/time';
import { DEBUG } from '../debug/commands';
import { toggleAnchor, useWaveView } from '../run/waveView';
import { useDocument } from '../state/document';
import { useRun } from '../state/run';
import { CommandButton } from '../widgets/CommandButton';
import { IconButton } from '../widgets/IconButton';
import { onDemand } from '../widgets/onDemand';
import { PopupButton } from '../widgets/PopupButton';
import { WAVES } from './commands';

const Markers = onDemand('The markers', async () => (await import('./Markers')).Markers);

function Distance(): ReactElement | null {
  const anchor = useWaveView((view) => view.anchor);
  const cycles = useRun((run) => (anchor === undefined ? undefined : Math.abs(run.cycle - anchor)));
  const unit = useDocument(({ model }) => timeUnit(model));
  if (cycles === undefined) return null;
  return (
    <span className="row distance">
      {plural(cycles, unit)} apart
      <IconButton icon={X} label="Clear the second cursor" onClick={toggleAnchor} />
    </span>
  );
}

export function WaveTools(): ReactElement {
  return (
    <>
      <Distance />
      <CommandButton command={DEBUG.previousChange} />
      <CommandButton command={DEBUG.nextChange} />
      <PopupButton popup={Markers} icon={Flag} label="Markers" aria-haspopup="dialog" />
      <CommandButton command={WAVES.group} />
      <CommandButton command={WAVES.zoomOut} />
      <CommandButton command={WAVES.zoomIn} />
      <CommandButton command={WAVES.fit} />
    </>
  );
}
