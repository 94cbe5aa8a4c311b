import type { Packet } from '../model/model';
import type { CellBuilder } from '../netlist/builder';
import type { Supply } from '../netlist/cell';
import { add, and, FALSE, ne, not, or, sub } from '../netlist/logic';
import type { Net, Register } from '../netlist/netlist';
import { drawOf } from '../packets/draw';
import { encodePacket } from '../packets/layout';
import type { DescribedSet } from '../packets/sets/described';
import { onlyPacket } from '../packets/type';
import { definePrimitive, type Port } from './definition';
import { MAX_CYCLES } from './gate';
import { isRandom, oracleBit, oracleCaption, oracleProperties, validateOracle } from './oracle';
import { count, declaredName, flag, packetSupply, PropertyError } from './properties';
import { PASS_THROUGH } from './traits';

const MAX_WEIGHT = 1e9;

/** The part of its `rate` at which a random source runs. */
export function shareOf({ weight, outOf }: { readonly weight: number; readonly outOf: number }): number {
  return weight / outOf;
}

export const source = definePrimitive({
  kind: 'source',
  title: 'Source',
  help: 'Offers packets, and keeps offering each until it is taken.',
  boundary: 'source',
  properties: {
    emit: packetSupply({
      label: 'Emits',
      help: 'A set to draw from, or a list of packets to send in turn. Empty sends tokens.',
    }),
    type: declaredName('type', { label: 'Type', help: 'A declared type. The set to draw from is taken within it.' }),
    ...oracleProperties,
    weight: count(0, MAX_WEIGHT, {
      label: 'Weight',
      help: 'It runs at this part of its rate. As a count it can read parameters, so instances can differ.',
      fallback: 1,
      applies: isRandom,
      since: 2,
    }),
    outOf: count(1, MAX_WEIGHT, {
      label: 'Out of',
      help: 'The weight that gives the full rate.',
      fallback: 1,
      applies: isRandom,
      since: 2,
    }),
    once: flag({
      label: 'Once',
      help: 'The pattern is not repeated. After it, no packet is created.',
      applies: ({ mode }) => mode === 'pattern',
      since: 2,
    }),
    burst: count(1, MAX_CYCLES, {
      label: 'Burst',
      help: 'It makes its random choice anew only once in so many cycles, on average. The rate stays the same.',
      fallback: 1,
      applies: isRandom,
    }),
    backlog: flag({
      label: 'Backlog',
      help: 'Each willing cycle creates a packet, even during a stall. They wait their turn.',
    }),
    patient: flag({
      label: 'Patient',
      help: 'Waiting for ever is no deadlock, as for the source of a credit counter.',
    }),
  },
  traits: { ...PASS_THROUGH, patient: ({ patient }) => patient },
  ports: () => ({ inputs: [], outputs: ['o'] }),
  caption: oracleCaption,
  validate(config) {
    validateOracle(config);
    const { weight, outOf } = config;
    if (weight > outOf)
      throw new PropertyError(`"weight" is ${weight}, which is more than "outOf", ${outOf}.`, { property: 'weight' });
  },
  flows: ({ emit }) => [{ to: 0, creates: emit }],
  equations(config, cell, _, [o]) {
    const held = cell.flag('held');
    const willing = oracleBit({ ...config, rate: config.rate * shareOf(config) }, cell, config.burst);
    const backlog = config.backlog ? countBacklog(cell, willing, o) : undefined;
    o.irdy.driver = or(willing, backlog ? ne(backlog, 0) : held);
    const { data, supply } = nextPacket(config.emit, cell, o);
    o.data.driver = data;
    cell.update(held, and(o.irdy, not(o.trdy)));
    cell.besideOracle({ committed: held, supply });
    return { backlog };
  },
});

/** Counts the packets that have been created and not taken. One is as good as another until it is offered. */
function countBacklog(cell: CellBuilder, willing: Net, o: Port): Register {
  const backlog = cell.counter('backlog', MAX_CYCLES);
  cell.update(backlog, sub(add(backlog, and(willing, ne(backlog, MAX_CYCLES))), o.xfer));
  return backlog;
}

function nextPacket(emit: readonly Packet[] | DescribedSet, cell: CellBuilder, o: Port): { data: Net; supply: Supply } {
  const { layout } = o;
  if (!('members' in emit)) {
    // Only the tie-off of an open input has nothing to send.
    if (emit.length === 0) return nextPacket([{}], cell, o);
    const words = emit.map((packet) => encodePacket(layout, packet));
    const length = cell.parameter('length', words.length, 1);
    const selector = cell.pointer('index', length, o.xfer);
    // A forced packet skips ahead to its next place in the list.
    const select = (packet: Packet, now: bigint): bigint => {
      const word = encodePacket(layout, packet);
      const ahead = words.indexOf(word, Number(now));
      return BigInt(ahead < 0 ? words.indexOf(word) : ahead);
    };
    const data = cell.table('packets', layout.width, words, selector ?? FALSE, length);
    return { data, supply: { selector, select } };
  }
  // The type is empty only while the model has errors, and then the data does not matter.
  const only = o.type.empty ? {} : onlyPacket(emit.type);
  if (only) return nextPacket([only], cell, o);
  const selector = cell.random('packet', layout.width, drawOf(emit, layout), o.xfer);
  return { data: selector, supply: { selector, select: (packet) => encodePacket(layout, packet) } };
}
