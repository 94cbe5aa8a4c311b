// Checks the expectations that a model carries.
import type { Settings } from '../compile/compile';
import { checksOf, hasChecks } from '../compile/network';
import { prepare } from '../compile/prepare';
import { describeProblem, isError } from '../compile/problems';
import { InputError } from '../model/errors';
import type { Amount, Expectation, Model, Packet } from '../model/model';
import { lookUp, plural } from '../model/names';
import { timeUnit } from '../model/time';
import { describePacket } from '../packets/layout';
import { ChannelMeter } from './channelMeter';
import { STATE_LETTERS } from './channelState';
import type { Violation } from './monitors';
import { checkProbes } from './probes/expectations';
import { CYCLES_PER_REPORT, Simulation } from './simulation';

/** How long the scenario runs on after its last forcing, when `test` checks the assertions. */
const ASSERTION_CYCLES = 10_000;

export interface Outcome {
  readonly about: string;
  /** Empty if the expectation holds. */
  readonly failures: readonly string[];
}

/** Is told now and then how far a run is. */
export type OnProgress = (cycle: number, cycles: number) => void;

/** Gives the failures of what an expectation states about every run. */
type CheckClaims = (expectation: Expectation, settings: Settings) => string[];

const CLAIMS = [
  'deadlock',
  'assertions',
  'cause',
  'invariants',
  'waits',
  'latency',
  'types',
  'mistyped',
  'routing',
  'throughput',
  'sized',
  'slackMatched',
  'retimed',
  'words',
  'holds',
] as const;

/**
 * A model without expectations is still expected to have no error, and to keep its assertions.
 * Without `checkClaims`, the expectations that need an analysis are left out.
 */
export function checkExpectations(
  model: Model,
  settings: Settings = {},
  onProgress: OnProgress = () => {},
  checkClaims?: CheckClaims,
): Outcome[] {
  if (!model.expect?.length) {
    const { problems, design } = prepare(model, settings);
    if (!design) return [{ about: 'the model has no error', failures: problems.filter(isError).map(describeProblem) }];
    if (!hasChecks(design.network)) return [];
    const cycles =
      (model.scenario?.forced ?? []).reduce((last, { cycle }) => Math.max(last, cycle), 0) + ASSERTION_CYCLES;
    const about = `the assertions hold for ${plural(cycles, timeUnit(model))}`;
    return [{ about, failures: check(model, { cycles, violates: [] }, settings, onProgress) }];
  }
  return model.expect.flatMap((expectation, index) => {
    const claims = hasClaims(expectation);
    if (claims && !checkClaims) return [];
    const own = { ...settings, ...expectation.set };
    const about = expectation.about ?? `expectation ${index + 1}`;
    try {
      const failures = check(model, expectation, own, onProgress);
      if (claims && checkClaims) failures.push(...checkClaims(expectation, own));
      return { about, failures };
    } catch (error) {
      if (error instanceof InputError) return { about, failures: [error.message] };
      throw error;
    }
  });
}

function hasClaims(expectation: Expectation): boolean {
  return CLAIMS.some((claim) => expectation[claim] !== undefined);
}

function check(model: Model, expectation: Expectation, settings: Settings, onProgress: OnProgress): string[] {
  const { problems, design, scenario } = prepare(model, settings);
  const { received = {}, transfers = {}, stalls = {}, states = {}, packets = {}, occupancy = {} } = expectation;
  const { cycles, problem, violates, probes = {}, warmup = 0 } = expectation;
  const stated = (...parts: object[]): boolean => parts.some((part) => Object.keys(part).length > 0);
  const counts = stated(received, transfers, stalls);
  const traces = stated(states, packets, occupancy);
  if (problem !== undefined && !problems.some(({ code }) => code === problem))
    return [`Expected the problem "${problem}", but checking does not report it.`];
  if (!counts && !traces && !violates && !stated(probes))
    return problem === undefined && !hasClaims(expectation) ? ['It states nothing to check.'] : [];
  if (!design) return problems.filter(isError).map(describeProblem);
  if (cycles === undefined && (counts || violates || stated(packets, probes)))
    return ['It needs "cycles": how long to run.'];

  const meter = new ChannelMeter(design);
  const simulation = new Simulation(design, {
    ...scenario,
    seed: expectation.seed ?? scenario.seed,
    meters: [meter.cell],
  });
  const run = (count: number): void => {
    for (let left = count; left > 0; left -= CYCLES_PER_REPORT) {
      simulation.run(Math.min(left, CYCLES_PER_REPORT));
      onProgress(simulation.cycle, warmup + (cycles ?? 0));
    }
  };
  const start = (cycle: number): Simulation => {
    simulation.restart(simulation.scenario);
    run(cycle);
    return simulation;
  };
  const failures = [
    ...(counts && cycles !== undefined ? checkCounts(start(warmup), meter, expectation, () => run(cycles)) : []),
    ...(stated(probes) ? checkProbes(start(warmup), probes, () => run(cycles ?? 0)) : []),
    ...(traces ? checkTraces(start(warmup), expectation) : []),
  ];
  const end = cycles === undefined ? simulation.cycle : warmup + cycles;
  return [...failures, ...checkAssertions(start(0), end, onProgress, violates)];
}

function checkAssertions(
  simulation: Simulation,
  end: number,
  onProgress: OnProgress,
  violates: readonly string[] = [],
): string[] {
  const { network } = simulation.design;
  const { channelsByPath } = network;
  const named = new Map(checksOf(network).flatMap((check) => ('path' in check ? [[check.path, check.path]] : [])));
  // The drawn channels that meet at an instance's port are one channel. A probe may have the name of a channel.
  const known = new Map<string, number | string>([...channelsByPath, ...named]);
  for (const path of violates) lookUp(named.size > 0 ? 'channel, assertion or probe' : 'channel', path, known);
  const meant = (path: string): unknown[] => [channelsByPath.get(path), named.get(path)];
  const expected = new Set(violates.flatMap(meant));
  const first = new Map<unknown, Violation>();
  for (; hasChecks(network) && simulation.cycle < end; simulation.run(1)) {
    if (simulation.cycle % CYCLES_PER_REPORT === 0) onProgress(simulation.cycle, end);
    for (const violation of simulation.violations()) {
      const subject = violation.channel === undefined ? violation.name : channelsByPath.get(violation.channel);
      if (!first.has(subject)) first.set(subject, violation);
    }
  }
  return [
    ...[...first].filter(([subject]) => !expected.has(subject)).map(([, { message }]) => message),
    ...violates
      .filter((path) => !meant(path).some((subject) => first.has(subject)))
      .map((path) => `${path}: expected an assertion to fail, but none did.`),
  ];
}

function checkCounts(
  simulation: Simulation,
  meter: ChannelMeter,
  { received = {}, transfers = {}, stalls = {} }: Expectation,
  run: () => void,
): string[] {
  const read = (): number[] => {
    const sinks = new Map(Object.entries(simulation.received()));
    const channels = simulation.design.network.channelsByPath;
    return wanted.map(({ count, path }) =>
      count === 'received'
        ? lookUp('sink', path, sinks)
        : meter.read(simulation, lookUp('channel', path, channels))[count],
    );
  };
  const wanted = Object.entries({ received, transfers, stalls }).flatMap(([count, amounts]) =>
    Object.entries<Amount>(amounts).map(([path, amount]) => ({
      count: count as 'received' | 'transfers' | 'stalls',
      path,
      amount,
    })),
  );
  const before = read();
  run();
  return read().flatMap((after, k) => {
    const { count, path, amount } = wanted[k];
    const [least, most] = typeof amount === 'number' ? [amount, amount] : amount;
    const actual = after - before[k];
    return actual >= least && actual <= most
      ? []
      : [`${path}: expected ${least === most ? least : `${least} to ${most}`} ${count}, got ${actual}.`];
  });
}

function canonical(packet: Packet): string {
  const fields = Object.entries(packet).sort(([a], [b]) => (a < b ? -1 : 1));
  return describePacket(
    Object.fromEntries(fields.map(([name, value]) => [name, typeof value === 'string' ? `'${value}'` : value])),
  );
}

function checkTraces(
  simulation: Simulation,
  { states = {}, packets = {}, occupancy = {}, cycles }: Expectation,
): string[] {
  const { design } = simulation;
  const channel = (path: string): number => lookUp('channel', path, design.network.channelsByPath);
  const queues = simulation.queuesByPath();
  const trace = (path: string, what: string, expected: readonly unknown[], sample: () => unknown): Trace => ({
    path,
    what,
    expected,
    sample,
    actual: [],
  });
  const traces = [
    ...Object.entries(states).map(([path, text]) =>
      trace(path, 'states', [...text.replaceAll(' ', '')], () => STATE_LETTERS[simulation.state(channel(path))]),
    ),
    ...Object.entries(occupancy).map(([path, counts]) =>
      trace(path, 'occupancy', counts, () => simulation.occupancy(lookUp('queue', path, queues))),
    ),
    ...Object.entries(packets).map(([path, list]) =>
      trace(path, 'packets', list.map(canonical), () =>
        simulation.moves(channel(path)) ? canonical(simulation.offeredPacket(channel(path))) : undefined,
      ),
    ),
  ];
  const limit = cycles ?? Math.max(...traces.map(({ expected }) => expected.length));
  const unfinished = (): Trace[] => traces.filter(({ actual, expected }) => actual.length < expected.length);
  for (let cycle = 0; cycle < limit && unfinished().length > 0; cycle++) {
    for (const { actual, sample } of unfinished()) {
      const value = sample();
      if (value !== undefined) actual.push(value);
    }
    simulation.run(1);
  }
  return traces.flatMap(({ path, what, expected, actual }) => {
    const [want, got] = [expected, actual].map((values) => values.join(what === 'states' ? '' : ', '));
    if (expected.length === 0) return [`${path}: the list of ${what} is empty, so it states nothing to check.`];
    return want === got ? [] : [`${path}: expected the ${what} ${want}, got ${got || 'none'}.`];
  });
}

interface Trace {
  readonly path: string;
  readonly what: string;
  readonly expected: readonly unknown[];
  readonly actual: unknown[];
  /** The current cycle's contribution, if it has one. */
  sample(): unknown;
}
