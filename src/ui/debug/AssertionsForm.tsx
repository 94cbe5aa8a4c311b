// The inspector's form for a channel's assertions.
import { Layers, Plus, X } from 'lucide-react';
import { Fragment, useState, type ReactElement } from 'react';
import { isArray, isConditional } from '../../elaborate/repeat';
import { setAssertions } from '../../edit/assertions';
import { indicesOf } from '../../edit/ranges';
import { parseCount } from '../../edit/values';
import type { Assertion, Channel } from '../../model/model';
import { ExpressionField, Section, TextField } from '../fields/fields';
import { useNames } from '../fields/names';
import { useCopyName } from '../state/copies';
import { edit, type Change } from '../state/document';
import { useMarks } from '../state/marks';
import { useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { IconButton } from '../widgets/IconButton';
import { onDemand } from '../widgets/onDemand';

const AssertionRanges = onDemand('The ranges', async () => (await import('../fields/AssertionRanges')).AssertionRanges);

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
