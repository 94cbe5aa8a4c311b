// The list of changes beside the drawing.
import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Change } from '../../diff/changes';
import { summarise } from '../../diff/words';
import { grown } from '../../drawing/plane';
import { selectionOf, type Selection } from '../../edit/change';
import { findModule, type Module } from '../../model/model';
import { reveal } from '../state/camera';
import { NOTHING_SELECTED, select, useDocument } from '../state/document';
import { openModule } from '../state/navigation';
import { useSheet } from '../state/sheet';
import { IconButton } from '../widgets/IconButton';
import { stopComparing, type Baseline } from './baseline';
import { ChangeList } from './ChangeList';
import { useComparing, useComparison, useShownComparison, type Comparison } from './comparison';
import { LOOKS, SignIcon } from './looks';
import { boundsOfMark, marksOn } from './marks';

const LEGIBLE_ZOOM = 0.6;
const ROOM_AROUND = 16;

function selectionFor({ subject, index, machine }: Change, { nodes, channels }: Module): Selection {
  if (machine !== undefined) return selectionOf({ nodes: nodes.some(({ name }) => name === machine) ? [machine] : [] });
  const k = index?.after;
  if (k === undefined) return NOTHING_SELECTED;
  if (subject === 'node') return selectionOf({ nodes: [nodes[k].name] });
  if (subject === 'channel') return selectionOf({ channels: [channels[k].name] });
  return selectionOf({ notes: subject === 'note' ? [k] : [], frames: subject === 'frame' ? [k] : [] });
}

/** A large module's sheet is blank at first. */
function whenDrawn(module: string, act: () => void): void {
  if (useSheet.getState().progress === undefined) return act();
  const stop = useSheet.subscribe((now) => {
    if (now.module.name === module && now.progress !== undefined) return;
    stop();
    if (now.module.name === module) act();
  });
}

/** What is in no module is edited in the top module's form. */
function goToChange(comparison: Comparison, change: Change, module: Module): void {
  if (useDocument.getState().location.module !== module.name) openModule(module.name);
  select(selectionFor(change, module));
  whenDrawn(module.name, () => {
    const mark = marksOn(comparison, module.name, useSheet.getState().sheet).find((each) => each.change === change);
    if (mark) reveal(grown(boundsOfMark(mark), ROOM_AROUND), LEGIBLE_ZOOM);
  });
}

export function ChangesPane({ baseline }: { baseline: Baseline }): ReactElement {
  useComparing(baseline);
  const all = useComparison(({ comparison }) => comparison?.changes);
  const withDrawing = useComparison((state) => state.withDrawing);
  const comparison = useShownComparison();
  const actionFor = (change: Change): (() => void) | undefined => {
    const module = comparison && findModule(comparison.after, change.module ?? comparison.after.top);
    return module && (() => goToChange(comparison, change, module));
  };
  return (
    <section className="changes" aria-label="Changes">
      <div className="row">
        <h2 className="clip" title={baseline.label}>
          Since {baseline.label}
        </h2>
        <IconButton icon={X} label="Stop showing changes" onClick={stopComparing} />
      </div>
      <p className="muted" role="status">
        {all ? summarise(all) : 'Comparing…'}
      </p>
      <label className="row">
        <input
          type="checkbox"
          checked={withDrawing}
          onChange={({ target }) => useComparison.setState({ withDrawing: target.checked })}
        />
        Show moves and texts
      </label>
      <ChangeList changes={comparison?.changes ?? []} actionFor={actionFor} />
      <ul className="change-legend" aria-label="Signs">
        {LOOKS.map((look) => (
          <li key={look} className="row">
            <SignIcon look={look} />
            {look === 'inside' ? 'changed inside' : look}
          </li>
        ))}
      </ul>
    </section>
  );
}
