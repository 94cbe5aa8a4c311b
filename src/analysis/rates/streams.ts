// The packets that channels carry, without their timing, and the first place where two models differ in them.
import type { Design } from '../../compile/compile';
import { InputError } from '../../model/errors';
import type { Packet } from '../../model/model';
import { grouped, lookUp, plural } from '../../model/names';
import { decodePacket, describePacket } from '../../packets/layout';
import { Machine } from '../../sim/machine';
import { DEFAULT_SEED } from '../../sim/simulation';
import type { Effort } from '../effort';
import { listed, lit, type Lit } from '../subject';

export interface Transfer {
  readonly cycle: number;
  readonly packet: Packet;
}

export const DEFAULT_PACKETS = 1000;
/** After so many cycles without a packet that is still wanted, a stream counts as ended. */
const PATIENCE = 100_000;

/** Runs until each channel has carried as many packets as are wanted of it, or none comes any more, or time is up. */
export function streamsOf(
  design: Design,
  wanted: readonly (readonly [channel: number, count: number])[],
  effort: Effort,
  seed = DEFAULT_SEED,
): Transfer[][] {
  const machine = new Machine(design.netlist.cells, seed);
  const probe = machine.probe(
    wanted.flatMap(([channel]) => [design.netlist.channels[channel].xfer, design.netlist.channels[channel].data]),
  );
  const streams = wanted.map((): Transfer[] => []);
  let open = [...wanted.keys()].filter((k) => wanted[k][1] > 0);
  for (let cycle = 0, last = 0; open.length > 0 && cycle - last < PATIENCE; cycle++, machine.run(1)) {
    if (cycle % 1024 === 1023 && !effort.proceed(() => `cycle ${grouped(cycle)}`)) break;
    probe.sample();
    for (const k of open) {
      if (probe.integer(2 * k) === 0) continue;
      streams[k].push({ cycle, packet: decodePacket(design.layouts[wanted[k][0]], probe.word(2 * k + 1)) });
      last = cycle;
    }
    if (last === cycle) open = open.filter((k) => streams[k].length < wanted[k][1]);
  }
  return streams;
}

export interface StreamComparison {
  readonly path: string;
  /** How many packets agree, from the first. */
  readonly agreed: number;
  /** The next packet in each model, if they differ there. It is missing where the stream has ended. */
  readonly difference?: readonly [Transfer | undefined, Transfer | undefined];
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

/** Without named channels it compares what the sinks receive; or, with no sink in common, the channels of the same name. */
function placesIn(designs: readonly Design[], channels?: readonly string[]): [path: string, indices: number[]][] {
  const named = designs.map(({ network }) => network.channelsByPath);
  if (channels?.length)
    return channels.map((path) => [
      path,
      named.map((own, k) => lookUp(`channel in the ${k === 0 ? 'first' : 'second'} model called`, path, own)),
    ]);
  const sinks = designs.map(
    ({ network }) =>
      new Map(
        network.nodes
          .filter(({ primitive }) => primitive.boundary === 'sink')
          .map(({ path, inputs }) => [path, inputs[0]]),
      ),
  );
  for (const [first, second] of [sinks, named]) {
    const shared = [...first.keys()].filter((path) => second.has(path));
    if (shared.length > 0) return shared.map((path) => [path, [first.get(path)!, second.get(path)!]]);
  }
  throw new InputError('The models have no sink and no channel of the same name, so there is nothing to compare.');
}

function samePacket(a: Packet, b: Packet): boolean {
  return Object.keys(a).length === Object.keys(b).length && Object.keys(a).every((field) => a[field] === b[field]);
}

/** Both models run with the same seed, so sources of the same path send the same packets, whenever they do. */
export function compareFlows(
  first: Design,
  second: Design,
  effort: Effort,
  { channels, packets = DEFAULT_PACKETS, seed }: ComparisonOptions = {},
): Comparison {
  const places = placesIn([first, second], channels);
  effort.begin('Running both models');
  const runs = [first, second].map((design, k) =>
    streamsOf(
      design,
      places.map(([, indices]) => [indices[k], packets]),
      effort,
      seed,
    ),
  );
  const cutShort = effort.expired;
  const streams = places.map(([path, [channel]], k): StreamComparison => {
    const [a, b] = runs.map((run) => run[k]);
    let agreed = 0;
    while (a[agreed] && b[agreed] && samePacket(a[agreed].packet, b[agreed].packet)) agreed++;
    const differs = (a[agreed] && b[agreed]) || (!cutShort && a.length !== b.length);
    const words = [a[agreed], b[agreed]].map((own) =>
      own ? `is ${describePacket(own.packet)} (cycle ${grouped(own.cycle)})` : 'never comes',
    );
    const text = differs
      ? `Packet ${grouped(agreed + 1)} at ${path} ${words[0]} in the first model, and ${words[1]} in the second.`
      : `${plural(agreed, 'packet')} agree.`;
    return {
      path,
      agreed,
      difference: differs ? [a[agreed], b[agreed]] : undefined,
      text,
      lit: lit(first.network, [channel]),
    };
  });
  const when = ({ difference }: StreamComparison): number =>
    Math.min(Number.MAX_VALUE, ...(difference ?? []).map((own) => own?.cycle ?? Infinity));
  streams.sort((a, b) => when(a) - when(b));
  if (streams[0].difference) return { verdict: 'different', streams, text: streams[0].text };
  const short = streams.filter(({ agreed }) => agreed < packets).map(({ path }) => path);
  if (cutShort && short.length > 0)
    return { verdict: 'unknown', streams, text: 'Time ran out. The packets agree as far as both models came.' };
  const ended = short.length > 0 ? ` In both, the stream ends sooner at ${listed(short)}.` : '';
  const text = `The first ${plural(packets, 'packet')} at ${listed(streams.map(({ path }) => path))} are the same, in the same order.${ended} That is one run, and no proof.`;
  return { verdict: 'same', streams, text };
}
