// What sources and sinks share: the bit that says whether they are willing in a cycle.
import type { ModelNode } from '../model/model';
import type { CellBuilder } from '../netlist/builder';
import { and, eq, FALSE, mux, not, or, slice, sub, TRUE } from '../netlist/logic';
import type { Net } from '../netlist/netlist';
import { bitPattern, choice, probability, PropertyError } from './properties';

const MODES = ['eager', 'dead', 'pattern', 'fair', 'unfair'] as const;

export interface Oracle {
  readonly mode: (typeof MODES)[number];
  readonly rate: number;
  readonly pattern: string;
}

export const isRandom = ({ mode }: ModelNode): boolean => mode === 'fair' || mode === 'unfair';

export const oracleProperties = {
  mode: choice(MODES, { label: 'Mode', help: 'When it is willing: always, never, by a pattern, or at random.' }),
  rate: probability({
    label: 'Rate',
    help: 'The chance of being willing in a cycle.',
    fallback: 0.5,
    applies: isRandom,
  }),
  pattern: bitPattern({
    label: 'Pattern',
    help: 'One 0 or 1 for each cycle, repeated.',
    initial: '10',
    applies: ({ mode }) => mode === 'pattern',
  }),
};

export function validateOracle({ mode, pattern }: Oracle): void {
  if (mode === 'pattern' && pattern === '') {
    throw new PropertyError('The mode "pattern" needs a pattern, such as 1101.', { property: 'pattern' });
  }
}

export function oracleCaption(node: ModelNode): string {
  const weighted = node.weight === undefined && node.outOf === undefined ? '' : 'up to ';
  if (isRandom(node)) return `${node.mode} ${weighted}${node.rate ?? oracleProperties.rate.fallback}`;
  if (node.mode === 'pattern') return `${node.once ? 'once' : 'pattern'} ${node.pattern ?? ''}`;
  return node.mode === 'dead' ? 'dead' : '';
}

/** Only a source can play its pattern once. */
type Timing = Oracle & { readonly once?: boolean };

export function oracleBit(oracle: Timing, cell: CellBuilder, burst = 1): Net {
  const natural = bitOfMode(oracle, cell);
  if (natural.op !== 'coin' || burst === 1) return cell.oracle(natural);
  // Keeping the last toss for a while leaves the mean rate as it is.
  const last = cell.flag('was_willing');
  const willing = cell.oracle(mux(cell.coin(1 / burst), natural, last));
  cell.update(last, willing);
  cell.besideOracle({ burst: last });
  return willing;
}

function bitOfMode({ mode, rate, pattern, once }: Timing, cell: CellBuilder): Net {
  if (mode === 'eager' || mode === 'dead') return mode === 'eager' ? TRUE : FALSE;
  if (mode !== 'pattern') return cell.coin(rate);
  const period = cell.parameter('period', pattern.length, 1);
  const phase = cell.pointer('phase', period, TRUE) ?? FALSE;
  const bit = slice(cell.table('pattern', 1, [...pattern].map(BigInt), phase, period), 0, 1, false);
  if (!once) return bit;
  const played = cell.flag('played');
  cell.update(played, or(played, eq(phase, sub(period, 1))));
  return and(bit, not(played));
}
