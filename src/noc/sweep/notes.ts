// What a reader has to know about the figures of a sweep: what they count, and what the loads have replaced.
import { plural } from '../../model/names';
import { matrixOf, type Matrix } from '../../sim/statistics/matrix';
import type { Measurement } from './measure';

const TICKS = "Loads are in flits per cycle of each source's own clock. Latencies and other rates count ticks.";
const RETIMED = 'The loads replace the timing of the trace or pattern: its packets come at random times, without end.';

function responsesNote(flits: number): string {
  const each = plural(Number(flits.toPrecision(3)), 'flit');
  return `Loads count the flits of responses, ${each} for each request. The generator's Load counts those of requests.`;
}

/** Each note once. */
export function notesOn(points: readonly Measurement[]): string[] {
  const notes = points.flatMap(({ responseFlits, retimed, unit }) => [
    ...(responseFlits === undefined ? [] : [responsesNote(responseFlits)]),
    ...(retimed ? [RETIMED] : []),
    ...(unit ? [TICKS] : []),
  ]);
  return [...new Set(notes)];
}

/** What the loads of these points count, for an axis. */
export function countedIn(points: readonly Measurement[]): string {
  const counted = points.map(({ responseFlits }) => (responseFlits === undefined ? 'flits' : 'response flits'));
  return [...new Set(counted)].sort().join(' or ') || 'flits';
}

/** The flows of a point. It says what they are, wherever the point's own latency is of something else. */
export function matrixAt({ flows = [], unit, terminals, responseFlits, probe }: Measurement): Matrix {
  const matrix = matrixOf(flows, unit ?? 'cycle', terminals);
  if (responseFlits !== undefined) return { ...matrix, subject: 'Requests, one way' };
  return probe ? { ...matrix, subject: 'Packets, not the probe' } : matrix;
}
