// The inspector's part in clocks.
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { EditError } from '../../edit/change';
import {
  addClock,
  changeClock,
  changeTechnology,
  insertSynchroniser,
  removeClock,
  renameClock,
} from '../../edit/clocks';
import { withNode } from '../../edit/nodes';
import { parseCount } from '../../edit/values';
import type { Clock, ModelNode, Technology } from '../../model/model';
import { DEFAULT_TECHNOLOGY } from '../../performance/mtbf';
import { drawnHasTrait } from '../../primitives/drawn';
import { isPortNode } from '../../primitives/registry';
import { CheckField, Section, SelectField, TextField } from '../fields/fields';
import { edit, useDocument } from '../state/document';
import { addAndFocus } from '../state/focus';
import { useMarks } from '../state/marks';
import { goToPlace } from '../state/navigation';
import { useRun } from '../state/run';
import { IconButton } from '../widgets/IconButton';
import { clockAround } from './Islands';

const TIMES: Record<keyof Technology, readonly [label: string, help: string]> = {
  tick: ['Tick (ps)', 'The length of one tick.'],
  tau: ['τ (ps)', 'The time constant with which a flip-flop leaves metastability.'],
  window: ['Window (ps)', 'The time around an edge in which a change upsets a flip-flop.'],
  overhead: ['Overhead (ps)', 'What each stage loses of a period: clock to output, wire and setup.'],
};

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

/** A synchroniser takes its clocks from its neighbours, and an inner module's ports are plain wires. */
export function ClockField({ nodes }: { nodes: readonly ModelNode[] }): ReactElement | null {
  const model = useDocument((state) => state.model);
  const { module, instance } = useDocument((state) => state.location);
  const problems = useMarks((marks) => marks.nodes.get(nodes[0].name));
  const timed = nodes.filter(
    (node) => !drawnHasTrait(node, 'crossesClocks') && (module === model.top || !isPortNode(node)),
  );
  if (timed.length === 0 || (!model.clocks && timed.every(({ clock }) => clock === undefined))) return null;
  // No name has a dot, so these two stand for no clock of its own and for several.
  const inherited = '.';
  const mixed = '';
  const around = clockAround(model, instance);
  return (
    <SelectField
      label="Clock"
      value={timed.every(({ clock }) => clock === timed[0].clock) ? (timed[0].clock ?? inherited) : mixed}
      placeholder="mixed"
      problem={problems?.find(({ place }) => place.property === 'clock')}
      options={[
        [inherited, around ? `inherited (${around})` : 'none'],
        ...(model.clocks ?? []).map(({ name }) => name),
      ]}
      edit={(to) => (now) =>
        timed.reduce(
          (result, { name }) => withNode(result, module, name, () => ({ clock: to === inherited ? undefined : to })),
          now,
        )
      }
    />
  );
}

/** The remedy for a channel that crosses between clocks. */
export function InsertSynchroniser({ problem: { code, place } }: { problem: Problem }): ReactElement | null {
  const { channel } = place;
  if (code !== 'clock-crossing' || channel === undefined) return null;
  const insert = (): void => {
    goToPlace(place);
    edit((model) => insertSynchroniser(model, place.module, channel));
  };
  return (
    <button className="button remedy" onClick={insert}>
      Insert a synchroniser
    </button>
  );
}
