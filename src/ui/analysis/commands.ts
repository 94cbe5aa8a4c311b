import { ShieldCheck } from 'lucide-react';
import { canRun } from '../state/run';
import type { Command } from '../widgets/command';
import { analyse, cancelAnalysis, useAnalyses } from './analyses';
import { deadlock, QUESTIONS } from './questions';
import type { Question } from './report';
import { scopedLabel } from './scope';

const ASKING = new Map(
  QUESTIONS.map((question): [Question, Command] => [
    question,
    {
      label: question.verb,
      look: () => ({ label: scopedLabel(question), icon: question === deadlock ? ShieldCheck : undefined }),
      enabled: canRun,
      run: () => analyse(question),
      ...(question === deadlock && { icon: ShieldCheck, keys: ['V'] }),
    },
  ]),
);

export const commandFor = (question: Question): Command => ASKING.get(question)!;

export const ANALYSE = {
  verify: commandFor(deadlock),
  all: [...ASKING.values()],
  cancel: {
    label: 'Cancel the analysis',
    enabled: () => useAnalyses.getState().running !== undefined,
    run: cancelAnalysis,
  } satisfies Command,
};
