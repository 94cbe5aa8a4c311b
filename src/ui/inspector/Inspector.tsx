import type { ReactElement } from 'react';
import { sizeOf } from '../../edit/change';
import { changeFrame, changeNote } from '../../edit/placement';
import { plural } from '../../model/names';
import { useInquiry } from '../debug/inquiry';
import { TextField } from '../fields/fields';
import { PROPERTIES } from '../properties/commands';
import { currentModule, useDocument } from '../state/document';
import { INSPECTOR_ID } from '../state/focus';
import { Tour } from '../tour/Tour';
import { WAVES } from '../waves/commands';
import { CommandButton } from '../widgets/CommandButton';
import { onDemand } from '../widgets/onDemand';
import { OptionalButton } from '../widgets/OptionalButton';
import { ModuleForm } from './ModuleForm';
import { ChannelForm, NodeForm, NodesForm } from './selectionForms';

const GuideCard = onDemand('The guide', async () => (await import('../guide/GuideCard')).GuideCard);
const InquiryCard = onDemand('The answer', async () => (await import('../debug/InquiryCard')).InquiryCard);

/** `focusInspector` waits while this is there. */
const BUSY = <div aria-busy />;

function Form(): ReactElement {
  const selection = useDocument((state) => state.selection);
  const module = useDocument(currentModule);
  // Keyed by position, so that a form survives a rename, and a draft never passes to another thing.
  const nodes = module.nodes.filter(({ name }) => selection.nodes.has(name));
  const key = `${module.nodes.indexOf(nodes[0])} ${nodes.length}`;
  const size = sizeOf(selection);
  if (size === 0) return <ModuleForm />;
  if (nodes.length > 0)
    return nodes.length === 1 ? (
      <NodeForm key={key} node={nodes[0]} fallback={BUSY} />
    ) : (
      <NodesForm key={key} nodes={nodes} fallback={BUSY} />
    );
  if (size > 1) {
    return (
      <>
        <h2>{plural(size, 'item')}</h2>
        <CommandButton command={WAVES.addSelected} showLabel />
        <OptionalButton command={PROPERTIES.probe} showLabel />
      </>
    );
  }
  const channel = module.channels.findIndex(({ name }) => selection.channels.has(name));
  if (channel >= 0) return <ChannelForm key={channel} channel={module.channels[channel]} fallback={BUSY} />;
  const [note] = selection.notes;
  const [frame] = selection.frames;
  return (
    <>
      <h2>{note === undefined ? 'Frame' : 'Note'}</h2>
      {note === undefined ? (
        <TextField
          key={`frame ${frame}`}
          live
          label="Label"
          value={module.frames?.[frame]?.label ?? ''}
          edit={(label) => (model, host) => changeFrame(model, host, frame, { label })}
        />
      ) : (
        <TextField
          key={`note ${note}`}
          live
          multiline
          label="Text"
          value={module.notes?.[note]?.text ?? ''}
          edit={(text) => (model, host) => changeNote(model, host, note, { text })}
        />
      )}
    </>
  );
}

function Announcement(): ReactElement {
  const { nodes, channels } = useDocument((state) => state.selection);
  const names = [...nodes, ...channels];
  return (
    <p className="unseen" role="status">
      {names.length > 0 && `Selected: ${names.length > 5 ? plural(names.length, 'item') : names.join(', ')}`}
    </p>
  );
}

export function Inspector(): ReactElement {
  const module = useDocument((state) => state.model.modules.indexOf(currentModule(state)));
  const example = useDocument(({ origin }) => origin.example?.name);
  const isAsking = useInquiry(({ question }) => question !== undefined);
  return (
    <aside id={INSPECTOR_ID} className="inspector" aria-label="Inspector">
      <Tour />
      {example && <GuideCard example={example} />}
      {isAsking && <InquiryCard />}
      <Form key={module} />
      <Announcement />
    </aside>
  );
}
