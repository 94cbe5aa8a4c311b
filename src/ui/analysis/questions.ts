import { mtbf } from '../clocks/mtbf';
import { pipelineStyles } from '../clocks/styles';
import { deadlock } from './deadlock';
import { equivalence } from './equivalence';
import { invariants } from './invariants';
import { latency } from './latency';
import type { Question } from './report';
import { retiming } from './retiming';
import { routing } from './routing';
import { schedule } from './schedule';
import { sizing, slack } from './sizing';
import { throughput } from './throughput';
import { types } from './types';

/** In the panel's order. Each gets a command too. */
export const QUESTIONS: readonly Question[] = [
  deadlock,
  types,
  invariants,
  latency,
  routing,
  throughput,
  sizing,
  slack,
  retiming,
  schedule,
  equivalence,
  mtbf,
  pipelineStyles,
];
