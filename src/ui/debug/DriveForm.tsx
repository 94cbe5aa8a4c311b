// The inspector's form for driving a source or a sink by hand.
import { useId, useState, type ReactElement } from 'react';
import { wholeBundleOf } from '../../drawing/shown';
import { EditError } from '../../edit/change';
import { force, forcedAt, forceRange, holdFor, stretchAt, unforce, type Stretch } from '../../edit/scenario';
import { formatPackets, parsePackets } from '../../edit/packetLists';
import { parseInteger } from '../../edit/values';
import { joinPath, type ModelNode } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { describeCycles } from '../../model/time';
import type { ForcingEffect } from '../../sim/forcingEffects';
import { Section, TextField } from '../fields/fields';
import { rangeBetweenCursors, useWaveView } from '../run/waveView';
import { useCopyName } from '../state/copies';
import { currentModule, edit, useDocument, type Change } from '../state/document';
import { useMarks } from '../state/marks';
import { pause, useRun } from '../state/run';
import { useTimeUnit } from '../state/timeUnit';
import { forceOracle } from './forceOracle';
import { isSourceOf } from './subjects';

const EXTENSIONS = [1, 10, 100];

/** Why a forcing changes nothing in this cycle, if that is so. */
function remarkOn(effect: ForcingEffect['oracle' | 'packet'], isSource: boolean): string | undefined {
  switch (effect) {
    case 'own-choice':
      return 'No effect here: it makes this choice anyway.';
    case 'committed':
      return `No effect here: it is ${isSource ? 'offering' : 'ready'} already, and stays so until a transfer.`;
    case 'mid-cycle':
      return 'No effect here: it chooses only in the first tick of each cycle of its clock.';
    case 'only-packet':
      return 'No effect: it has no other packet.';
    case 'waiting':
      return 'This packet waits until the one on offer has been taken.';
    default:
      return undefined;
  }
}

function Remark({
  name,
  isSource,
  choice,
}: {
  name: string;
  isSource: boolean;
  choice: keyof ForcingEffect;
}): ReactElement | null {
  const effect = useRun((run) => run.snapshot?.forcings.get(name)?.[choice]);
  const remark = remarkOn(effect, isSource);
  return remark ? <p className="muted">{remark}</p> : null;
}

interface ChoicesProps {
  readonly label: string;
  readonly isSource: boolean;
  isChosen(oracle: boolean | undefined): boolean;
  choose(oracle: boolean | undefined): void;
}

function Choices({ label, isSource, isChosen, choose }: ChoicesProps): ReactElement {
  const choices = [
    [undefined, 'Its own choice'],
    [true, isSource ? 'Offer' : 'Ready'],
    [false, 'Wait'],
  ] as const;
  return (
    <div className="segments" role="group" aria-label={label}>
      {choices.map(([value, text]) => (
        <button key={text} aria-pressed={isChosen(value)} onClick={() => choose(value)}>
          {text}
        </button>
      ))}
    </div>
  );
}

/** Forces one choice all through the range that the waves' two cursors choose. */
function BetweenCursors({ path, isSource }: { path: string; isSource: boolean }): ReactElement | null {
  const unit = useTimeUnit();
  const forced = useDocument((state) => state.model.scenario?.forced) ?? [];
  // The first cursor is the cycle on show, for which the form around this one is drawn again.
  const first = useWaveView(() => rangeBetweenCursors()?.from);
  const end = useWaveView(() => rangeBetweenCursors()?.to);
  if (first === undefined || end === undefined) return null;
  const inRange = forced.filter(
    ({ node, cycle, oracle }) => node === path && oracle !== undefined && first <= cycle && cycle < end,
  );
  const isChosen = (value: boolean | undefined): boolean =>
    value === undefined
      ? inRange.length === 0
      : inRange.filter(({ oracle }) => oracle === value).length === end - first;
  const choose = (value: boolean | undefined): void => {
    pause();
    edit((model) => forceRange(model, path, first, end - 1, value));
  };
  return (
    <>
      <p>Between the cursors, in {describeCycles(unit, first, end - 1)}</p>
      <Choices label="Force the choice between the cursors" isSource={isSource} isChosen={isChosen} choose={choose} />
    </>
  );
}

/** Lengthens, shortens or frees the stretch of cycles in which the same choice is forced. */
function Hold({ stretch, cycle }: { stretch: Stretch; cycle: number }): ReactElement {
  const unit = useTimeUnit();
  const { node, first, last } = stretch;
  const length = last - cycle + 1;
  return (
    <>
      <TextField
        key={`${node} ${cycle}`}
        label={`Holds for, in ${unit}s`}
        help={`Counted from this ${unit} on.`}
        value={String(length)}
        edit={(text) => (model) => holdFor(model, node, cycle, parseInteger(text, 1))}
      />
      <div className="segments" role="group" aria-label="Hold for longer">
        {EXTENSIONS.map((more) => (
          <button
            key={more}
            aria-label={`Hold for ${plural(more, `more ${unit}`)}`}
            onClick={() => edit((model) => holdFor(model, node, cycle, length + more))}
          >
            +{more}
          </button>
        ))}
      </div>
      {first < last && (
        <button className="button" onClick={() => edit((model) => forceRange(model, node, first, last, undefined))}>
          Free {describeCycles(unit, first, last)}
        </button>
      )}
    </>
  );
}

function MemberChoice({
  members,
  value,
  choose,
}: {
  members: readonly string[];
  value?: string;
  choose(member: string): void;
}): ReactElement {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>Member</label>
      <select id={id} value={value} onChange={({ target }) => choose(target.value)}>
        {members.map((member) => (
          <option key={member}>{member}</option>
        ))}
      </select>
    </div>
  );
}

/** It drives the chosen copy of an array, and one member of a bundle port. */
export function DriveForm({ node }: { node: ModelNode }): ReactElement | null {
  const model = useDocument((state) => state.model);
  const copy = useCopyName('node', node.name);
  const [chosen, choose] = useState<string>();
  const members = wholeBundleOf(model, currentModule(), 'node', node.name)?.map((each) => each.name);
  const member = members?.find((each) => each === chosen) ?? members?.[0];
  const name = member === undefined ? copy : `${copy}:${member}`;
  const willing = useRun((run) => run.snapshot?.oracles.get(name));
  const cycle = useRun((run) => run.cycle);
  const unit = useTimeUnit();
  const instance = useDocument((state) => state.location.instance);
  const problem = useMarks((marks) => marks.nodes.get(node.name)?.find(({ code }) => code === 'bad-scenario'));
  if (willing === undefined || instance === undefined) return null;
  const path = joinPath(instance, name);
  const isSource = isSourceOf(model, node, member);
  const { oracle, packet } = forcedAt(model, path, cycle);
  const stretch = stretchAt(model, path, cycle);
  const setPacket =
    (text: string): Change =>
    (now) => {
      if (text.trim() === '') return unforce(now, path, cycle, 'packet');
      const packets = parsePackets(/^\s*[[{]/.test(text) ? text : `{${text}}`);
      if (packets.length !== 1) throw new EditError('Type one packet, such as {dst: 1}.');
      return force(now, path, cycle, { packet: packets[0] });
    };
  return (
    <Section title={`Drive ${name === node.name ? '' : `${copy} `}in ${unit} ${grouped(cycle)}`}>
      {members && <MemberChoice members={members} value={member} choose={choose} />}
      <Choices
        label="Force the choice"
        isSource={isSource}
        isChosen={(value) => oracle === value}
        choose={(value) => forceOracle(path, value)}
      />
      <Remark name={name} isSource={isSource} choice="oracle" />
      {stretch && <Hold stretch={stretch} cycle={cycle} />}
      <BetweenCursors path={path} isSource={isSource} />
      {isSource && (
        <TextField
          key={`${path} ${cycle}`}
          label="Next packet"
          placeholder="its own; or {dst: 1}"
          problem={packet && problem}
          value={packet ? formatPackets([packet]).slice(1, -1) : ''}
          edit={setPacket}
        />
      )}
      <Remark name={name} isSource={isSource} choice="packet" />
    </Section>
  );
}
