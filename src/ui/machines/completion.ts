// What the cells of the table of rules offer to complete.
import { quotedIfNeeded, type Column } from '../../edit/machines/cells';
import { isIdentifier, tokenize } from '../../expr/tokens';
import type { DrawnMachine, MachineRule, MachineVariable } from '../../model/machine';
import { describeValues, type FieldType, type PacketType } from '../../packets/type';
import { KEYWORDS, type Offer, type Offers } from '../fields/completion';

export interface RuleScope {
  readonly machine: DrawnMachine;
  readonly rule: MachineRule;
  /** Of the packets that arrive, by input. */
  readonly types: ReadonlyMap<string, PacketType>;
  /** Parameters, constants and indices. */
  readonly names: readonly Offer[];
}

/** A name that an expression can read. */
interface Readable extends Offer {
  readonly labels: readonly string[];
}

const WORD = /'?[\p{L}\p{M}\p{N}_]*$/u;

function describeVariable({ labels, bits, max }: MachineVariable): string {
  if (labels) return `{${labels.join(', ')}}`;
  return bits === undefined ? `[0..${max}]` : `${bits} bits`;
}

function variablesOf({ vars }: DrawnMachine): Readable[] {
  return Object.entries(vars).map(([label, variable]) => ({
    label,
    detail: `variable, ${describeVariable(variable)}`,
    boost: 3,
    labels: variable.labels ?? [],
  }));
}

function fieldsAt({ types }: RuleScope, input: string | undefined, prefix = ''): Readable[] {
  return (types.get(input ?? '')?.fields ?? []).map((field: FieldType) => ({
    label: prefix + field.name,
    detail: describeValues(field),
    boost: prefix ? 0 : 2,
    labels: field.sort === 'label' ? field.labels : [],
  }));
}

const inputsOf = ({ take = [], peek = [] }: MachineRule): string[] => [...take, ...peek];

function readablesOf(scope: RuleScope): Readable[] {
  const { machine, rule } = scope;
  const inputs = inputsOf(rule);
  return [
    ...variablesOf(machine),
    { label: 'state', detail: `{${machine.states.join(', ')}}`, boost: 1, labels: machine.states },
    ...fieldsAt(scope, inputs.at(0)),
    ...inputs.flatMap((input) => fieldsAt(scope, input, `${input}.`)),
  ];
}

function inExpression(scope: RuleScope, before: string, word: string): Offer[] {
  const input = /([\p{L}\p{M}\p{N}_]+)\.$/u.exec(before)?.[1];
  if (input !== undefined) return inputsOf(scope.rule).includes(input) ? fieldsAt(scope, input) : [];
  const readables = readablesOf(scope);
  const tokens = tokenize(before);
  // The labels of the name that came last, or else all that are known.
  const named = tokens.flatMap(({ type, text }, k) => {
    const spelt = tokens[k - 1]?.text === '.' ? `${tokens[k - 2]?.text}.${text}` : text;
    return type === 'name' ? readables.filter(({ label, labels }) => label === spelt && labels.length > 0) : [];
  });
  const labels = new Set(named.at(-1)?.labels ?? readables.flatMap((readable) => readable.labels));
  const inBraces = tokens.findLast(({ type, text }) => type === 'symbol' && '{}'.includes(text))?.text === '{';
  const isQuoted = word.startsWith("'");
  const labelOffers = [...labels].map((text) => ({
    label: inBraces && isIdentifier(text) && !isQuoted ? text : `'${text}'`,
    detail: 'label',
  }));
  if (inBraces || isQuoted) return labelOffers;
  return [...readables, ...scope.names, ...labelOffers, ...KEYWORDS.map((label) => ({ label, boost: -1 }))];
}

function listed(names: readonly string[], detail: string): Offer[] {
  return names.map((name) => ({ label: quotedIfNeeded(name), detail }));
}

function optionsAt(scope: RuleScope, column: Column, before: string, word: string): Offer[] {
  const { machine, rule } = scope;
  const startsPart = /(^|,)\s*$/.test(before) && before.lastIndexOf('{') <= before.lastIndexOf('}');
  if (column === 'name') return [];
  if (column === 'in' || column === 'goto') return listed(machine.states, 'state');
  if (column === 'take') return [...listed(machine.inputs, 'input'), ...(startsPart ? listed(['peek'], '') : [])];
  if (column === 'set' && startsPart) return variablesOf(machine);
  if (column === 'send' && /(^|;)\s*$/.test(before)) return listed(machine.outputs, 'output');
  if (column === 'send' && (startsPart || /(^|;)[^:?]*:\s*$/.test(before)))
    return [...fieldsAt(scope, inputsOf(rule).at(0)), { label: 'drop', boost: -1 }];
  return inExpression(scope, before, word);
}

/** What may be typed after `before`. A word that is whole gets no offers, so that Enter ends the edit. */
export function offersInCell(scope: RuleScope, column: Column, before: string): Offers {
  const from = before.search(WORD);
  const word = before.slice(from);
  const rest = before.slice(0, from);
  const closesLabel = word === "'" && rest.split("'").length % 2 === 0;
  const options = closesLabel ? [] : optionsAt(scope, column, rest, word);
  const isBegun = ({ label }: Offer): boolean =>
    label.replace(/^'/, '').toLowerCase().startsWith(word.replace(/^'/, '').toLowerCase());
  return { from, options: options.some(({ label }) => label === word) ? [] : options.filter(isBegun) };
}
