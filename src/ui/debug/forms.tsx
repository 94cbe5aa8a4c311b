// The inspector's forms for the scenario, and for assertions.
import { Layers, Plus, X } from 'lucide-react';
import { Fragment, useMemo, useState, type ReactElement } from 'react';
import { isArray, isConditional } from '../../elaborate/repeat';
import { setAssertions } from '../../edit/assertions';
import { indicesOf } from '../../edit/ranges';
import { clearForcings, forceRange, setSeed, stretchesOf, unforce, type Stretch } from '../../edit/scenario';
import { parseCount, parseInteger } from '../../edit/values';
import type { Assertion, Channel } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { describeCycles } from '../../model/time';
import { describePacket } from '../../packets/layout';
import { ExpressionField, Section, TextField } from '../fields/fields';
import { useNames } from '../fields/names';
import { useCopyName } from '../state/copies';
import { edit, useDocument, type Change } from '../state/document';
import { useMarks } from '../state/marks';
import { goToItem } from '../state/navigation';
import { goToCycle, useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { IconButton } from '../widgets/IconButton';
import { onDemand } from '../widgets/onDemand';

const AssertionRanges = onDemand('The ranges', async () => (await import('../fields/AssertionRanges')).AssertionRanges);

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

const NEW_ASSERTIONS: Readonly<Record<string, Assertion>> = {
  'Never stalls': { maxWait: 0 },
  'Waits at most': { maxWait: 4 },
  'Carries only': { carries: 'true' },
};

export function AssertionsForm({ channel }: { channel: Channel }): ReactElement {
  const { name, assert = [] } = channel;
  const copy = useCopyName('channel', name);
  const type = useRun((run) => run.facts?.types.get(copy));
  const unit = useTimeUnit();
  const names = useNames(channel);
  const [unfolded, setUnfolded] = useState<number>();
  const problems = useMarks((marks) => marks.channels.get(name));
  const set =
    (assertions: readonly Assertion[]): Change =>
    (model, module) =>
      setAssertions(model, module, name, assertions);
  return (
    <Section title="Assertions">
      {assert.map((assertion, k) => {
        const { maxWait, carries } = assertion;
        const showsRanges = unfolded === k || isArray(assertion) || isConditional(assertion);
        const indices = indicesOf(assertion).map((label) => ({ label, detail: 'index' }));
        const problem = problems?.find(({ place }) => place.property === 'assert' && place.item === k);
        return (
          <Fragment key={k}>
            <div className="row top">
              {carries === undefined ? (
                <TextField
                  live
                  label={`Longest stall, in ${unit}s`}
                  problem={problem}
                  value={String(maxWait ?? '')}
                  edit={(text) => set(assert.with(k, { ...assertion, maxWait: parseCount(text) ?? 0 }))}
                />
              ) : (
                <ExpressionField
                  label="Every packet has"
                  problem={problem}
                  value={carries}
                  scope={{ inputs: [type], params: [...names, ...indices] }}
                  edit={(text) => set(assert.with(k, { ...assert[k], carries: text }))}
                />
              )}
              {!showsRanges && (
                <IconButton
                  icon={Layers}
                  label={`Ranges and condition of assertion ${k + 1}`}
                  onClick={() => setUnfolded(k)}
                />
              )}
              <IconButton
                icon={X}
                label={`Remove assertion ${k + 1}`}
                onClick={() => edit(set(assert.toSpliced(k, 1)))}
              />
            </div>
            {showsRanges && (
              <div onFocus={() => setUnfolded(k)}>
                <AssertionRanges {...{ channel, assertion }} set={(changed) => set(assert.with(k, changed))} />
              </div>
            )}
          </Fragment>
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
