// How a packet is cut into flits, and how switches and merges tell where it begins and ends.
import { REQUEST_RESPONSE, type Options } from '../settings';
import { range } from '../topology';
import type { Row } from './sketch';

export interface Framing {
  /** The values of the field `flit`. */
  readonly labels: readonly string[];
  /** The conditions that a flit is not its packet's first, and that it is not its last. */
  readonly follow: string;
  readonly hold: string;
  /** Their opposites. */
  readonly isFirst: string;
  readonly isLast: string;
}

const WORMHOLES: Framing = {
  labels: ['body', 'head', 'tail'],
  follow: "flit != 'head'",
  hold: "flit != 'tail'",
  isFirst: "flit == 'head'",
  isLast: "flit == 'tail'",
};

/** Beside wormholes, a packet of one flit is both first and last. */
const MIXED: Framing = {
  labels: [...WORMHOLES.labels, 'whole'],
  follow: 'flit not in {head, whole}',
  hold: 'flit not in {tail, whole}',
  isFirst: 'flit in {head, whole}',
  isLast: 'flit in {tail, whole}',
};

export function responseFlits(options: Options): number {
  return options['response-flits'] || options.flits;
}

/** There is none if every packet is one flit. */
export function framingOf(options: Options): Framing | undefined {
  const lengths = options.endpoint === REQUEST_RESPONSE ? [options.flits, responseFlits(options)] : [options.flits];
  if (lengths.every((flits) => flits === 1)) return undefined;
  return lengths.includes(1) ? MIXED : WORMHOLES;
}

/** The names of what cuts a packet: a fork, its channels, a merge, and the channel that leaves that. */
type Names = readonly [fork: string, offers: string, merge: string, channel: string];

/** An eager fork offers all flits of a packet at once, and a priority merge puts them in order. */
export function addFlits(row: Row, flits: number, [fork, offers, merge, channel]: Names): void {
  if (flits === 1) return;
  const apply = range(flits).map((k) => {
    const later = k + 1 < flits ? 'body' : 'tail';
    return `flit := '${k === 0 ? 'head' : later}'`;
  });
  const copies = { each: `k in [0..${flits - 1}]`, index: '[k]' };
  row.split(fork, offers, copies, { outputs: flits, mode: 'eager', apply }, 'fork');
  row.merge(merge, channel, { inputs: flits, policy: 'priority' });
}
