// Declares a test that lints or simulates RTL. Where Yosys stands in for a missing tool, the test's name says so.
import { test } from 'vitest';
import { hasIcarus, STAND_INS } from './rtlTools';

export function rtlTest(name, body, timeout?) {
  test(name + STAND_INS, body, timeout);
}

/** Yosys takes far longer over a run than Icarus does. So it gets only `every` nth case, and the rest show as skipped. */
rtlTest.each = (cases, { every = 1 } = {}) => {
  const running = cases.filter((_, index) => hasIcarus || index % every === 0);
  const skipped = cases.filter((each) => !running.includes(each));
  return (name, body, timeout?) => {
    test.each(running)(name + STAND_INS, body, timeout);
    test.skip.each(skipped)(name, body);
  };
};
