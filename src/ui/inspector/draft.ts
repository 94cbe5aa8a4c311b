import { useState } from 'react';
import { EditError } from '../../edit/change';
import type { Model } from '../../model/model';
import { abandonGesture, applyEdit, useDocument, type Change } from '../state/document';

export interface Binding {
  readonly value: string;
  /** The edit that a text stands for. Either step may throw an `EditError`. */
  edit(text: string): Change;
  /** Every key goes into the document at once. Not for values whose halves do harm, such as a number of ports. */
  readonly live?: boolean;
}

interface Typed {
  readonly text: string;
  /** The value from before the typing began. */
  readonly over: string;
  /** The document that it made, if it went in. */
  readonly made?: Model;
  readonly fault?: string;
}

export interface Draft {
  readonly text: string;
  readonly fault?: string;
  /** Whether the text is not in the document. */
  readonly pending: boolean;
  type(text: string): void;
  commit(): void;
  revert(): void;
}

/** A field's text. What was typed stays, right or wrong, until the value changes from elsewhere. */
export function useDraft({ value, edit, live }: Binding): Draft {
  const model = useDocument((state) => state.model);
  const [typed, setTyped] = useState<Typed>();
  const [gesture, setGesture] = useState({});
  const current = typed && (typed.made ? typed.made === model : typed.over === value) ? typed : undefined;
  const over = current?.over ?? value;
  const attempt = (text: string): Typed => {
    try {
      applyEdit(edit(text), gesture);
      return { text, over, made: useDocument.getState().model };
    } catch (error) {
      if (!(error instanceof EditError)) throw error;
      // The start of a bad text, such as the 4 of 4x, must not stay behind.
      abandonGesture(gesture);
      return { text, over, fault: error.message };
    }
  };
  const pending = current !== undefined && !current.made;
  return {
    text: current?.text ?? value,
    fault: current?.fault,
    pending,
    type: (text) => setTyped(live ? attempt(text) : { text, over }),
    commit() {
      const result = pending && current.text !== value ? attempt(current.text) : undefined;
      setTyped(result?.fault ? result : undefined);
      setGesture({});
    },
    revert: () => setTyped(undefined),
  };
}
