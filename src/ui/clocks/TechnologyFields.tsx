// The times from which a mean time between failures is worked out.
import type { ReactElement } from 'react';
import { EditError } from '../../edit/change';
import { changeTechnology } from '../../edit/clocks';
import type { Technology } from '../../model/model';
import { DEFAULT_TECHNOLOGY } from '../../performance/mtbf';
import { TextField } from '../fields/fields';
import { useDocument } from '../state/document';

const TIMES: Record<keyof Technology, readonly [label: string, help: string]> = {
  tick: ['Tick (ps)', 'The length of one tick.'],
  tau: ['τ (ps)', 'The time constant with which a flip-flop leaves metastability.'],
  window: ['Window (ps)', 'The time around an edge in which a change upsets a flip-flop.'],
  overhead: ['Overhead (ps)', 'What each stage loses of a period: clock to output, wire and setup.'],
};

function parseTime(name: string, text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const time = Number(text);
  if (Number.isFinite(time) && (time > 0 || (time === 0 && name === 'overhead'))) return time;
  throw new EditError('This must be a positive number of picoseconds.');
}

export function TechnologyFields(): ReactElement {
  const technology = useDocument((state) => state.model.technology);
  return (
    <div className="row top technology">
      {(Object.keys(TIMES) as (keyof Technology)[]).map((name) => (
        <TextField
          key={name}
          label={TIMES[name][0]}
          help={TIMES[name][1]}
          value={String(technology?.[name] ?? '')}
          placeholder={String(DEFAULT_TECHNOLOGY[name])}
          edit={(text) => (now) => changeTechnology(now, { [name]: parseTime(name, text) })}
        />
      ))}
    </div>
  );
}
