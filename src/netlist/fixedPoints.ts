// What a ring of handshake wires would do in hardware, found by trying all values on it and around it.
import { hasCycle, stronglyConnected } from '../graph/components';
import { Evaluation, type Givens } from './evaluation';
import { inputsOf, type ChannelNets, type Net } from './netlist';

/** Each bit doubles the work. */
const MAX_BITS = 12;
const MAX_NETS = 200;
const NOTHING_KNOWN: Givens = { register: () => undefined, entry: () => undefined, choice: () => undefined };

export interface Misbehaviour {
  /** It `oscillates` if no values satisfy the ring, and `latches` if some do that move nothing, though others would. */
  readonly kind: 'oscillates' | 'latches';
  /** The values that the ring reads from outside when this happens. */
  readonly given: ReadonlyMap<Net, bigint>;
}

/** Whether the nets still depend on each other in a ring if each `reads` only these. */
export function remainsTangled(tangle: ReadonlySet<Net>, reads: (net: Net) => readonly Net[]): boolean {
  const inside = (net: Net): Net[] => reads(net).filter((input) => tangle.has(input));
  return stronglyConnected(tangle, inside).some((component) => hasCycle(component, inside));
}

/** `channels` are those with a wire in the tangle. Undefined if neither fault shows, or there is too much to try. */
export function misbehaviourOf(tangle: ReadonlySet<Net>, channels: readonly ChannelNets[]): Misbehaviour | undefined {
  if (tangle.size > MAX_NETS) return undefined;
  const around = [...new Set([...tangle].flatMap(inputsOf))].filter((net) => !tangle.has(net) && net.op !== 'constant');
  if (channels.some(({ data }) => tangle.has(data)) || around.some(({ lo, hi }) => lo < 0n || hi > 1n))
    return undefined;
  const cut = new Set<Net>(channels.flatMap(({ irdy, trdy }) => [irdy, trdy]).filter((wire) => tangle.has(wire)));
  for (const wire of [...cut]) {
    cut.delete(wire);
    if (remainsTangled(tangle, (net) => (cut.has(net) ? [] : inputsOf(net)))) cut.add(wire);
  }
  if (around.length + cut.size > MAX_BITS) return undefined;

  let latch: Misbehaviour | undefined;
  for (const given of assignments(around)) {
    const stillness = [...assignments([...cut])].flatMap((guess) => {
      const values = new Evaluation(NOTHING_KNOWN, [...given, ...guess]);
      if ([...guess].some(([wire, value]) => values.of(inputsOf(wire)[0]) !== value)) return [];
      const isLow = (wire: Net): boolean => (tangle.has(wire) || given.has(wire)) && values.of(wire) === 0n;
      return [channels.every(({ irdy, trdy }) => isLow(irdy) || isLow(trdy))];
    });
    if (stillness.length === 0) return { kind: 'oscillates', given };
    if (stillness.includes(true) && stillness.includes(false)) latch ??= { kind: 'latches', given };
  }
  return latch;
}

/** From all ones down, so that the first fault found is that of the busiest case. */
function* assignments(bits: readonly Net[]): Generator<Map<Net, bigint>> {
  for (let word = 2 ** bits.length - 1; word >= 0; word--)
    yield new Map(bits.map((bit, k) => [bit, BigInt((word >> k) & 1)]));
}
