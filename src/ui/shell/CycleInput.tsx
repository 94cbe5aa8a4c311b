import { useState, type KeyboardEvent, type ReactElement } from 'react';
import { grouped } from '../../model/names';
import { timeLabel } from '../../model/time';
import { RUN } from '../run/commands';
import { dismiss, notify } from '../state/notices';
import { goToCycle, MAX_CYCLE, useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { execute } from '../widgets/command';
import { matches } from '../widgets/keys';
import { parseCycle } from './parseCycle';

const ADVICE = `Type a whole number from 0 to ${grouped(MAX_CYCLE)}.`;
/** The box keeps the focus after Enter, and no number begins with one of these commands' keys. */
const STILL_WORKING = [RUN.back, RUN.step, RUN.play];

/** Shows the cycle, and goes to the one that is typed. Other text never stays in place of the cycle. */
export function CycleInput(): ReactElement {
  const cycle = useRun((run) => run.cycle);
  const runnable = useRun((run) => run.runnable);
  const unit = useTimeUnit();
  const [draft, setDraft] = useState<string>();
  const wanted = draft === undefined ? cycle : parseCycle(draft);

  const commit = (): void => {
    if (draft === undefined) return;
    setDraft(undefined);
    dismiss('cycle');
    if (wanted !== undefined) goToCycle(wanted);
    else if (draft.trim() !== '')
      notify({ key: 'cycle', tone: 'warning', text: `“${draft}” is not a ${unit}. ${ADVICE}`, life: 'brief' });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (draft === undefined) {
      const command = STILL_WORKING.find(({ keys }) => keys.some((key) => matches(event.nativeEvent, key)));
      if (!command) return;
      event.preventDefault();
      execute(command);
    } else if (event.key === 'Enter') commit();
    else if (event.key === 'Escape') {
      event.preventDefault();
      setDraft(undefined);
    }
  };

  return (
    <label className="cycle">
      {timeLabel(unit)}
      <input
        inputMode="numeric"
        value={draft ?? cycle}
        disabled={!runnable}
        aria-invalid={wanted === undefined}
        title={wanted === undefined ? ADVICE : undefined}
        data-draft={draft !== undefined || undefined}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}
