// Shares a sweep between `npm test` and `npm run test:slow`. A test file that imports this runs in both.
import { inject } from 'vitest';

export const inSlowSuite = inject('suite') === 'slow';

/**
 * The quick suite gets a sample of the cases, and the slow suite gets the others.
 * `quick` is how many of the first cases make the sample, or a test of whether a case is in it.
 */
export function sample(cases, quick) {
  const isQuick = typeof quick === 'number' ? (_, index) => index < quick : quick;
  if (!cases.some(isQuick)) throw new Error('The sample for the quick suite is empty.');
  return cases.filter((each, index) => (inSlowSuite ? !isQuick(each, index) : isQuick(each, index)));
}
