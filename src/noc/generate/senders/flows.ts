// Traffic with a rate for each flow. A source runs at the sum of its flows' rates, and dice share its packets among them.
import { InputError } from '../../../model/errors';
import { getOrCreate } from '../../../model/maps';
import { plural } from '../../../model/names';
import { readFlows, type Flow } from '../input/flows';
import { responseFlits } from '../modules/framing';
import { REQUEST_RESPONSE, type Options } from '../settings';
import type { Topology } from '../topology';
import { byTerminal, stepwise, type Step } from './lookup';
import { addressOf, PACKET, type OnNote, type Sender } from './sender';

/** Rates are counted in whole parts of this, so that their sums and ratios are exact. */
const ONE_A_CYCLE = 1e9;
/** Past this length of a rewrite, each terminal gets a module with its own part of the table. */
const MAX_SHARED_TEXT = 20_000;

/** Of one source: by destination, the rate in parts. */
type Shares = ReadonlyMap<number, number>;

/** What one terminal's source does, or formulas for what each does. */
interface Plan<Value> {
  readonly weight: Value;
  readonly dice: Value;
  /** By field of the address. */
  readonly address: Readonly<Record<string, string>>;
}

const divisorOf = (a: number, b: number): number => (b === 0 ? a : divisorOf(b, a % b));
const sumOf = (shares: Shares): number => [...shares.values()].reduce((sum, share) => sum + share, 0);

function sharesOf({ terminals }: Topology, flows: readonly Flow[], onNote: OnNote): Shares[] {
  const sources = terminals.map(() => new Map<number, number>());
  for (const { line, from, to, rate } of flows) {
    if (Math.max(from, to) >= terminals.length)
      throw new InputError(
        `Line ${line} of the table of flows names terminal ${Math.max(from, to)}, but the last is ${terminals.length - 1}.`,
      );
    const share = Math.round(rate * ONE_A_CYCLE);
    if (share > 0) sources[from].set(to, (sources[from].get(to) ?? 0) + share);
  }
  const faint = flows.filter(({ rate }) => rate > 0 && Math.round(rate * ONE_A_CYCLE) === 0);
  if (faint.length > 0)
    onNote(
      `Rates count to 9 decimals, which leaves out ${plural(faint.length, 'flow')}, first in line ${faint[0].line}.`,
    );
  return sources;
}

/** Each flow may have been rounded up by half a part. */
function totalOf(shares: Shares, terminal: number): number {
  const total = sumOf(shares);
  if (total <= ONE_A_CYCLE + shares.size / 2) return Math.min(total, ONE_A_CYCLE);
  throw new InputError(
    `The flows from terminal ${terminal} add up to ${total / ONE_A_CYCLE} packets a cycle, and a source creates at most 1.`,
  );
}

/** A silent terminal is given its own address, since a source must have something that it could send. */
function planOf(topology: Topology, terminal: number, shares: Shares, weight: number): Plan<number> {
  const flows = shares.size > 0 ? [...shares].sort(([a], [b]) => a - b) : [[terminal, 1]];
  const unit = flows.reduce((common, [, share]) => divisorOf(common, share), 0);
  const steps = new Map<string, Step[]>();
  let below = 0;
  for (const [to, share] of flows) {
    below += share / unit;
    for (const [field, value] of Object.entries(addressOf(topology, to)))
      getOrCreate(steps, field, () => []).push({ below, value });
  }
  const address = Object.fromEntries([...steps].map(([field, own]) => [field, stepwise('dice', own)]));
  return { weight, dice: below, address };
}

function planOfAll(topology: Topology, plans: readonly Plan<number>[]): Plan<string> {
  const table = (read: (plan: Plan<number>) => Step['value']): string => byTerminal(topology, plans.map(read));
  const fields = Object.keys(plans[0].address);
  return {
    weight: table(({ weight }) => weight),
    dice: table(({ dice }) => dice),
    address: Object.fromEntries(fields.map((field) => [field, table(({ address }) => address[field])])),
  };
}

/** A terminal sends one flit a cycle at most, and takes one. Links between routers may be full long before that. */
function overloadNotes({ terminals }: Topology, options: Options, sources: readonly Shares[]): string[] {
  const received = terminals.map(() => 0);
  for (const shares of sources) for (const [to, share] of shares) received[to] += share;
  const sent = sources.map(sumOf);
  const noteOn = (what: string, totals: readonly number[], flits: number): string[] => {
    const loads = totals.map((total) => Number(((total * flits) / ONE_A_CYCLE).toPrecision(4)));
    const most = Math.max(...loads);
    if (most <= 1) return [];
    const worst = loads.indexOf(most);
    const count = loads.filter((load) => load > 1).length;
    const others = count > 1 ? ` There are ${plural(count, 'such terminal')} in all.` : '';
    return [
      `The ${what} terminal ${worst} (${terminals[worst].name}) come to ${most} flits a cycle, in packets of ${plural(flits, 'flit')}. Its port carries at most 1, so the flows will fall short of their rates.${others}`,
    ];
  };
  const back = options.endpoint === REQUEST_RESPONSE ? responseFlits(options) : 0;
  return [
    ...noteOn('flows from', sent, options.flits),
    ...noteOn('flows to', received, options.flits),
    ...noteOn('responses from', received, back),
    ...noteOn('responses to', sent, back),
  ];
}

export function flowSenders(topology: Topology, options: Options, text: string, onNote: OnNote): Sender[] {
  const { burst } = options;
  const { flows, notes } = readFlows(text);
  for (const note of notes) onNote(note);
  const sources = sharesOf(topology, flows, onNote);
  const totals = sources.map(totalOf);
  const busiest = Math.max(...totals);
  if (busiest === 0) throw new InputError('The table of flows has no traffic: all its rates are 0.');
  for (const note of overloadNotes(topology, options, sources)) onNote(note);
  const unit = totals.reduce(divisorOf);
  const plans = sources.map((shares, terminal) => planOf(topology, terminal, shares, totals[terminal] / unit));
  const mostDice = Math.max(...plans.map(({ dice }) => dice));

  const senderOf = ({ weight, dice, address }: Plan<Step['value']>): Sender => {
    const fields = Object.entries(address);
    const source = {
      mode: 'fair',
      rate: busiest / ONE_A_CYCLE,
      weight,
      outOf: busiest / unit,
      ...(burst > 1 && { burst }),
      // Without it a stalled source would create nothing, and its flows would fall short of their rates.
      backlog: true,
      type: PACKET,
    };
    if (mostDice === 1)
      return { source: { ...source, emit: fields.map(([field, value]) => `${field} == (${value})`).join(' && ') } };
    return {
      source: { ...source, emit: [`dice < (${dice})`, ...fields.map(([field]) => `${field} == 0`)].join(' && ') },
      aim: [...fields.map(([field, value]) => `${field} := ${value}`), 'drop dice'].join(', '),
      dice: mostDice,
    };
  };
  const shared = senderOf(planOfAll(topology, plans));
  return (shared.aim ?? '').length > MAX_SHARED_TEXT ? plans.map(senderOf) : plans.map(() => shared);
}
