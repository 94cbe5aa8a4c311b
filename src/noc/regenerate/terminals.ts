// A trace, a table of flows and the hot spot name terminals by number, and a new network may number them differently.
// A graph's terminals have the user's names, so its traffic follows those. Elsewhere the numbers are what the user chose.
import { InputError } from '../../model/errors';
import { plural } from '../../model/names';
import { topologyOf } from '../generate/generate';
import { flowRows } from '../generate/input/flows';
import { readTrace } from '../generate/senders/trace';
import { optionsOf, settingName, type Request } from '../generate/settings';
import { withTrafficImplied } from '../generate/traffic';
import type { Loss } from './names';
import { listed } from './words';

export interface Carried {
  readonly request: Request;
  readonly notes: readonly string[];
  readonly lost: readonly Loss[];
}

/** The names of the terminals, by number. */
interface Numbering {
  readonly old: readonly string[];
  readonly now: readonly string[];
  readonly followsNames: boolean;
}

interface Row {
  readonly from: number;
  readonly to: number;
  write(from: number, to: number): string;
}

const TABLES = {
  trace: {
    title: 'trace',
    read: (text: string): Row[] =>
      readTrace(text).map(({ cycle, ...ends }) => ({ ...ends, write: (from, to) => `${cycle},${from},${to}\n` })),
  },
  flows: {
    title: 'table of flows',
    read: (text: string): Row[] =>
      flowRows(text).map(([, [source, destination, ...rest]]) => ({
        from: Number(source),
        to: Number(destination),
        write: (from, to) => `${[from, to, ...rest].join(' ')}\n`,
      })),
  },
};
type TableKey = keyof typeof TABLES;

/** Undefined for a terminal that is gone. One whose number a new name has taken counts as renamed. */
function newNumbers({ old, now }: Numbering): (number | undefined)[] {
  const numbers = new Map(now.map((name, number) => [name, number]));
  const known = new Set(old);
  return old.map((name, k) => numbers.get(name) ?? (k < now.length && !known.has(now[k]) ? k : undefined));
}

const namedIn = (rows: readonly Row[]): number[] =>
  [...new Set(rows.flatMap(({ from, to }) => [from, to]))].sort((a, b) => a - b);

function redirections(title: string, numbers: readonly number[], { old, now }: Numbering): string[] {
  const changes = numbers.filter((k) => old[k] !== now[k]).map((k) => `${k} is ${now[k]} (was ${old[k]})`);
  if (changes.length === 0) return [];
  return [`The stored ${title} keeps numbers that now mean other terminals: ${listed(changes)}.`];
}

function silences(title: string, sources: readonly number[], { old, now }: Numbering): string[] {
  const sending = new Set(sources);
  const silent = now.filter((_, k) => !sending.has(k));
  if (silent.length === 0 || (now.length === old.length && now.every((name, k) => name === old[k]))) return [];
  return [
    `The stored ${title} was made for the old network of ${plural(old.length, 'terminal')}. It sends nothing from ${silent.length} of the ${now.length} that there are now: ${listed(silent)}. Give a new one, or choose other traffic, to change that.`,
  ];
}

function carryTable(request: Request, key: TableKey, numbering: Numbering): Carried {
  const { title, read } = TABLES[key];
  const { old, now } = numbering;
  const rows = read(request[key] ?? '');
  const named = namedIn(rows);
  const numbers = numbering.followsNames ? newNumbers(numbering) : [...old.keys()];
  const carried = rows.flatMap((row) => {
    const from = numbers[row.from];
    const to = numbers[row.to];
    return from === undefined || to === undefined ? [] : { ...row, from, to };
  });
  const gone = listed(named.filter((k) => numbers[k] === undefined).map((k) => old[k] ?? `terminal ${k}`));
  if (carried.length === 0)
    throw new InputError(
      `The new network has no ${gone}, so no row of the stored ${title} is left. Give a new one, or choose other traffic.`,
    );
  const moves = named.flatMap((k) => ((numbers[k] ?? k) === k ? [] : `${old[k]} ${k} → ${numbers[k]}`));
  const dropped = rows.length - carried.length;
  const text = carried.map((row) => row.write(row.from, row.to)).join('');
  const unmoved = named.filter((k) => numbers[k] === k && k < now.length);
  const sources = carried.map(({ from }) => from);
  return {
    request: moves.length + dropped > 0 ? { ...request, [key]: text } : request,
    notes: [
      ...(moves.length > 0 ? [`The stored ${title} is renumbered to keep its terminals: ${listed(moves)}.`] : []),
      ...redirections(title, unmoved, numbering),
      ...silences(title, sources, numbering),
    ],
    lost:
      dropped > 0
        ? [{ what: `${plural(dropped, 'row')} of the ${title}`, why: `The new network has no ${gone}.` }]
        : [],
  };
}

function carryHotSpot(request: Request, { old, now, followsNames }: Numbering): Carried {
  const options = optionsOf(request);
  const { hot } = options;
  if (hot >= old.length || old[hot] === now[hot]) return { request, notes: [], lost: [] };
  const setting = settingName(options, 'hot');
  const number = now.indexOf(old[hot]);
  if (followsNames && number >= 0) {
    const note = `The hot spot stays at ${old[hot]}, so ${setting} goes from ${hot} to ${number}.`;
    return { request: { ...request, settings: { ...request.settings, hot: number } }, notes: [note], lost: [] };
  }
  const advice = number >= 0 ? ` To keep it at ${old[hot]}, set ${setting} to ${number}.` : '';
  return {
    request,
    notes: [`The hot spot, terminal ${hot}, is now ${now[hot]} (was ${old[hot]}).${advice}`],
    lost: [],
  };
}

const terminalsOf = (request: Request): string[] => topologyOf(request).terminals.map(({ name }) => name);

/** Undefined if the stored settings give no network, which the report says elsewhere. */
function numberingOf(stored: Request, request: Request): Numbering | undefined {
  try {
    const followsNames = stored.kind === 'graph' && request.kind === 'graph';
    return { old: terminalsOf(stored), now: terminalsOf(request), followsNames };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

/** What is `restated` was given for the new network, even if it is the same as what is stored. */
export function carryTraffic(stored: Request, request: Request, restated: readonly string[] = []): Carried {
  const untouched = { request, notes: [], lost: [] };
  const { traffic, hot } = optionsOf(withTrafficImplied(request));
  const isTable = traffic === 'trace' || traffic === 'flows';
  const storedHot = stored.settings?.hot ?? (stored.settings?.traffic === 'hot-spot' ? 0 : NaN);
  const isStored = isTable
    ? request[traffic] !== undefined && request[traffic] === stored[traffic] && !restated.includes(traffic)
    : traffic === 'hot-spot' && hot === Number(storedHot) && !restated.includes('hot');
  const numbering = isStored ? numberingOf(stored, request) : undefined;
  if (!numbering) return untouched;
  return isTable ? carryTable(request, traffic, numbering) : carryHotSpot(request, numbering);
}

/** For a document with formulas of the user's own, in which we cannot tell an address from another number. */
export function notesOnAddresses(stored: Request, request: Request): string[] {
  const numbering = stored.kind === 'graph' ? numberingOf(stored, request) : undefined;
  if (!numbering?.followsNames) return [];
  const moves = newNumbers(numbering).flatMap((to, k) => ((to ?? k) === k ? [] : `${numbering.old[k]} ${k} → ${to}`));
  if (moves.length === 0) return [];
  return [`Terminals have new numbers: ${listed(moves)}. Any such number in your own formulas stays as it is.`];
}
