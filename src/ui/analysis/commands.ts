import { ShieldCheck } from 'lucide-react';
import { canRun } from '../state/run';
import { cached } from '../widgets/cached';
import type { Command } from '../widgets/command';
import { analyse, cancelAnalysis, useAnalyses } from './analyses';
import { deadlock, QUESTIONS } from './questions';
import type { Question } from './report';
import { scopedLabel } from './scope';

const commands = new Map<Question, Command>();

export function commandFor(question: Question): Command {
  return cached(commands, question, () => ({
    label: question.verb,
    look: () => ({ label: scopedLabel(question), icon: question === deadlock ? ShieldCheck : undefined }),
    enabled: canRun,
    run: () => analyse(question),
    ...(question === deadlock && { icon: ShieldCheck, keys: ['V'] }),
  }));
}

export const ANALYSE = {
  verify: commandFor(deadlock),
  all: QUESTIONS.map(commandFor),
  cancel: {
    label: 'Cancel the analysis',
    enabled: () => useAnalyses.getState().running !== undefined,
    run: cancelAnalysis,
  } satisfies Command,
};
