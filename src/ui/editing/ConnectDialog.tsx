import { useState, type ReactElement } from 'react';
import { unmarked } from '../../elaborate/twins';
import type { Pattern } from '../../edit/arrays/patterns';
import { channelNamed, moduleNamed } from '../../edit/change';
import { applyPattern, keyOfEnd, patternsFor } from '../../edit/channels';
import { SIDES } from '../../edit/ends';
import type { Model } from '../../model/model';
import { currentModule, edit, undo, useDocument } from '../state/document';
import { showDialog } from '../state/screen';
import { Modal } from '../widgets/Modal';
import { PatternPreview } from './PatternPreview';

interface Offer {
  /** The document from before the wire was drawn, when no pattern had yet set a number of ports. */
  readonly before: Model;
  readonly pins: readonly string[];
  readonly patterns: readonly Pattern[];
}

function offerFor(name: string): Offer {
  const { model, location, history } = useDocument.getState();
  const before = history.past[history.past.length - 1].model;
  const channel = channelNamed(currentModule(), name);
  const pins = SIDES.map((side) => keyOfEnd(model, moduleNamed(model, location.module), channel[side]));
  const all = [...patternsFor(before, location.module, pins[0], pins[1])];
  return { before, pins, patterns: all.filter(({ isLikely }, k) => isLikely || k === 0) };
}

/** Opens on a wire that has just been drawn with the likeliest pattern, so closing it keeps that. */
export function ConnectDialog({ channel }: { channel: string }): ReactElement {
  const [{ before, pins, patterns }] = useState(() => offerFor(channel));
  const choose = (pattern: Pattern): void => {
    showDialog(undefined);
    if (pattern === patterns[0]) return;
    // Drawing the wire and choosing its pattern are one step to undo.
    undo();
    edit((_, module) => applyPattern(before, module, pattern));
  };
  return (
    <Modal
      title="Connect"
      description={`Which copies of ${unmarked(pins.join(' and '))} meet? You can change it later, in the wire's inspector.`}
    >
      <div className="patterns">
        {patterns.map((pattern, k) => (
          <button key={k} className="pattern" aria-pressed={k === 0} onClick={() => choose(pattern)}>
            <PatternPreview wiring={pattern.wiring} />
            <span>
              <strong>{pattern.title}</strong>
              <code className="muted">{unmarked(`${pattern.wiring.from} → ${pattern.wiring.to}`)}</code>
            </span>
          </button>
        ))}
      </div>
    </Modal>
  );
}
