import { deadlock } from './deadlock';
import { invariants } from './invariants';
import { latency } from './latency';
import type { Question } from './report';
import { routing } from './routing';
import { types } from './types';

/** In the panel's order. Each gets a command too. */
export const QUESTIONS: readonly Question[] = [deadlock, types, invariants, latency, routing];
