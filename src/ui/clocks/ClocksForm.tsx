// The inspector's form for the document's clocks.
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { addClock, changeClock, removeClock, renameClock } from '../../edit/clocks';
import { parseCount } from '../../edit/values';
import type { Clock } from '../../model/model';
import { CheckField, Section, TextField } from '../fields/fields';
import { edit, useDocument } from '../state/document';
import { addAndFocus } from '../state/focus';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';

function ClockFields({ clock: { name, period, phase, dualEdge }, item }: { clock: Clock; item: number }): ReactElement {
  const problem = useRun((run) => run.problems.find(({ place }) => place.property === 'clocks' && place.item === item));
  return (
    <div role="group" aria-label={`Clock ${name}`}>
      <div className="row top">
        <TextField
          bare
          label={`Name of clock ${item + 1}`}
          value={name}
          edit={(text) => (now) => renameClock(now, name, text)}
        />
        <IconButton icon={X} label={`Remove ${name}`} onClick={() => edit((now) => removeClock(now, name))} />
      </div>
      <div className="row top">
        <TextField
          live
          label="Period"
          help="In ticks: a number, or an expression over the parameters."
          value={String(period)}
          edit={(text) => (now) => changeClock(now, name, { period: parseCount(text) ?? 1 })}
        />
        <TextField
          live
          label="Phase"
          help="The tick at which it first rises."
          value={String(phase ?? '')}
          placeholder="0"
          edit={(text) => (now) => changeClock(now, name, { phase: parseCount(text) })}
        />
      </div>
      <CheckField
        label="Both edges"
        help="The falling edge ends a cycle too."
        value={dualEdge ?? false}
        edit={(value) => (now) => changeClock(now, name, { dualEdge: value || undefined })}
      />
      {problem && <p className="message error">{problem.message}</p>}
    </div>
  );
}

export function ClocksForm(): ReactElement {
  const clocks = useDocument((state) => state.model.clocks);
  return (
    <Section title="Clocks">
      {clocks?.map((clock, k) => (
        <ClockFields key={k} clock={clock} item={k} />
      ))}
      <button className="button" onClick={({ currentTarget }) => addAndFocus(currentTarget, () => edit(addClock))}>
        <Plus aria-hidden /> Add a clock
      </button>
    </Section>
  );
}
