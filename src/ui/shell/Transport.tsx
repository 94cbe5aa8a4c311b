import type { ReactElement } from 'react';
import { grouped } from '../../model/names';
import { DEBUG } from '../debug/commands';
import { RUN } from '../run/commands';
import { SPEEDS, useRun } from '../state/run';
import { CommandButton } from '../widgets/CommandButton';
import { CycleInput } from './CycleInput';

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
