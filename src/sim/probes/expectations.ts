// Checks what an expectation states about the transactions of probes.
import type { Amount, ExpectedProbe } from '../../model/model';
import { lookUp, rounded } from '../../model/names';
import type { Simulation } from '../simulation';

/** Counts the transactions that close during `run`, whenever they opened. */
export function checkProbes(
  simulation: Simulation,
  expected: Readonly<Record<string, ExpectedProbe>>,
  run: () => void,
): string[] {
  const trackers = new Map(simulation.probes.map((tracker) => [tracker.probe.path, tracker]));
  const measured = Object.keys(expected).map((path) => {
    const totals = { count: 0, sum: 0, min: Infinity, max: 0 };
    lookUp('probe', path, trackers).listener = {
      closed: ({ start }, cycle) => {
        totals.count++;
        totals.sum += cycle - start;
        totals.min = Math.min(totals.min, cycle - start);
        totals.max = Math.max(totals.max, cycle - start);
      },
    };
    return { path, totals };
  });
  run();
  for (const tracker of trackers.values()) tracker.listener = undefined;

  return measured.flatMap(({ path, totals: { count, sum, min, max } }) => {
    const actual: Record<string, number | undefined> = count > 0 ? { count, min, max, mean: sum / count } : { count };
    const amounts = Object.entries<Amount>(expected[path]);
    if (amounts.length === 0) return [`${path}: it states nothing to check.`];
    return amounts.flatMap(([what, amount]) => {
      const [least, most] = typeof amount === 'number' ? [amount, amount] : amount;
      const value = actual[what];
      // A mean is shown to two decimals, so a file may give it that way.
      if (value !== undefined && [value, Number(rounded(value))].some((own) => own >= least && own <= most)) return [];
      const wanted = least === most ? least : `${least} to ${most}`;
      const got = value === undefined ? 'but no transaction closed' : `got ${rounded(value)}`;
      return [`${path}: expected a ${what} of ${wanted}, ${got}.`];
    });
  });
}
