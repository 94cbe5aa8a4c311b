import type { ReactElement } from 'react';
import { freePorts, reconnect, renameChannel } from '../../edit/channels';
import { selectionOf } from '../../edit/change';
import type { Channel } from '../../model/model';
import { DRAW } from '../commands/draw';
import { WAVES } from '../commands/waves';
import { useMarks } from '../problems/marks';
import { currentModule, useDocument } from '../state/document';
import { CommandButton } from '../widgets/CommandButton';
import { ChannelFacts } from './ChannelFacts';
import { Section, SelectField, TextField } from './fields';
import { MAX_OPTIONS } from './Ports';
import { ProblemNotes } from './ProblemNotes';

export function ChannelForm({ channel: { name, from, to, via } }: { channel: Channel }): ReactElement {
  const model = useDocument((state) => state.model);
  const host = useDocument(currentModule);
  const problems = useMarks((marks) => marks.channels.get(name));
  const free = (side: 'inputs' | 'outputs'): string[] => freePorts(model, host, side).slice(0, MAX_OPTIONS);
  return (
    <>
      <h2>Channel</h2>
      <ProblemNotes problems={problems} />
      <TextField
        label="Name"
        value={name}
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
      <Section title="Packets">
        <ChannelFacts name={name} />
      </Section>
      <div className="actions">
        <CommandButton command={WAVES.addSelected} showLabel />
        {via && <CommandButton command={DRAW.straighten} />}
      </div>
    </>
  );
}
