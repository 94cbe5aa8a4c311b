// The inspector's forms for driving a run by hand, and for assertions.
import { Plus, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { setAssertions } from '../../edit/assertions';
import { EditError } from '../../edit/change';
import { clearForcings, force, forcedAt, setSeed, unforce } from '../../edit/scenario';
import { formatPackets, parseCount, parseInteger, parsePackets } from '../../edit/values';
import { joinPath, type Assertion, type Channel, type Forcing, type ModelNode } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { describePacket } from '../../packets/layout';
import { PRIMITIVES } from '../../primitives/registry';
import { ExpressionField, Section, TextField } from '../inspector/fields';
import { useMarks } from '../problems/marks';
import { goToCycle, pause, useRun } from '../run/run';
import { currentModule, edit, useDocument, type Change } from '../state/document';
import { goToItem } from '../state/navigation';
import { IconButton } from '../widgets/IconButton';

const MAX_LISTED = 100;

/** With undefined the node chooses for itself again. */
export function forceOracle(path: string, oracle: boolean | undefined): void {
  pause();
  const { cycle } = useRun.getState();
  edit((model) =>
    oracle === undefined ? unforce(model, path, cycle, 'oracle') : force(model, path, cycle, { oracle }),
  );
}

export function DriveForm({ node }: { node: ModelNode }): ReactElement | null {
  const willing = useRun((run) => run.snapshot?.oracles.get(node.name));
  const cycle = useRun((run) => run.cycle);
  const model = useDocument((state) => state.model);
  const instance = useDocument((state) => state.location.instance);
  const problem = useMarks((marks) => marks.nodes.get(node.name)?.find(({ code }) => code === 'bad-scenario'));
  if (willing === undefined || instance === undefined) return null;
  const path = joinPath(instance, node.name);
  const isSource = PRIMITIVES.get(node.kind)?.boundary === 'source';
  const { oracle, packet } = forcedAt(model, path, cycle);
  const choices = [
    [undefined, 'Its own choice'],
    [true, isSource ? 'Offer' : 'Ready'],
    [false, 'Wait'],
  ] as const;
  const setPacket =
    (text: string): Change =>
    (now) => {
      if (text.trim() === '') return unforce(now, path, cycle, 'packet');
      const packets = parsePackets(/^\s*[[{]/.test(text) ? text : `{${text}}`);
      if (packets.length !== 1) throw new EditError('Type one packet, such as {dst: 1}.');
      return force(now, path, cycle, { packet: packets[0] });
    };
  return (
    <Section title={`Drive in cycle ${grouped(cycle)}`}>
      <div className="segments" role="group" aria-label="Force the choice">
        {choices.map(([value, label]) => (
          <button key={label} aria-pressed={oracle === value} onClick={() => forceOracle(path, value)}>
            {label}
          </button>
        ))}
      </div>
      {oracle === false && (
        <p className="muted">Once {isSource ? 'offering' : 'ready'}, it stays so until a transfer.</p>
      )}
      {isSource && (
        <TextField
          key={cycle}
          label="Next packet"
          placeholder="its own; or {dst: 1}"
          problem={packet && problem}
          value={packet ? formatPackets([packet]).slice(1, -1) : ''}
          edit={setPacket}
        />
      )}
    </Section>
  );
}

function describeForcing({ oracle, packet }: Forcing): string {
  return [oracle !== undefined && (oracle ? 'willing' : 'waits'), packet && describePacket(packet)]
    .filter(Boolean)
    .join(', ');
}

export function ScenarioForm(): ReactElement {
  const { seed, forced = [] } = useDocument((state) => state.model.scenario) ?? {};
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
      {forced.length > 0 && (
        <>
          <ul className="forcings" aria-label="Forced choices">
            {forced.slice(0, MAX_LISTED).map((forcing, k) => (
              <li key={k} className="row">
                <button
                  className="list-button"
                  onClick={() => (goToCycle(forcing.cycle), goToItem('node', forcing.node))}
                >
                  <span className="muted">{grouped(forcing.cycle)}</span>
                  <span className="clip">
                    {forcing.node} {describeForcing(forcing)}
                  </span>
                </button>
                <IconButton
                  icon={X}
                  label={`Free ${forcing.node} in cycle ${forcing.cycle}`}
                  onClick={() => edit((model) => unforce(model, forcing.node, forcing.cycle))}
                />
              </li>
            ))}
          </ul>
          <button className="button" onClick={() => edit((model) => clearForcings(model))}>
            Clear {plural(forced.length, 'forced choice')}
          </button>
        </>
      )}
    </Section>
  );
}

const NEW_ASSERTIONS: Readonly<Record<string, Assertion>> = {
  'Never stalls': { maxWait: 0 },
  'Waits at most': { maxWait: 4 },
  'Carries only': { carries: 'true' },
};

export function AssertionsForm({ channel: { name, assert = [] } }: { channel: Channel }): ReactElement {
  const type = useRun((run) => run.facts?.types.get(name));
  const params = useDocument((state) => currentModule(state).params);
  const problems = useMarks((marks) => marks.channels.get(name));
  const set =
    (assertions: readonly Assertion[]): Change =>
    (model, module) =>
      setAssertions(model, module, name, assertions);
  return (
    <Section title="Assertions">
      {assert.map(({ maxWait, carries }, k) => {
        const problem = problems?.find(({ place }) => place.property === 'assert' && place.item === k);
        return (
          <div key={k} className="row top">
            {carries === undefined ? (
              <TextField
                live
                label="Longest stall, in cycles"
                problem={problem}
                value={String(maxWait ?? '')}
                edit={(text) => set(assert.with(k, { maxWait: parseCount(text) ?? 0 }))}
              />
            ) : (
              <ExpressionField
                label="Every packet has"
                problem={problem}
                value={carries}
                scope={{ inputs: [type], params: Object.keys(params ?? {}) }}
                edit={(text) => set(assert.with(k, { ...assert[k], carries: text }))}
              />
            )}
            <IconButton
              icon={X}
              label={`Remove assertion ${k + 1}`}
              onClick={() => edit(set(assert.toSpliced(k, 1)))}
            />
          </div>
        );
      })}
      <div className="actions">
        {Object.entries(NEW_ASSERTIONS).map(([label, assertion]) => (
          <button key={label} className="button small" onClick={() => edit(set([...assert, assertion]))}>
            <Plus aria-hidden /> {label}
          </button>
        ))}
      </div>
    </Section>
  );
}
