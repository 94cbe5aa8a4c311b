import { useMemo, useState, type FormEvent, type ReactElement } from 'react';
import { machineAt, signalsOf } from '../../edit/signals';
import { messageOf } from '../../model/errors';
import { ruleName } from '../../model/machine';
import { plural } from '../../model/names';
import { timeUnit, type TimeUnit } from '../../model/time';
import type { UntilRequest } from '../../worker/messages';
import { pathHere, useDocument } from '../state/document';
import { showDialog, useScreen } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { faultOf, startSearch } from './search';
import { stateOffers } from './stateOffers';
import { subjectChannels, subjectNodes } from './subjects';

const MAX_OFFERED = 2000;
const KINDS = {
  transfer: 'A transfer on a channel',
  stall: 'A long stall on a channel',
  full: 'A queue fills',
  holds: 'A condition on state becomes true',
  fires: 'A rule of a machine fires',
  standstill: 'Nothing moves any more',
};

/** What each condition is about. */
const SUBJECTS = {
  transfer: 'channel',
  stall: 'channel',
  full: 'queue',
  holds: undefined,
  fires: 'machine',
  standstill: undefined,
} as const;
const SUBJECT_LABELS = { channel: 'Channel', queue: 'Queue', machine: 'Machine' };

/** What was asked last, since one usually asks again. */
const last = {
  kind: 'transfer' as keyof typeof KINDS,
  channel: '',
  queue: '',
  machine: '',
  rule: '',
  condition: '',
  matching: '',
  longerThan: '0',
};

function conditionOf(form: typeof last, unit: TimeUnit): [UntilRequest['until'], string] {
  const { channel, queue, machine, condition } = form;
  const rule = form.rule === '' ? undefined : form.rule;
  const longerThan = Number(form.longerThan);
  const matching = form.matching.trim() || undefined;
  switch (form.kind) {
    case 'transfer':
      return [{ kind: 'transfer', channel, matching }, `${matching ? 'matching ' : ''}transfer on ${channel}`];
    case 'stall':
      return [{ kind: 'stall', channel, longerThan }, `stall longer than ${plural(longerThan, unit)} on ${channel}`];
    case 'full':
      return [{ kind: 'full', queue }, `filling of ${queue}`];
    case 'holds':
      return [{ kind: 'holds', condition }, `${unit} in which ${condition} becomes true`];
    case 'fires':
      return [
        { kind: 'fires', machine, rule },
        `firing of ${rule === undefined ? 'a rule' : `rule ${rule}`} in ${machine}`,
      ];
    case 'standstill':
      return [{ kind: 'standstill' }, 'standstill'];
  }
}

async function refusalOf(until: UntilRequest['until']): Promise<string | undefined> {
  const fault = until.kind === 'standstill' ? undefined : await faultOf(until);
  return fault?.inExpression && until.kind === 'transfer' ? `Of a packet with: ${fault.message}` : fault?.message;
}

export function RunUntil(): ReactElement {
  const { model } = useDocument.getState();
  const unit = timeUnit(model);
  const signals = useMemo(() => signalsOf(model), [model]);
  const names = {
    channel: signals.flatMap(({ channel }) => channel ?? []),
    queue: signals.flatMap(({ queue }) => queue ?? []),
    machine: signals.flatMap(({ machine }) => machine ?? []),
  };
  const [form, setForm] = useState(() => {
    const [channel] = subjectChannels().map(pathHere);
    const nodes = subjectNodes().map(pathHere);
    const queue = nodes.find((path) => names.queue.includes(path));
    const machine = nodes.find((path) => names.machine.includes(path));
    const known = (what: keyof typeof names): string =>
      names[what].find((name) => name === last[what]) ?? names[what][0] ?? '';
    let { kind } = last;
    if (queue) kind = 'full';
    else if (machine && kind !== 'holds') kind = 'fires';
    else if (channel ? kind !== 'stall' : kind === 'fires' && names.machine.length === 0) kind = 'transfer';
    return {
      ...last,
      kind,
      channel: channel ?? known('channel'),
      queue: queue ?? known('queue'),
      machine: machine ?? known('machine'),
    };
  });
  const [fault, setFault] = useState<string>();
  const bind = (key: keyof typeof last): { value: string; onChange(event: { target: { value: string } }): void } => ({
    value: form[key],
    onChange({ target }) {
      setFault(undefined);
      setForm({ ...form, [key]: target.value });
    },
  });
  const subject = SUBJECTS[form.kind];
  const rules = (form.kind === 'fires' && machineAt(model, form.machine)?.rules.map(ruleName)) || [];
  // The rule that was chosen for another machine may not be one of these.
  const rule = rules.includes(form.rule) ? form.rule : '';
  const kinds = Object.entries(KINDS).filter(([kind]) => kind !== 'fires' || names.machine.length > 0);
  // Of many paths, only those are offered that fit what has been typed.
  const isFew = signals.length <= MAX_OFFERED;
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    Object.assign(last, form);
    const [until, what] = conditionOf({ ...form, rule }, unit);
    const backwards = (event.nativeEvent as SubmitEvent).submitter?.dataset.backwards !== undefined;
    const { dialog } = useScreen.getState();
    const refusal = await refusalOf(until).catch(messageOf);
    // The user may have closed the form in the meantime.
    if (useScreen.getState().dialog !== dialog) return;
    if (refusal) return setFault(refusal);
    showDialog(undefined);
    startSearch(backwards && until.kind !== 'standstill' ? { event: until, direction: 'previous' } : { until }, what);
  };
  return (
    <Modal
      title="Run until"
      description={`The run goes on from this ${unit}. An assertion that fails stops it earlier.`}
    >
      <form className="form" onSubmit={submit}>
        <label>
          Condition
          <select {...bind('kind')}>
            {kinds.map(([kind, text]) => (
              <option key={kind} value={kind}>
                {text}
              </option>
            ))}
          </select>
        </label>
        {subject && (
          <label>
            {SUBJECT_LABELS[subject]}
            <input required list="paths" placeholder="its path" {...bind(subject)} />
            <datalist id="paths">
              {names[subject]
                .filter((name) => isFew || name.includes(form[subject]))
                .slice(0, MAX_OFFERED)
                .map((name) => (
                  <option key={name} value={name} />
                ))}
            </datalist>
          </label>
        )}
        {form.kind === 'transfer' && (
          <label>
            Of a packet with
            <input className="code" placeholder="any packet; or dst == 3" {...bind('matching')} />
          </label>
        )}
        {form.kind === 'holds' && (
          <label>
            Until
            <input
              required
              className="code"
              list="clauses"
              autoComplete="off"
              spellCheck={false}
              placeholder="ctl.state == 'M' && q.count > 1"
              {...bind('condition')}
            />
            <datalist id="clauses">
              {stateOffers(model, signals, form.condition).map((offer, k) => (
                <option key={k} value={offer} />
              ))}
            </datalist>
          </label>
        )}
        {form.kind === 'fires' && (
          <label>
            Rule
            <select {...bind('rule')} value={rule}>
              <option value="">Any rule</option>
              {rules.map((name, k) => (
                <option key={k}>{name}</option>
              ))}
            </select>
          </label>
        )}
        {form.kind === 'stall' && (
          <label>
            Longer than ({unit}s)
            <input type="number" required min={0} max={1e9} {...bind('longerThan')} />
          </label>
        )}
        {fault && (
          <p role="alert" className="message error">
            {fault}
          </p>
        )}
        <div className="actions">
          <button className="button primary">Run</button>
          <button className="button" data-backwards disabled={form.kind === 'standstill'}>
            Look back
          </button>
        </div>
      </form>
    </Modal>
  );
}
