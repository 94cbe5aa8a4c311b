import { useState, type ReactElement } from 'react';
import { grouped } from '../../model/names';
import { DEBUG } from '../commands/debug';
import { RUN } from '../commands/run';
import { CommandButton } from '../widgets/CommandButton';
import { goToCycle, MAX_CYCLE, SPEEDS, useRun } from './run';

function parseCycle(text: string): number | undefined {
  const digits = text.replace(/[\s,_]/g, '');
  return /^\d+(e\d+)?$/i.test(digits) && Number(digits) <= MAX_CYCLE ? Number(digits) : undefined;
}

function CycleInput(): ReactElement {
  const cycle = useRun((run) => run.cycle);
  const [draft, setDraft] = useState<string>();
  const wanted = draft === undefined ? cycle : parseCycle(draft);
  const commit = (): void => {
    if (draft === undefined || wanted === undefined) return;
    goToCycle(wanted);
    setDraft(undefined);
  };
  return (
    <label className="cycle">
      Cycle
      <input
        inputMode="numeric"
        value={draft ?? cycle}
        aria-invalid={wanted === undefined}
        title={wanted === undefined ? `Type a whole number up to ${grouped(MAX_CYCLE)}.` : undefined}
        data-draft={draft !== undefined || undefined}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => setDraft(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
      />
    </label>
  );
}

export function Transport(): ReactElement {
  const speed = useRun((run) => run.speed);
  return (
    <div className="transport" role="group" aria-label="Simulation">
      <CommandButton command={RUN.reset} />
      <CommandButton command={RUN.back} />
      <CommandButton command={RUN.step} showLabel />
      <CommandButton command={RUN.play} />
      <CommandButton command={DEBUG.until} />
      <select
        aria-label="Speed"
        value={speed}
        onChange={({ target }) => useRun.setState({ speed: Number(target.value) })}
      >
        {SPEEDS.map((option) => (
          <option key={option} value={option}>
            {option === Infinity ? 'Full speed' : `${grouped(option)} / s`}
          </option>
        ))}
      </select>
      <CycleInput />
    </div>
  );
}
