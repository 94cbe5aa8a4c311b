// The commands that add to the drawing.
import { Cable, Frame, Plus, StickyNote } from 'lucide-react';
import { grown, snapPoint, spanning } from '../../drawing/plane';
import { EditError } from '../../edit/change';
import { connect, freePorts, setBends } from '../../edit/channels';
import { addFrame, addNote } from '../../edit/placement';
import type { Model } from '../../model/model';
import { insertionPoint } from '../canvas/adding';
import { currentModule, edit } from '../state/document';
import { focusInspector } from '../state/focus';
import { boundsOfSelection, selectedNodes } from '../state/navigation';
import { showDialog } from '../state/screen';
import { hasSelection, selected } from '../state/selection';
import { useSheet } from '../state/sheet';
import type { Command } from '../widgets/command';
import { offerPatterns } from './arrays';

/** From the node that was selected first to the other, or else the other way. */
function connectSelected(model: Model, module: string): Model {
  const nodes = [...selected().nodes].map((name) => selectedNodes().filter((node) => node.name === name));
  for (const [first, second] of [nodes, nodes.toReversed()]) {
    const [from] = freePorts(model, currentModule(), 'outputs', first);
    const [to] = freePorts(model, currentModule(), 'inputs', second);
    if (from && to) return connect(model, module, from, to);
  }
  throw new EditError('These nodes have no free output and input to connect.');
}

function newNote(): void {
  const at = snapPoint(insertionPoint());
  if (edit((model, module) => addNote(model, module, { text: 'Note', at }))) focusInspector();
}

function newFrame(): void {
  const at = insertionPoint();
  const around = hasSelection() ? boundsOfSelection(selected()) : grown(spanning(at, at), 70);
  if (edit((model, module) => addFrame(model, module, 'Frame', around))) focusInspector();
}

export const DRAW = {
  add: {
    label: 'Add a node',
    icon: Plus,
    keys: ['A'],
    run: () => showDialog({ kind: 'add', at: hasSelection() ? undefined : insertionPoint() }),
  },
  connect: {
    label: 'Connect the two nodes',
    icon: Cable,
    keys: ['C'],
    enabled: () => selected().nodes.size === 2,
    run() {
      if (edit(connectSelected)) offerPatterns(currentModule().channels[currentModule().channels.length - 1].name);
    },
  },
  note: {
    label: 'Add a note',
    icon: StickyNote,
    keys: ['N'],
    run: newNote,
  },
  frame: { label: 'Add a frame', icon: Frame, keys: ['Shift+N'], run: newFrame },
  straighten: {
    label: 'Remove the bends',
    enabled: () => [...selected().channels].some((name) => useSheet.getState().sheet.wires.get(name)?.channel.via),
    run: () =>
      edit((model, module, { channels }) =>
        [...channels].reduce((result, name) => setBends(result, module, name, []), model),
      ),
  },
} satisfies Record<string, Command>;
