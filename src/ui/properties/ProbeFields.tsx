// The fields that only a probe has.
import { ArrowUpDown } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { wholeBundleOf } from '../../drawing/shown';
import { mapWrittenPaths } from '../../elaborate/writtenPaths';
import { stepsOf } from '../../edit/properties/following';
import { likelyKey } from '../../edit/properties/proposal';
import { copiesOfPath } from '../../edit/properties/targets';
import { parseCount } from '../../edit/values';
import type { Probe } from '../../model/model';
import { CountField, ExpressionField, SelectField, type Scope } from '../fields/fields';
import type { Offer } from '../fields/completion';
import { siteOnShow } from '../state/copies';
import { currentModule, edit, useDocument, type Change } from '../state/document';
import { useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { channelOffersAfter, checkOffersAfter } from './completion';

interface Props {
  readonly probe: Probe;
  readonly names: readonly Offer[];
  problemAt(part: string): Problem | undefined;
  set(changes: Partial<Probe>): Change;
}

const SIDES = ['start', 'end'] as const;
const OTHER_SIDE = new Map([
  ['start', 'end'],
  ['end', 'start'],
]);

/** Each condition stays with its channel, and the check goes on reading the same packets. */
function swapped({ start, end, startWhen, endWhen, check }: Probe): Partial<Probe> {
  // A check's `start.id` is written like a path.
  const turned = mapWrittenPaths({ name: '', always: check ?? '' }, (written) => ({
    ...written,
    path: OTHER_SIDE.get(written.path) ?? written.path,
  }));
  return { start: end, end: start, startWhen: endWhen, endWhen: startWhen, check: check && turned.always };
}

function ChannelField({ side, probe, names, problemAt, set }: Props & { side: (typeof SIDES)[number] }): ReactElement {
  const model = useDocument((state) => state.model);
  const module = useDocument(currentModule);
  const path = probe[side];
  const label = side === 'start' ? 'Start' : 'End';
  const last = stepsOf(model, module, { path }).at(-1);
  const members = last?.module && wholeBundleOf(model, last.module, 'channel', last.name);
  const [, wire = path, member = ''] = (last?.member !== undefined && /^(.*):([\p{L}_].*)$/u.exec(path)) || [];
  const scope = {
    inputs: [],
    params: names,
    offers: (before: string) => channelOffersAfter(model, module, before, names),
  };
  return (
    <div className="row top" data-part={side}>
      <ExpressionField
        label={label}
        help={`A transfer on this channel ${side === 'start' ? 'opens' : 'closes'} a transaction.`}
        placeholder="a channel's path"
        value={path}
        scope={scope}
        problem={problemAt(side)}
        edit={(text) => set({ [side]: text.trim() })}
      />
      {members && (
        <SelectField
          label={`${label} member`}
          value={member}
          options={members.map(({ name }) => name)}
          edit={(name) => set({ [side]: `${wire}:${name}` })}
        />
      )}
    </div>
  );
}

export function ProbeFields(props: Props): ReactElement {
  const { probe, names, problemAt, set } = props;
  const model = useDocument((state) => state.model);
  const types = useRun((run) => run.facts?.types);
  const unit = useTimeUnit();
  const [start, end] = SIDES.map((side) =>
    types?.get(copiesOfPath(model, siteOnShow(), probe, { path: probe[side] })[0]),
  );
  const suggestedKey = probe.key === undefined ? likelyKey(start, end) : undefined;
  const checkScope = {
    inputs: [],
    params: names,
    offers: (before: string) => checkOffersAfter(before, { start, end }, names),
  };

  const formula = (
    part: 'startWhen' | 'endWhen' | 'key' | 'check',
    label: string,
    placeholder: string,
    scope: Scope,
  ): ReactElement => (
    <div data-part={part}>
      <ExpressionField
        {...{ label, placeholder, scope }}
        value={probe[part] ?? ''}
        problem={problemAt(part)}
        edit={(text) => set({ [part]: text.trim() === '' ? undefined : text })}
      />
    </div>
  );
  const count = (part: 'max' | 'within', label: string, placeholder: string): ReactElement => (
    <div data-part={part}>
      <CountField
        {...{ label, placeholder, names }}
        value={String(probe[part] ?? '')}
        problem={problemAt(part)}
        edit={(text) => set({ [part]: parseCount(text) })}
      />
    </div>
  );
  return (
    <>
      <ChannelField side="start" {...props} />
      <ChannelField side="end" {...props} />
      <div className="actions">
        <button className="button small" onClick={() => edit(set(swapped(probe)))}>
          <ArrowUpDown aria-hidden /> Swap start and end
        </button>
      </div>
      {formula('startWhen', 'Starts when', 'any transfer', { inputs: [start], params: names })}
      {formula('endWhen', 'Ends when', 'any transfer', { inputs: [end], params: names })}
      {formula('key', 'Key', 'none: they end in order', { inputs: [start ?? end], params: names })}
      {suggestedKey && (
        <div className="actions">
          <button className="button small" onClick={() => edit(set({ key: suggestedKey }))}>
            Match by {suggestedKey}
          </button>
        </div>
      )}
      {formula('check', 'Check', 'start.addr == end.addr', checkScope)}
      <div className="pair">
        {count('max', 'Most open', '65,536')}
        {count('within', `Within, in ${unit}s`, 'no limit')}
      </div>
    </>
  );
}
