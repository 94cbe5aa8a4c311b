// Keeps a sequence chart in step with the run and with what is asked of it.
import { useEffect, useRef, useState } from 'react';
import type { Sequence, SequenceRequest } from '../../debug/sequence/sequence';
import { messageOf } from '../../model/errors';
import type { SequenceReply } from '../../worker/messages';
import { askEngine } from '../run/engine';
import { useRun } from '../state/run';

/** A text says why there is no chart. */
type Answer = Sequence | string;

/** Gives undefined if the request stops being wanted on the way. */
async function fetchSequence(request: SequenceRequest, isWanted: () => boolean): Promise<Answer | undefined> {
  try {
    await askEngine((engine) => engine.loadQuestions());
    while (isWanted()) {
      const reply = await askEngine<SequenceReply>((engine) => engine.sequence(request));
      if (reply.complete) return 'sequence' in reply ? reply.sequence : reply.message;
    }
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** While the run plays, each chart is finished before the next is asked for, or none would ever be shown. */
export function useSequence(request: SequenceRequest): Answer | undefined {
  const edition = useRun((run) => run.edition);
  const runnable = useRun((run) => run.runnable);
  const key = JSON.stringify([edition, runnable, request]);
  const [shown, setShown] = useState<{ key: string; edition: number; answer?: Answer }>();
  const wanted = useRef<string>(undefined);
  const isBusy = useRef(false);

  useEffect(() => {
    wanted.current = key;
    return () => {
      wanted.current = undefined;
    };
  }, [key]);
  useEffect(() => {
    if (isBusy.current || shown?.key === key) return;
    isBusy.current = true;
    const isWanted = (): boolean =>
      wanted.current === key || (wanted.current !== undefined && useRun.getState().playing);
    void fetchSequence(request, isWanted).then((answer) => {
      isBusy.current = false;
      // Without an answer the old chart stays, and the change of state asks for the next.
      setShown((old) => (answer === undefined ? { edition, ...old, key: '' } : { key, edition, answer }));
    });
  }, [key, shown, request, edition]);

  return shown?.edition === edition ? shown.answer : undefined;
}
