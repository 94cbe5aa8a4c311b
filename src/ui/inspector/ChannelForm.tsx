import type { ReactElement } from 'react';
import { wholeBundleOf } from '../../drawing/shown';
import { unmarked } from '../../elaborate/twins';
import { selectionOf } from '../../edit/change';
import { freePorts, keyOfEnd, reconnect, renameChannel } from '../../edit/channels';
import { SIDES } from '../../edit/ends';
import type { Channel } from '../../model/model';
import { BundleFacts, ChannelFacts } from '../canvas/ChannelFacts';
import { DEBUG } from '../debug/commands';
import { AssertionsForm } from '../debug/AssertionsForm';
import { DRAW } from '../editing/draw';
import { Section, SelectField, TextField } from '../fields/fields';
import { PROPERTIES } from '../properties/commands';
import { useCopyName } from '../state/copies';
import { currentModule, useDocument } from '../state/document';
import { useMarks } from '../state/marks';
import { WAVES } from '../waves/commands';
import { CommandButton } from '../widgets/CommandButton';
import { OptionalButton } from '../widgets/OptionalButton';
import { onDemand } from '../widgets/onDemand';
import { MAX_OPTIONS } from './Ports';
import { ProblemNotes } from './ProblemNotes';

const WiringForm = onDemand('The patterns', async () => (await import('./WiringForm')).WiringForm);

export function ChannelForm({ channel }: { channel: Channel }): ReactElement {
  const { name, via } = channel;
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const problems = useMarks((marks) => marks.channels.get(name));
  const copy = useCopyName('channel', name);
  const members = wholeBundleOf(model, host, 'channel', name);
  const [from, to] = SIDES.map((side) => keyOfEnd(model, host, channel[side]));
  const free = (side: 'inputs' | 'outputs'): string[] =>
    freePorts(model, host, side)
      .filter((key) => key !== from && key !== to)
      .slice(0, MAX_OPTIONS);
  return (
    <>
      <h2>Channel</h2>
      <ProblemNotes problems={problems} />
      <TextField
        label="Name"
        value={unmarked(name)}
        edit={(text) => (now, module) => ({
          model: renameChannel(now, module, name, text),
          selection: selectionOf({ channels: [text] }),
        })}
      />
      <div className="row top">
        <SelectField
          label="From"
          value={from}
          options={free('outputs')}
          edit={(end) => (now, module) => reconnect(now, module, name, end, to)}
        />
        <SelectField
          label="To"
          value={to}
          options={free('inputs')}
          edit={(end) => (now, module) => reconnect(now, module, name, from, end)}
        />
      </div>
      {model.version > 1 && <WiringForm {...{ channel, problems }} />}
      <Section title="Packets">
        {members ? <BundleFacts name={copy} members={members} /> : <ChannelFacts name={copy} />}
        <div className="actions">
          <CommandButton command={DEBUG.why} showLabel />
          <CommandButton command={DEBUG.follow} />
          <CommandButton command={DEBUG.previousTransfer} />
          <CommandButton command={DEBUG.nextTransfer} />
        </div>
      </Section>
      <AssertionsForm channel={channel} />
      <div className="actions">
        <CommandButton command={WAVES.addSelected} showLabel />
        <OptionalButton command={WAVES.addAllCopies} showLabel />
        <OptionalButton command={PROPERTIES.probe} showLabel />
        {via && <CommandButton command={DRAW.straighten} />}
      </div>
    </>
  );
}
