import { Flag, X } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement } from 'react';
import { changeMarker } from '../../edit/waves';
import { grouped, plural } from '../../model/names';
import { DEBUG } from '../commands/debug';
import { WAVES } from '../commands/waves';
import { TextField } from '../inspector/fields';
import { goToCycle, useRun } from '../run/run';
import { edit, useDocument } from '../state/document';
import { CommandButton } from '../widgets/CommandButton';
import { IconButton } from '../widgets/IconButton';
import { toggleAnchor, useWaveView } from './view';

function Distance(): ReactElement | null {
  const anchor = useWaveView((view) => view.anchor);
  const cycles = useRun((run) => (anchor === undefined ? undefined : Math.abs(run.cycle - anchor)));
  if (cycles === undefined) return null;
  return (
    <span className="row distance">
      {plural(cycles, 'cycle')} apart
      <IconButton icon={X} label="Clear the second cursor" onClick={toggleAnchor} />
    </span>
  );
}

function Markers(): ReactElement {
  const markers = useDocument((state) => state.model.markers);
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <IconButton icon={Flag} label="Markers" />
      </Popover.Trigger>
      <Popover.Content className="menu popover" aria-label="Markers" side="top" collisionPadding={8}>
        {markers?.map(({ label, cycle }, k) => (
          <div key={k} className="row">
            <TextField
              bare
              live
              label={`Name of marker ${k + 1}`}
              value={label}
              edit={(text) => (model) => changeMarker(model, k, { label: text })}
            />
            <button className="button" onClick={() => goToCycle(cycle)}>
              Go to {grouped(cycle)}
            </button>
            <IconButton icon={X} label={`Remove ${label}`} onClick={() => edit((model) => changeMarker(model, k))} />
          </div>
        ))}
        <CommandButton command={WAVES.marker} showLabel />
      </Popover.Content>
    </Popover.Root>
  );
}

export function WaveTools(): ReactElement {
  return (
    <>
      <Distance />
      <CommandButton command={DEBUG.previousChange} />
      <CommandButton command={DEBUG.nextChange} />
      <Markers />
      <CommandButton command={WAVES.group} />
      <CommandButton command={WAVES.zoomOut} />
      <CommandButton command={WAVES.zoomIn} />
      <CommandButton command={WAVES.fit} />
    </>
  );
}
