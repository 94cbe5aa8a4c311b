// The packets that channels carry, without their timing, and the first place where two models differ in them.
import type { Budget } from '../analysis/budget';
import { listed, lit, type Lit } from '../analysis/typedDesign';
import type { Design } from '../compile/compile';
import { findChannels } from '../compile/copies';
import { isDrawnEnd } from '../compile/network';
import { staysForEver } from '../debug/forever';
import { InputError } from '../model/errors';
import { mustGet } from '../model/maps';
import type { Packet } from '../model/model';
import { grouped, lookUp, plural } from '../model/names';
import { timeUnit } from '../model/time';
import { samePacket } from '../packets/conditions';
import { decodePacket, describePacket } from '../packets/layout';
import { DEFAULT_SEED, Simulation } from '../sim/simulation';
import { repeatsWithoutTransfer } from './running';

export interface Transfer {
  readonly cycle: number;
  readonly packet: Packet;
}

export const DEFAULT_PACKETS = 1000;
/** After so many cycles without a packet that is still wanted, the run is given up. */
const MAX_QUIET_CYCLES = 100_000;

export interface Recording {
  /** For each wanted channel. */
  readonly streams: Transfer[][];
  /** Whether it is proved that a stream gets no more packets. */
  hasEnded(stream: number): boolean;
}

/** Runs until each channel has carried as many packets as are wanted of it, or none comes any more, or time is up. */
export function streamsOf(
  design: Design,
  wanted: readonly (readonly [channel: number, count: number])[],
  budget: Budget,
  seed = DEFAULT_SEED,
): Recording {
  const simulation = new Simulation(design, { seed });
  const readout = simulation.readout(
    wanted.flatMap(([channel]) => [design.netlist.channels[channel].xfer, design.netlist.channels[channel].data]),
  );
  const streams = wanted.map((): Transfer[] => []);
  let open = [...wanted.keys()].filter((k) => wanted[k][1] > 0);
  for (let cycle = 0, last = 0; open.length > 0 && cycle - last < MAX_QUIET_CYCLES; cycle++) {
    if (cycle % 1024 === 1023 && !budget.proceed(() => `${timeUnit(design.network)} ${grouped(cycle)}`)) break;
    readout.sample();
    for (const k of open) {
      if (readout.integer(2 * k) === 0) continue;
      streams[k].push({ cycle, packet: decodePacket(design.layouts[wanted[k][0]], readout.word(2 * k + 1)) });
      last = cycle;
    }
    if (last === cycle) open = open.filter((k) => streams[k].length < wanted[k][1]);
    simulation.run(1);
  }
  const hasEnded = (stream: number): boolean => {
    const [channel] = wanted[stream];
    if (design.types[channel].empty) return true;
    if (budget.expired) return false;
    if (staysForEver(simulation, [design.netlist.channels[channel].xfer], 0n)) return true;
    // A processor that has finished its program goes on spinning.
    return repeatsWithoutTransfer(simulation, channel, MAX_QUIET_CYCLES, budget);
  };
  return { streams, hasEnded };
}

export interface StreamComparison {
  readonly path: string;
  /** How many packets agree, from the first. */
  readonly agreed: number;
  /** The next packet in each model, if they differ there. It is missing where the stream has ended. */
  readonly difference?: readonly [Transfer | undefined, Transfer | undefined];
  /** Whether it stopped short in a model where more packets may yet come. */
  readonly undecided: boolean;
  readonly text: string;
  /** In the first model. */
  readonly lit: Lit;
}

export interface Comparison {
  readonly verdict: 'same' | 'different' | 'unknown';
  /** The earliest difference comes first. */
  readonly streams: readonly StreamComparison[];
  readonly text: string;
}

export interface ComparisonOptions {
  readonly channels?: readonly string[];
  readonly packets?: number;
  readonly seed?: number;
}

/** The input of each sink, by the sink's path. */
function sinksOf({ network }: Design): Map<string, number> {
  const sinks = network.nodes.filter((node) => isDrawnEnd(node, 'sink'));
  return new Map(sinks.map(({ path, inputs }) => [path, inputs[0]]));
}

/** A sentence on the sinks that have no counterpart, if there are any. */
function describeUnmatched(first: Design, second: Design): string {
  const ours = sinksOf(first);
  const theirs = sinksOf(second);
  const unmatched = [...ours.keys(), ...theirs.keys()].filter((path) => ours.has(path) !== theirs.has(path));
  return unmatched.length > 0 ? ` Sinks that only one model has were not compared: ${listed(unmatched)}.` : '';
}

/** Without named channels it compares what the sinks receive; or, with no sink in common, the channels of the same name. */
function placesIn(designs: readonly Design[], channels?: readonly string[]): [path: string, indices: number[]][] {
  const named = designs.map(({ network }) => network.channelsByPath);
  if (channels?.length) {
    const what = (k: number): string => `channel in the ${k === 0 ? 'first' : 'second'} model called`;
    // An array stands for its copies in either model, so a copy that the other lacks is an error.
    const paths = channels.flatMap((path) => {
      const copies = designs.flatMap(({ network }) => findChannels(network, path)).map(([copy]) => copy);
      return copies.length > 0 ? [...new Set(copies)] : path;
    });
    return paths.map((path) => [path, named.map((own, k) => lookUp(what(k), path, own))]);
  }
  const sinks = designs.map(sinksOf);
  for (const [first, second] of [sinks, named]) {
    const shared = [...first.keys()].filter((path) => second.has(path));
    if (shared.length > 0) return shared.map((path) => [path, [mustGet(first, path), mustGet(second, path)]]);
  }
  throw new InputError('The models have no sink and no channel of the same name, so there is nothing to compare.');
}

/** Both models run with the same seed, so sources of the same path send the same packets, whenever they do. */
export function compareFlows(
  first: Design,
  second: Design,
  budget: Budget,
  { channels, packets = DEFAULT_PACKETS, seed }: ComparisonOptions = {},
): Comparison {
  const places = placesIn([first, second], channels);
  budget.begin('Running both models');
  const runs = [first, second].map((design, k) =>
    streamsOf(
      design,
      places.map(([, indices]) => [indices[k], packets]),
      budget,
      seed,
    ),
  );
  const units = [first, second].map(({ network }) => timeUnit(network));
  const streams = places.map(([path, [channel]], k): StreamComparison => {
    const [a, b] = runs.map((run) => run.streams[k]);
    let agreed = 0;
    while (a[agreed] && b[agreed] && samePacket(a[agreed].packet, b[agreed].packet)) agreed++;
    const exhausted = agreed < packets ? runs.filter((run) => run.streams[k].length === agreed) : [];
    const undecided = exhausted.some((run) => !run.hasEnded(k));
    const differs = !undecided && agreed < Math.max(a.length, b.length);
    const words = [a[agreed], b[agreed]].map((own, side) =>
      own ? `is ${describePacket(own.packet)} (${units[side]} ${grouped(own.cycle)})` : 'never comes',
    );
    const text = differs
      ? `Packet ${grouped(agreed + 1)} at ${path} ${words[0]} in the first model, and ${words[1]} in the second.`
      : `${plural(agreed, 'packet')} agree.`;
    return {
      path,
      agreed,
      undecided,
      difference: differs ? [a[agreed], b[agreed]] : undefined,
      text,
      lit: lit(first.network, [channel]),
    };
  });
  const when = ({ difference }: StreamComparison): number =>
    Math.min(Number.MAX_VALUE, ...(difference ?? []).map((own) => own?.cycle ?? Infinity));
  streams.sort((a, b) => when(a) - when(b));
  if (streams[0].difference) return { verdict: 'different', streams, text: streams[0].text };
  const undecided = streams.filter((stream) => stream.undecided).map(({ path }) => path);
  const total = streams.reduce((sum, { agreed }) => sum + agreed, 0);
  if (undecided.length > 0) {
    const why = budget.expired
      ? 'Time ran out'
      : `No packet came for ${plural(MAX_QUIET_CYCLES, units[0])}, and nothing shows that none ever will`;
    const soFar = total === 0 ? 'No packets were compared.' : 'The packets agree as far as both models came.';
    return { verdict: 'unknown', streams, text: `${why}, so ${listed(undecided)} may yet differ. ${soFar}` };
  }
  const paths = listed(streams.map(({ path }) => path));
  if (total === 0)
    return {
      verdict: 'unknown',
      streams,
      text: `No packets were compared: in both models, none ever reaches ${paths}.`,
    };
  const unmatched = channels?.length ? '' : describeUnmatched(first, second);
  return {
    verdict: 'same',
    streams,
    text: `${describeAgreement(streams, packets)}${unmatched} That is one run, and no proof.`,
  };
}

function describeAgreement(streams: readonly StreamComparison[], packets: number): string {
  const full = streams.filter(({ agreed }) => agreed === packets).map(({ path }) => path);
  const ended = streams
    .filter(({ agreed }) => agreed < packets)
    .map(({ path, agreed }) => `${path} (${plural(agreed, 'packet')})`);
  const sentences = [];
  if (full.length > 0)
    sentences.push(`The first ${plural(packets, 'packet')} at ${listed(full)} are the same, in the same order.`);
  if (ended.length > 0) sentences.push(`In both models, the stream ends after the same packets at ${listed(ended)}.`);
  return sentences.join(' ');
}
