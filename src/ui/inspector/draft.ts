import { useState } from 'react';
import { EditError } from '../../edit/change';
import type { Model } from '../../model/model';
import { applyEdit, useDocument, type Change } from '../state/document';

export interface Binding {
  readonly value: string;
  /** The edit that a text stands for. Either step may throw an `EditError`. */
  edit(text: string): Change;
  /** Every key goes into the document at once. Not for values whose halves do harm, such as a number of ports. */
  readonly live?: boolean;
}

interface Typed {
  readonly text: string;
  /** The value that it was typed over, if it is not in the document. */
  readonly over?: string;
  /** Or else the document that it made. */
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
  const attempt = (text: string): Typed => {
    try {
      applyEdit(edit(text), gesture);
      return { text, made: useDocument.getState().model };
    } catch (error) {
      if (error instanceof EditError) return { text, over: value, fault: error.message };
      throw error;
    }
  };
  const pending = current !== undefined && !current.made;
  return {
    text: current?.text ?? value,
    fault: current?.fault,
    pending,
    type: (text) => setTyped(live ? attempt(text) : { text, over: value }),
    commit() {
      const result = pending && current.text !== value ? attempt(current.text) : undefined;
      setTyped(result?.fault ? result : undefined);
      setGesture({});
    },
    revert: () => setTyped(undefined),
  };
}
