// Earliest firing without back-pressure, until it repeats.
import { Unfinished, type Budget } from '../../analysis/budget';
import { stronglyConnected } from '../../graph/components';
import type { Rate } from '../../graph/ratio';

/** A row of registers, and the packets that wait behind them. */
export interface Lane {
  readonly from: number;
  readonly to: number;
  /** 1 for each register that is full, the one nearest the consumer first. */
  readonly marking: string;
  readonly waiting: number;
}

/** A value for each cycle, up to the end of the first period. */
export interface Firing {
  readonly repeatsFrom: number;
  /** By operator. */
  readonly fired: readonly (readonly boolean[])[];
  /** By lane: the packets left waiting at the end of the cycle. */
  readonly backlog: readonly (readonly number[])[];
}

/** Cycles times lanes. */
const MAX_STEPS = 5e6;

/** An operator with a throttle keeps to that rate, as evenly as it can. */
export function fireEarliest(
  operators: number,
  lanes: readonly Lane[],
  throttles: ReadonlyMap<number, Rate>,
  budget: Budget,
): Firing {
  const into = Array.from({ length: operators }, (): number[] => []);
  lanes.forEach(({ to }, lane) => into[to].push(lane));
  const order = stronglyConnected(into.keys(), (operator) =>
    into[operator].filter((lane) => lanes[lane].marking === '').map((lane) => lanes[lane].from),
  ).flat();
  const markings = lanes.map(({ marking }) => marking);
  const waiting = lanes.map((lane) => lane.waiting);
  const credits = new Map([...throttles].map(([operator, { cycles }]) => [operator, cycles]));
  const fired = into.map((): boolean[] => []);
  const backlog = lanes.map((): number[] => []);
  const seen = new Map<string, number>();
  for (let cycle = 0; cycle * lanes.length < MAX_STEPS && budget.proceed(() => `cycle ${cycle}`); cycle++) {
    const state = [markings, waiting, [...credits.values()]].join(';');
    const repeatsFrom = seen.get(state);
    if (repeatsFrom !== undefined) return { repeatsFrom, fired, backlog };
    seen.set(state, cycle);
    for (const operator of order) {
      for (const lane of into[operator]) waiting[lane] += Number(markings[lane][0] ?? fired[lanes[lane].from][cycle]);
      const throttle = throttles.get(operator);
      const credit = credits.get(operator) ?? 0;
      const fires = into[operator].every((lane) => waiting[lane] > 0) && credit >= (throttle?.cycles ?? 0);
      fired[operator].push(fires);
      if (throttle) credits.set(operator, credit + throttle.tokens - (fires ? throttle.cycles : 0));
      for (const lane of into[operator]) {
        if (fires) waiting[lane]--;
        backlog[lane].push(waiting[lane]);
      }
    }
    lanes.forEach(({ from }, lane) => {
      if (markings[lane] !== '') markings[lane] = markings[lane].slice(1) + Number(fired[from][cycle]);
    });
  }
  throw new Unfinished('The schedule does not repeat within the limits of time and length.');
}

/** As in `01(100)`, with the shortest prefix and the shortest part that repeats. */
export function wordOf(values: readonly boolean[], repeatsFrom: number): string {
  const bits = values.map(Number).join('');
  const repeated = bits.slice(repeatsFrom);
  const period = (repeated + repeated).indexOf(repeated, 1);
  let start = repeatsFrom;
  while (start > 0 && bits[start - 1] === bits[start - 1 + period]) start--;
  return `${bits.slice(0, start)}(${bits.slice(start, start + period)})`;
}
