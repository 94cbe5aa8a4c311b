// Who sends to whom, as the properties of each terminal's source.
import { InputError } from '../../model/errors';
import type { DeclaredType, Model } from '../../model/model';
import { FLIT } from './modules/plan';
import { flowSenders } from './senders/flows';
import { patternSender } from './senders/patterns';
import { PACKET, type OnNote, type Sender } from './senders/sender';
import { traceSenders } from './senders/trace';
import { settingName, type Options, type Request } from './settings';
import type { Topology } from './topology';

export type { Sender };

/** The kinds of traffic that come from a file. Each is named like the key of the request that holds its text. */
const TABLES = { trace: 'A trace', flows: 'A table of flows' } as const;
const TABLE_KEYS = ['trace', 'flows'] as const;
/** The fields of a flit that a source draws. An endpoint adds the rest. */
const DRAWN_FIELDS = ['dst', 'order', 'payload', 'x', 'y'];

/** A file of traffic implies its kind. */
export function withTrafficImplied(request: Request): Request {
  const given = TABLE_KEYS.filter((key) => request[key] !== undefined);
  if (given.length > 1) throw new InputError('Give either a trace or a table of flows, and not both.');
  return given.length === 0 ? request : { ...request, settings: { traffic: given[0], ...request.settings } };
}

/** By terminal. `onNote` is told what the user should know about how their table was read. */
export function sendersOf(topology: Topology, options: Options, request: Request, onNote: OnNote): Sender[] {
  const { traffic } = options;
  const stray = TABLE_KEYS.find((key) => request[key] !== undefined && key !== traffic);
  if (stray) throw new InputError(`${TABLES[stray]} is for the traffic "${stray}", not "${traffic}".`);
  if (traffic === 'trace') return traceSenders(topology, options, request.trace ?? '', onNote);
  if (traffic !== 'flows') return Array<Sender>(topology.terminals.length).fill(patternSender(topology, options));
  if (request.settings?.rate !== undefined)
    onNote(`The table gives each flow its rate, so ${settingName(options, 'rate')} is not used.`);
  return flowSenders(topology, options, request.flows ?? '', onNote);
}

/** Adds the type of what the sources draw. Only a declared field can be wider than 64 bits. */
export function withPacketType(types: Model['types'] = {}, [{ source, dice }]: readonly Sender[]): Model['types'] {
  if (source.type !== PACKET) return types;
  const drawn = Object.entries(types[FLIT]).filter(([field]) => DRAWN_FIELDS.includes(field));
  const packet: DeclaredType = { ...(dice && { dice: { max: dice - 1 } }), ...Object.fromEntries(drawn) };
  return { ...types, [PACKET]: packet };
}
