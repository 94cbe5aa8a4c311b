// Workcraft's components as nodes. A packet is t, 0 or 1, which becomes a label in the field "type".
import { InputError } from '../../model/errors';
import { grouped } from '../../model/names';
import { wholeNumber } from '../json';

type Properties = ReadonlyMap<string, string | undefined>;

interface Mapping {
  readonly kind: string;
  readonly inputs: readonly string[];
  readonly outputs: readonly string[];
  readonly note?: string;
  properties?(given: Properties): object;
}

const MAX_TOKENS = 1000;
const THROUGH = { inputs: ['i'], outputs: ['o'] };

function oneOf<T>(given: Properties, name: string, options: Readonly<Record<string, T>>): T {
  const found = Object.entries(options).find(([key]) => key.toLowerCase() === given.get(name)?.toLowerCase());
  if (!found) throw new InputError(`"${name}" must be one of ${Object.keys(options).join(', ')}.`);
  return found[1];
}

export function numberIn(given: Properties, name: string, fallback?: number): number {
  const number = wholeNumber(given.get(name) ?? fallback);
  if (number === undefined) throw new InputError(`"${name}" must be a whole number.`);
  return number;
}

function store(given: Properties): object {
  const tokens = numberIn(given, 'init', 0);
  if (tokens > MAX_TOKENS) throw new InputError(`"init" is larger than the limit of ${grouped(MAX_TOKENS)}.`);
  return {
    size: numberIn(given, 'capacity'),
    ...(tokens > 0 && { init: Array.from({ length: tokens }, () => ({ type: 't' })) }),
  };
}

/** By class, without the ending "Component". */
export const COMPONENTS = new Map(
  Object.entries<Mapping>({
    Source: {
      kind: 'source',
      inputs: [],
      outputs: ['o'],
      note: "The modes 0, 1 and 2 of sources were read as dead, eager and fair. Their types are the labels 't', '0' and '1'.",
      properties: (given) => ({
        emit: [{ type: oneOf(given, 'type', { TYPE_T: 't', TYPE_0: '0', TYPE_1: '1' }) }],
        mode: oneOf(given, 'mode', { MODE_0: 'dead', MODE_1: 'eager', MODE_2: 'fair' }),
      }),
    },
    Sink: { kind: 'sink', inputs: ['i'], outputs: [], note: 'Sinks have no mode in the format, so they are eager.' },
    Queue: { kind: 'queue', ...THROUGH, properties: store },
    Credit: {
      kind: 'queue',
      ...THROUGH,
      note: 'Credit components became queues with their capacity and tokens.',
      properties: store,
    },
    Function: {
      kind: 'function',
      ...THROUGH,
      note: 'A function of type t makes tokens. One of type "not" swaps 0 and 1, and leaves tokens alone.',
      properties: (given) => ({
        apply: oneOf(given, 'type', { TYPE_T: "type := 't'", TYPE_NOT: "type := type with {'0': '1', '1': '0'}" }),
      }),
    },
    Fork: { kind: 'fork', inputs: ['i'], outputs: ['o0', 'o1'] },
    Join: {
      kind: 'join',
      inputs: ['i0', 'i1'],
      outputs: ['o'],
      note: "The format does not say which packet a join passes. Here it is the first input's, unless that is a token.",
      properties: () => ({ apply: "type := type == 't' ? i1.type : type" }),
    },
    Switch: {
      kind: 'switch',
      inputs: ['i'],
      outputs: ['o0', 'o1'],
      note: 'The format does not say where a switch sends a match. Here it goes to the first output.',
      properties: (given) => ({
        when: [`type ${oneOf(given, 'type', { TYPE_E: '==' })} '${oneOf(given, 'val', { VAL_0: 0, VAL_1: 1 })}'`],
      }),
    },
    Merge: {
      kind: 'merge',
      inputs: ['i0', 'i1'],
      outputs: ['o'],
      note: 'The format names no arbitration, so merges are round-robin.',
    },
    Sync: {
      kind: 'synchroniser',
      ...THROUGH,
      note: 'The format gives a synchroniser only its style. Here it carries one packet at a time, and its handshake never fails.',
      properties: (given) => ({
        // Its authors have the sender wait for the new status after each write.
        size: 1,
        style: oneOf(given, 'typ', {
          asynchronous: 'asynchronous',
          mesochronous: 'mesochronous',
          pausible: 'pausible',
          a: 'asynchronous',
          m: 'mesochronous',
          p: 'pausible',
        }),
      }),
    },
  }),
);
