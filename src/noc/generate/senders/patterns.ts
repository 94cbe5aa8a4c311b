// Traffic whose destinations follow a rule. One sender serves all terminals.
import { InputError } from '../../../model/errors';
import { nextRandom } from '../../../sim/random';
import { settingName, type Options } from '../settings';
import { range, type Topology } from '../topology';
import { byTerminal } from './lookup';
import { addressOf, numbersOf, PACKET, type Sender } from './sender';

const PERCENT = 100;
/** The first numbers of a stream still resemble its seed. */
const SKIPPED_DRAWS = 15;

/** The shuffle of Fisher and Yates. */
function permutationOf(count: number, seed: number): number[] {
  const state = Uint32Array.of(0, seed, 0, 1);
  for (let k = 0; k < SKIPPED_DRAWS; k++) nextRandom(state, 0);
  const targets = range(count);
  for (let last = count - 1; last > 0; last--) {
    const picked = nextRandom(state, 0) % (last + 1);
    const target = targets[picked];
    targets[picked] = targets[last];
    targets[last] = target;
  }
  return targets;
}

/** A pattern on the bits of a terminal's number. */
function movedBits(topology: Topology, traffic: string): string {
  const { length } = topology.terminals;
  const bits = Math.log2(length);
  if (!Number.isInteger(bits))
    throw new InputError(`The traffic ${traffic} needs a power of 2 as the number of terminals, but it is ${length}.`);
  const { own } = numbersOf(topology);
  if (bits === 0) return own;
  if (traffic === 'shuffle') return `${own} * 2 % ${length} + ${own} / ${length / 2}`;
  return range(bits)
    .map((bit) => `${own} / ${2 ** bit} % 2 * ${2 ** (bits - 1 - bit)}`)
    .join(' + ');
}

function transposed({ grid, terminals }: Topology): string {
  const side = Math.sqrt(terminals.length);
  if (!Number.isInteger(side) || (grid && grid[0] !== grid[1]))
    throw new InputError('Transpose traffic needs a square grid, or a square number of terminals.');
  return grid ? 'x == Y && y == X' : `dst == n % ${side} * ${side} + n / ${side}`;
}

function alongEachAxis({ grid }: Topology, traffic: string): string {
  const along = (field: string, own: string, size: string): string =>
    ({
      'bit-complement': `${field} == ${size} - 1 - ${own}`,
      tornado: `${field} == (${own} + (${size} - 1) / 2) % ${size}`,
      neighbour: `${field} == (${own} + 1) % ${size}`,
    })[traffic] ?? `${field} in [0..${size}-1]`;
  return grid ? `${along('x', 'X', 'W')} && ${along('y', 'Y', 'H')}` : along('dst', 'n', 'N');
}

/** The destinations of a pattern, as a set. */
function destinations(topology: Topology, { traffic, permutation }: Options): string {
  const { target } = numbersOf(topology);
  switch (traffic) {
    case 'transpose':
      return transposed(topology);
    case 'bit-reverse':
    case 'shuffle':
      return `${target} == ${movedBits(topology, traffic)}`;
    case 'random-permutation':
      return `${target} == (${byTerminal(topology, permutationOf(topology.terminals.length, permutation))})`;
    default:
      return alongEachAxis(topology, traffic);
  }
}

function hotSpot(topology: Topology, options: Options): Pick<Sender, 'aim' | 'dice'> {
  const { hot, share } = options;
  const last = topology.terminals.length - 1;
  if (hot > last) throw new InputError(`${settingName(options, 'hot')} is ${hot}, but the last terminal is ${last}.`);
  const redirect = Object.entries(addressOf(topology, hot)).map(
    ([field, value]) => `${field} := dice < ${share} ? ${value} : ${field}`,
  );
  return { aim: `${redirect.join(', ')}, drop dice`, dice: PERCENT };
}

export function patternSender(topology: Topology, options: Options): Sender {
  const { traffic, rate, flits, burst } = options;
  return {
    source: {
      mode: 'fair',
      rate: Number((rate / flits).toPrecision(4)),
      ...(burst > 1 && { burst }),
      type: PACKET,
      emit: destinations(topology, options),
    },
    ...(traffic === 'hot-spot' && hotSpot(topology, options)),
  };
}
