import { ShieldCheck } from 'lucide-react';
import { analyse, cancelAnalysis, useAnalyses } from '../analysis/analyses';
import { deadlock, QUESTIONS } from '../analysis/questions';
import type { Question } from '../analysis/report';
import { scopedLabel } from '../analysis/scope';
import type { Command } from './command';
import { canRun } from './run';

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
