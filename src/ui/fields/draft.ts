// What is typed into a field, on its way into the document.
import { useEffect, useLayoutEffect, useRef, useState } from 'react';
import { EditError } from '../../edit/change';
import type { Model } from '../../model/model';
import { abandonGesture, applyEdit, useDocument, type Change } from '../state/document';
import { registerDraft, reopenedIn, reportRefusal, type Refusal } from './leftovers';

export interface Binding {
  readonly label: string;
  readonly value: string;
  /** The edit that a text stands for. Either step may throw an `EditError`. */
  edit(text: string): Change;
  /** Every key goes into the document at once. Not for values whose halves do harm, such as a number of ports. */
  readonly live?: boolean;
  /** What has been typed by the time that the field appears. */
  readonly first?: string;
}

interface Typed {
  readonly text: string;
  /** The value from before the typing began. */
  readonly over: string;
  /** The document that it made, if it went in. */
  readonly made?: Model;
  readonly fault?: string;
  /** What was on show while it was typed. */
  readonly place: Refusal['place'];
}

export interface Draft {
  readonly text: string;
  readonly fault?: string;
  /** Whether the text is not in the document. */
  readonly pending: boolean;
  type(text: string): void;
  /** Tells whether the text is now in the document. */
  commit(): boolean;
  revert(): void;
}

/** Whether what was typed still belongs in the field. */
function isCurrent(typed: Typed, value: string): boolean {
  const { model, origin } = useDocument.getState();
  if (typed.place.origin !== origin) return false;
  return typed.made ? typed.made === model : typed.over === value;
}

function placeOnShow(): Typed['place'] {
  const { origin, location, selection } = useDocument.getState();
  return { origin, location, selection };
}

/** A field's text. What was typed stays, right or wrong, until the value changes from elsewhere. */
export function useDraft({ label, value, edit, live, first }: Binding): Draft {
  // Whether the text is current depends on the model.
  useDocument((state) => state.model);
  const [typed, showTyped] = useState<Typed | undefined>(() =>
    first === undefined ? reopenedIn(label, value) : { text: first, over: value, place: placeOnShow() },
  );
  const [gesture, setGesture] = useState({});
  const current = typed && isCurrent(typed, value) ? typed : undefined;
  const over = current?.over ?? value;
  const pending = current !== undefined && !current.made;

  // A click elsewhere can refuse the text and remove the field at once, before it is drawn again.
  const leftover = useRef<Refusal>(undefined);
  const refusalOf = (text?: Typed): Refusal | undefined =>
    text?.fault === undefined ? undefined : { ...text, label, fault: text.fault };
  const setTyped = (next?: Typed): void => {
    leftover.current = refusalOf(next);
    showTyped(next);
  };

  const draftOf = (text: string): Typed => ({ text, over, place: placeOnShow() });
  const attempt = (text: string): Typed => {
    const draft = draftOf(text);
    try {
      applyEdit(edit(text), gesture);
      return { ...draft, made: useDocument.getState().model };
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      // The start of a bad text, such as the 4 of 4x, must not stay behind.
      abandonGesture(gesture);
      return { ...draft, fault: error.message };
    }
  };
  const commit = (): boolean => {
    const result = pending && current.text !== value ? attempt(current.text) : undefined;
    setTyped(result?.fault ? result : undefined);
    setGesture({});
    return !result?.fault;
  };

  useLayoutEffect(() => {
    leftover.current = refusalOf(current);
    if (!pending) return;
    const unregister = registerDraft(() => {
      const accepted = commit();
      // A closing page asks more than once, and the edit must not be made again.
      if (accepted) unregister();
      return accepted;
    });
    return unregister;
  });
  useEffect(
    () => () => {
      if (leftover.current) reportRefusal(leftover.current);
    },
    [],
  );

  return {
    text: current?.text ?? value,
    fault: current?.fault,
    pending,
    type: (text) => setTyped(live ? attempt(text) : draftOf(text)),
    commit,
    revert: () => setTyped(undefined),
  };
}
