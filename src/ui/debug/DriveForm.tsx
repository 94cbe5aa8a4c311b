// The inspector's form for driving a source or a sink by hand.
import type { ReactElement } from 'react';
import { EditError } from '../../edit/change';
import { force, forcedAt, forceRange, holdFor, stretchAt, unforce, type Stretch } from '../../edit/scenario';
import { formatPackets, parseInteger, parsePackets } from '../../edit/values';
import { joinPath, type ModelNode } from '../../model/model';
import { grouped, plural } from '../../model/names';
import { describeCycles } from '../../model/time';
import { PRIMITIVES } from '../../primitives/registry';
import type { ForcingEffect } from '../../sim/forcingEffects';
import { Section, TextField } from '../inspector/fields';
import { useMarks } from '../problems/marks';
import { pause, useRun } from '../run/run';
import { useTimeUnit } from '../run/timeUnit';
import { edit, useDocument, type Change } from '../state/document';

const EXTENSIONS = [1, 10, 100];

/** With undefined the node chooses for itself again. */
export function forceOracle(path: string, oracle: boolean | undefined): void {
  pause();
  const { cycle } = useRun.getState();
  edit((model) =>
    oracle === undefined ? unforce(model, path, cycle, 'oracle') : force(model, path, cycle, { oracle }),
  );
}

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

function Remark({ node, choice }: { node: ModelNode; choice: keyof ForcingEffect }): ReactElement | null {
  const effect = useRun((run) => run.snapshot?.forcings.get(node.name)?.[choice]);
  const remark = remarkOn(effect, PRIMITIVES.get(node.kind)?.boundary === 'source');
  return remark ? <p className="muted">{remark}</p> : null;
}

/** Lengthens, shortens or frees the stretch of cycles in which the same choice is forced. */
function Hold({ stretch, cycle }: { stretch: Stretch; cycle: number }): ReactElement {
  const unit = useTimeUnit();
  const { node, first, last } = stretch;
  const length = last - cycle + 1;
  return (
    <>
      <TextField
        key={cycle}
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

export function DriveForm({ node }: { node: ModelNode }): ReactElement | null {
  const willing = useRun((run) => run.snapshot?.oracles.get(node.name));
  const cycle = useRun((run) => run.cycle);
  const unit = useTimeUnit();
  const model = useDocument((state) => state.model);
  const instance = useDocument((state) => state.location.instance);
  const problem = useMarks((marks) => marks.nodes.get(node.name)?.find(({ code }) => code === 'bad-scenario'));
  if (willing === undefined || instance === undefined) return null;
  const path = joinPath(instance, node.name);
  const isSource = PRIMITIVES.get(node.kind)?.boundary === 'source';
  const { oracle, packet } = forcedAt(model, path, cycle);
  const stretch = stretchAt(model, path, cycle);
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
    <Section title={`Drive in ${unit} ${grouped(cycle)}`}>
      <div className="segments" role="group" aria-label="Force the choice">
        {choices.map(([value, label]) => (
          <button key={label} aria-pressed={oracle === value} onClick={() => forceOracle(path, value)}>
            {label}
          </button>
        ))}
      </div>
      <Remark node={node} choice="oracle" />
      {stretch && <Hold stretch={stretch} cycle={cycle} />}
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
      <Remark node={node} choice="packet" />
    </Section>
  );
}
