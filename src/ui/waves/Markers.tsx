import { X } from 'lucide-react';
import { Popover } from 'radix-ui';
import type { ReactElement } from 'react';
import { changeMarker } from '../../edit/waves';
import { grouped } from '../../model/names';
import { TextField } from '../fields/fields';
import { edit, useDocument } from '../state/document';
import { goToCycle } from '../state/run';
import { CommandButton } from '../widgets/CommandButton';
import { IconButton } from '../widgets/IconButton';
import { WAVES } from './commands';

export function Markers({ button }: { button: ReactElement }): ReactElement {
  const markers = useDocument((state) => state.model.markers);
  return (
    <Popover.Root defaultOpen>
      <Popover.Trigger asChild>{button}</Popover.Trigger>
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
