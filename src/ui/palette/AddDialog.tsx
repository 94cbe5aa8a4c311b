import { useEffect, useState, type ReactElement } from 'react';
import { portAt } from '../../drawing/sheet';
import { sizeOf } from '../../edit/change';
import { freePorts } from '../../edit/channels';
import { portsOf } from '../../primitives/registry';
import { addPart, templateOf, type Target } from '../canvas/adding';
import { currentModule, useDocument } from '../state/document';
import { selectedNodes } from '../state/navigation';
import { type Choice } from '../state/screen';
import { isMachine } from '../state/rules';
import { useSheet } from '../state/sheet';
import { loadTopics, useTopics } from '../state/topics';
import { Picker } from '../widgets/Picker';
import { SymbolIcon } from '../widgets/pictures';
import { homeOfPart, partsFor } from './parts';

/** After the selected node, or else before it, or in the selected wire. */
function targetOfSelection(): Target {
  const { model, selection } = useDocument.getState();
  if (sizeOf(selection) !== 1) return {};
  const [port] = (['outputs', 'inputs'] as const).flatMap((side) =>
    freePorts(model, currentModule(), side, selectedNodes()),
  );
  return { port, channel: [...selection.channels][0] };
}

function describe({ port, channel }: Target): string {
  if (port) return `It will be wired to ${port}.`;
  if (channel) return `It will go into the channel ${channel}.`;
  return 'A primitive, a module, or a part of the library.';
}

export function AddDialog(given: Target): ReactElement {
  const [target] = useState(() => (given.at ? given : targetOfSelection()));
  const topics = useTopics((state) => state.topics);
  useEffect(loadTopics, []);
  const { model, location } = useDocument.getState();
  const { port, channel } = target;
  const isInput = port === undefined ? undefined : portAt(useSheet.getState().sheet.nodes, port)?.isInput;
  const choices = partsFor(model, location.module, topics).flatMap((part): Choice[] => {
    const node = templateOf(part);
    const home = homeOfPart(part, model);
    const { inputs, outputs } = portsOf(node, home);
    // A machine gets the port that it needs.
    const mustFit = !isMachine(node) || channel !== undefined;
    if (mustFit && (channel !== undefined || isInput === false) && inputs.length === 0) return [];
    if (mustFit && (channel !== undefined || isInput) && outputs.length === 0) return [];
    return [
      {
        label: part.label,
        hint: part.help,
        picture: <SymbolIcon node={node} model={home} />,
        choose: () => addPart(part, target),
      },
    ];
  });

  return <Picker title="Add a node" description={describe(target)} choices={choices} />;
}
