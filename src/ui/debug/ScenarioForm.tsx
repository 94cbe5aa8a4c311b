// The inspector's form for the scenario.
import { X } from 'lucide-react';
import { useMemo, type ReactElement } from 'react';
import { clearForcings, forceRange, setSeed, stretchesOf, unforce, type Stretch } from '../../edit/scenario';
import { parseInteger } from '../../edit/values';
import { grouped, plural } from '../../model/names';
import { describeCycles } from '../../model/time';
import { describePacket } from '../../packets/layout';
import { Section, TextField } from '../fields/fields';
import { edit, useDocument, type Change } from '../state/document';
import { goToItem } from '../state/navigation';
import { goToCycle } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { IconButton } from '../widgets/IconButton';

const MAX_LISTED = 100;

function describeChoice({ oracle, packet }: Stretch): string {
  if (packet) return `sends ${describePacket(packet)}`;
  return oracle ? 'is willing' : 'waits';
}

function StretchRow({ stretch }: { stretch: Stretch }): ReactElement {
  const unit = useTimeUnit();
  const { node, first, last, packet } = stretch;
  const show = (): void => {
    goToCycle(first);
    goToItem('node', node);
  };
  const free: Change = (model) =>
    packet ? unforce(model, node, first, 'packet') : forceRange(model, node, first, last, undefined);
  return (
    <li className="row">
      <button className="list-button" onClick={show}>
        <span className="muted">{first === last ? grouped(first) : `${grouped(first)}–${grouped(last)}`}</span>
        <span className="clip">
          {node} {describeChoice(stretch)}
        </span>
      </button>
      <IconButton
        icon={X}
        label={`Free ${packet ? 'the packet of ' : ''}${node} in ${describeCycles(unit, first, last)}`}
        onClick={() => edit(free)}
      />
    </li>
  );
}

export function ScenarioForm(): ReactElement {
  const { seed, forced } = useDocument((state) => state.model.scenario) ?? {};
  const stretches = useMemo(() => stretchesOf(forced ?? []), [forced]);
  return (
    <Section title="Scenario">
      <TextField
        live
        label="Seed"
        help="It decides all random choices."
        placeholder="1"
        value={String(seed ?? '')}
        edit={(text) => (model) => setSeed(model, text.trim() === '' ? undefined : parseInteger(text))}
      />
      {forced && forced.length > 0 && (
        <>
          <ul className="forcings" aria-label="Forced choices">
            {stretches.slice(0, MAX_LISTED).map((stretch, k) => (
              <StretchRow key={k} stretch={stretch} />
            ))}
            {stretches.length > MAX_LISTED && <li className="muted">{grouped(stretches.length - MAX_LISTED)} more</li>}
          </ul>
          <button className="button" onClick={() => edit((model) => clearForcings(model))}>
            Clear {plural(forced.length, 'forced choice')}
          </button>
        </>
      )}
    </Section>
  );
}
