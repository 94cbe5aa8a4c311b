// Which copies a channel joins: its pattern, its ranges, and the subscripts and the member at each end.
import { useMemo, type ReactElement } from 'react';
import type { Problem } from '../../compile/problems';
import { pinAt } from '../../drawing/pins';
import type { End } from '../../elaborate/ends';
import { unmarked } from '../../elaborate/twins';
import { defaultScope } from '../../edit/arrays/algebra';
import { describeSpot, firstFew, meetingsOf } from '../../edit/arrays/meetings';
import type { Wiring } from '../../edit/arrays/patterns';
import { changeChannel, setMember, setSubscript } from '../../edit/arrays/rangeEdits';
import { memberTerminals, portNumberAt, wholeTerminal, type Terminal } from '../../edit/arrays/terminals';
import { applyPattern, patternsOf } from '../../edit/channels';
import { SIDES, type Side } from '../../edit/ends';
import { substituteInChannelWithIndices } from '../../edit/formulas';
import type { Channel, Model, Module } from '../../model/model';
import { PatternPreview } from '../editing/PatternPreview';
import { ExpressionField, Section, SelectField } from '../fields/fields';
import { useNames } from '../fields/names';
import { RangeFields } from '../fields/RangeFields';
import { currentModule, useDocument } from '../state/document';

/** Patterns are told apart by so many of their first copies. */
const MAX_COMPARED = 200;

function signatureOf(model: Model, module: Module, wiring: Wiring): string {
  const meetings = firstFew(meetingsOf(model, module, wiring, defaultScope(model, module)), MAX_COMPARED);
  return meetings
    .map(({ from, to }) => `${describeSpot(from)} ${describeSpot(to)}`)
    .sort()
    .join();
}

function PatternField({ channel }: { channel: Channel }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const { patterns, current } = useMemo(() => {
    const all = patternsOf(model, host.name, channel);
    const own = signatureOf(model, host, channel);
    return { patterns: all, current: all.findIndex(({ wiring }) => signatureOf(model, host, wiring) === own) };
  }, [model, host, channel]);
  return (
    <div className="row">
      <SelectField
        label="Pattern"
        placeholder="As set below"
        value={current < 0 ? '' : String(current)}
        options={patterns.map(({ title }, k) => [String(k), title] as const)}
        edit={(k) => (now, module) => applyPattern(now, module, patterns[Number(k)], channel.name)}
      />
      <PatternPreview wiring={channel} />
    </div>
  );
}

interface Subscript {
  readonly part: keyof End;
  readonly position: number;
  readonly label: string;
  readonly value: string;
}

function subscriptsAt({ axes, node, pin, member }: Terminal, end: End): Subscript[] {
  const owners = { node: node.name, port: pin.name, member };
  const subscripts = axes.map((axis): Subscript => {
    const { part, index } = axis;
    const position = axes.filter((other) => other.part === part).indexOf(axis);
    return { part, position, label: `${owners[part]}[${index}]`, value: end[part]?.subscripts[position] ?? '' };
  });
  if (pin.count === undefined) return subscripts;
  return [...subscripts, { part: 'port', position: 0, label: `port ${pin.name}`, value: portNumberAt(end) }];
}

function EndFields({ channel, side, problem }: { channel: Channel; side: Side; problem?: Problem }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const names = useNames(channel);
  const pinned = pinAt(model, host, channel[side]);
  const whole = pinned && wholeTerminal(model, host, pinned);
  const members = whole ? memberTerminals(model, host, whole) : [];
  const terminal = members.find(({ member }) => member === pinned?.end.member?.name) ?? whole;
  const word = side === 'from' ? 'From' : 'To';
  return (
    <div className="inline-fields subscripts">
      {pinned?.end.member && (
        <SelectField
          label={`${word} member`}
          value={pinned.end.member.name}
          options={members.filter(({ sends }) => sends === (side === 'from')).flatMap(({ member }) => member ?? [])}
          edit={(member) => (now, module) => setMember(now, module, channel.name, side, member)}
        />
      )}
      {terminal &&
        pinned &&
        subscriptsAt(terminal, pinned.end).map(({ part, position, label, value }) => (
          <ExpressionField
            key={`${part} ${position}`}
            label={`${word} ${unmarked(label)}`}
            scope={{ inputs: [], params: names }}
            value={value}
            edit={(text) => (now, module) => setSubscript(now, module, channel.name, side, part, position, text)}
          />
        ))}
      {problem && <p className={`message ${problem.severity}`}>{problem.message}</p>}
    </div>
  );
}

export function WiringForm({
  channel,
  problems = [],
}: {
  channel: Channel;
  problems?: readonly Problem[];
}): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const names = useNames(channel);
  return (
    <Section title="Copies">
      <PatternField channel={channel} />
      <RangeFields
        item={channel}
        {...{ names, problems }}
        substitute={(item, replace) => substituteInChannelWithIndices(model, host, item, replace)}
        set={(changed) => (now, module) => changeChannel(now, module, channel.name, () => changed)}
      />
      {SIDES.map((side) => (
        <EndFields key={side} {...{ channel, side }} problem={problems.find(({ place }) => place.property === side)} />
      ))}
    </Section>
  );
}
