// Match, MultiMatch and Joitch, each as a machine without queues that has a rule for each way to pair two packets.
import type { MachineRule } from '../../model/machine';
import { grouped, plural } from '../../model/names';
import type { Tree } from '../expressions/tree';
import type { Wire } from './draft';
import { atMostOne } from './rules';
import { holds, inputs, nameAt, parameterTypes, place, rewrite, type Site } from './site';
import { fault } from './syntax';
import { among, anyOf, connected, negated, truth } from './trees';
import { tagsOf } from './types';
import { incoming } from './values';

const MAX_PAIRS = 256;

function machine(
  site: Site,
  wires: readonly Wire[],
  ports: { inputs: string[]; outputs: string[] },
  rules: readonly MachineRule[],
): Wire[] {
  return place(site, 'machine', { ...ports, sending: 'steady', rules }, wires, ports.inputs, ports.outputs);
}

function text({ draft, call }: Site, condition: Tree): string {
  return draft.text(condition, call.at);
}

/** The predicate gets the data first, though the reference is the first input. */
function matches(site: Site, data: string, reference: string): Tree {
  return holds(site, nameAt(site, 0, 'a predicate'), [`${data}.`, `${reference}.`]);
}

export function match(site: Site): Wire[] {
  const condition = matches(site, 'data', 'key');
  return machine(site, inputs(site, 1, 2), { inputs: ['key', 'data'], outputs: ['hit', 'miss'] }, [
    { name: 'hit', take: ['data', 'key'], when: text(site, condition), send: { hit: '' } },
    { name: 'miss', take: ['data'], peek: ['key'], when: text(site, negated(condition)), send: { miss: '' } },
  ]);
}

function numberedNames(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, k) => `${stem}${k}`);
}

export function multiMatch(site: Site): Wire[] {
  const { at } = site.call;
  const wires = inputs(site, 1);
  const count = site.wanted ?? 1;
  if (wires.length <= count)
    throw fault(
      at,
      `A MultiMatch with ${plural(count, 'output')} takes at least ${count + 1} channels, but gets ${wires.length}.`,
    );
  const keys = numberedNames('key', count);
  const data = numberedNames('data', wires.length - count);
  if (keys.length * data.length > MAX_PAIRS)
    throw fault(at, `This MultiMatch has more pairs of inputs than the limit of ${grouped(MAX_PAIRS)}.`);
  const outputs = numberedNames('hit', count);
  const rules = keys.flatMap((key, k) =>
    data.map((packet) => ({
      name: `${key}_${packet}`,
      take: [packet, key],
      when: text(site, matches(site, packet, key)),
      send: { [outputs[k]]: '' },
    })),
  );
  return machine(site, wires, { inputs: [...keys, ...data], outputs }, rules);
}

const NOT_ONE_CASE =
  'MaDL rejects a Joitch unless each pair has the types that its predicates take, and exactly one case holds.';

/** One predicate of a Joitch. A rule passes on only its first packet whole, so `copy` makes the second anew. */
interface JoitchCase {
  readonly holds: Tree;
  /** That the second packet has the type which the predicate takes. */
  readonly fits: Tree;
  readonly copy: string;
}

function joitchCase(site: Site, name: string): JoitchCase {
  const { call, scope, evaluator } = site;
  const condition = holds(site, name, ['a.', 'b.']);
  const [, type] = parameterTypes(site, scope.get('function', name, call.at));
  const second = incoming(type, 'b.');
  const fits = among(evaluator.packets.tagOf(second, call.at), tagsOf(type));
  return { holds: connected('&&', fits, condition), fits, copy: rewrite(site, type, second) };
}

export function joitch(site: Site): Wire[] {
  const { call, draft } = site;
  const names = call.args.slice(2).map((_, k) => nameAt(site, k + 2, 'a predicate for each case'));
  const stated = names.filter((name) => name !== 'otherwise');
  if (stated.length === 0 || names.length > stated.length + 1)
    throw fault(call.at, 'A Joitch takes two channels, then predicates, and at most one "otherwise".');
  const wires = inputs({ ...site, call: { ...call, args: call.args.slice(0, 2) } }, 0, 2);
  const cases = stated.map((name) => joitchCase(site, name));
  const none = negated(anyOf(cases.map((each) => each.holds)));
  const types = [...new Map(cases.map((each) => [text(site, each.fits), each])).values()];
  const rest = types.map((each) => ({ ...each, holds: connected('&&', each.fits, none) }));

  const pending = cases.toReversed();
  const ways = names.map((name) => (name === 'otherwise' ? rest : pending.splice(-1)));
  const rules = ways.flatMap((own, k) =>
    own.map((way, n) => ({
      name: n === 0 ? `case${k}` : `case${k}_${n}`,
      take: ['a', 'b'],
      when: text(site, way.holds),
      send: { [`a${k}`]: '', [`b${k}`]: way.copy },
    })),
  );
  // An assertion sees one channel, so a pair that breaks MaDL's rule goes to an output that must stay empty.
  const isValid = connected(
    '&&',
    atMostOne(cases.map((each) => each.holds)),
    anyOf(ways.flat().map((way) => way.holds)),
  );
  const rejecting = { name: 'reject', take: ['a', 'b'], when: text(site, negated(isValid)), send: { rejected: '' } };
  const ports = { inputs: ['a', 'b'], outputs: [...names.flatMap((_, k) => [`a${k}`, `b${k}`]), 'rejected'] };
  const outputs = machine(site, wires, ports, [...rules, rejecting]);
  const [rejected] = outputs.splice(-1);
  draft.demand(rejected, { condition: truth(false), error: NOT_ONE_CASE }, call.at);
  draft.read(rejected, `${draft.add('sink', undefined, { mode: 'dead' }, 'rejected')}.i`, call.at);
  return outputs;
}
