// What each rule lacks to fire. The engine is asked only while the table is on show.
import { useEffect, useState } from 'react';
import type { ModelNode } from '../../model/model';
import { askEngine } from '../run/engine';
import { useCopyName } from '../state/copies';
import { pathHere, useDocument } from '../state/document';
import { useRun } from '../state/run';

/** By rule, the most basic first. Each completes "The rule needs …". */
type Lacks = readonly (readonly string[])[];

interface Answer {
  readonly question: string;
  readonly lacks: Lacks;
}

/** The words of one cycle stay until those of the next have come, so that stepping does not flicker. */
export function useLacks(node: ModelNode): Lacks | undefined {
  const copy = useCopyName('node', node.name);
  const path = useDocument(() => pathHere(copy));
  const edition = useRun((run) => run.edition);
  const question = `${edition} ${path}`;
  const [answer, setAnswer] = useState<Answer>();

  useEffect(() => {
    let isWanted = true;
    let isAsking = false;
    const ask = async (): Promise<void> => {
      const { snapshot } = useRun.getState();
      if (isAsking || !snapshot) return;
      isAsking = true;
      // The scheduler tells the user if the engine fails, and the next snapshot asks again.
      const reply = await askEngine((engine) => engine.rules(path)).catch(() => undefined);
      isAsking = false;
      if (!isWanted) return;
      const now = useRun.getState();
      if (reply && (reply.cycle === now.cycle || now.playing)) setAnswer({ question, lacks: reply.lacks });
      if (now.snapshot !== snapshot) await ask();
    };
    void ask();
    const stop = useRun.subscribe((now, before) => {
      if (now.snapshot !== before.snapshot) void ask();
    });
    return () => {
      isWanted = false;
      stop();
    };
  }, [path, question]);

  return answer?.question === question ? answer.lacks : undefined;
}
