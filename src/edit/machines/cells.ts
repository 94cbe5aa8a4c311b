// A rule as the texts of a row in a table, and back.
import type { Span } from '../../expr/ast';
import type { DrawnMachine, MachineRule } from '../../model/machine';
import { EditError, nonEmpty } from '../change';

export const COLUMNS = ['name', 'in', 'take', 'when', 'send', 'set', 'goto'] as const;
export type Column = (typeof COLUMNS)[number];

export type NameList = 'inputs' | 'outputs' | 'states';

const PEEK = 'peek ';
const SEND_SEPARATOR = '; ';

export const quotedIfNeeded = (name: string): string => (/[,;:]|^peek\s|^\s|\s$/.test(name) ? `'${name}'` : name);
const unquoted = (text: string): string => text.trim().replace(/^'(.*)'$/, '$1');

/** Splits at a sign, except inside quotes. */
function piecesOf(text: string, sign: ',' | ';'): string[] {
  const pieces = text.match(new RegExp(`(?:'[^']*'|[^${sign}])+`, 'g')) ?? [];
  return pieces.map((piece) => piece.trim()).filter(Boolean);
}

function sendText([output, rewrite]: [string, string]): string {
  return rewrite === '' ? quotedIfNeeded(output) : `${quotedIfNeeded(output)}: ${rewrite}`;
}

/** As in `cpu, peek fwd` for inputs, and `req: t := 'Get'; ack` for what is sent. */
export function cellText(rule: MachineRule, column: Column): string {
  const { take = [], peek = [], send = {} } = rule;
  if (column === 'in') return (rule.in ?? []).map(quotedIfNeeded).join(', ');
  if (column === 'take')
    return [...take.map(quotedIfNeeded), ...peek.map((own) => PEEK + quotedIfNeeded(own))].join(', ');
  if (column === 'send') return Object.entries(send).map(sendText).join(SEND_SEPARATOR);
  return rule[column] ?? '';
}

/** The column of a problem's `part`. One without a part is about the whole rule. */
export function columnOf(part = 'name'): Column {
  if (part.startsWith('send')) return 'send';
  return part === 'peek' ? 'take' : (COLUMNS.find((column) => column === part) ?? 'name');
}

/** A span of a problem's part, as one of the cell's text. */
export function spanInCell({ send = {} }: MachineRule, part: string, { start, end }: Span): Span {
  const entries = Object.entries(send);
  const place = entries.findIndex(([output]) => part === `send.${output}`);
  if (place < 0) return { start, end };
  const upToItsEnd = entries.slice(0, place + 1).map(sendText);
  const offset = upToItsEnd.join(SEND_SEPARATOR).length - entries[place][1].length;
  return { start: start + offset, end: end + offset };
}

function checkOnce(names: readonly string[]): void {
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice !== undefined) throw new EditError(`"${twice}" is listed twice.`);
}

function readInputs(text: string): Partial<MachineRule> {
  const pieces = piecesOf(text, ',').map((piece) => piece.replace(/^take\s+/, ''));
  const take = pieces.filter((piece) => !piece.startsWith(PEEK)).map(unquoted);
  const peek = pieces.filter((piece) => piece.startsWith(PEEK)).map((piece) => unquoted(piece.slice(PEEK.length)));
  checkOnce([...take, ...peek]);
  return { take: nonEmpty(take), peek: nonEmpty(peek) };
}

function readSends(text: string, outputs: readonly string[]): Partial<MachineRule> {
  const sends = piecesOf(text, ';').flatMap((piece): [string, string][] => {
    const [, output, rewrite] = /^('[^']*'|[^:,]+):(?!=)([^]*)$/.exec(piece) ?? [];
    if (output !== undefined) return [[unquoted(output), rewrite.trim()]];
    if (!/:=|^drop\s/.test(piece)) return piecesOf(piece, ',').map((name) => [unquoted(name), '']);
    if (outputs.length === 1) return [[outputs[0], piece]];
    throw new EditError(`Name the output first, as in ${outputs.at(0) ?? 'out'}: ${piece}`);
  });
  checkOnce(sends.map(([output]) => output));
  return { send: nonEmpty(Object.fromEntries(sends)) };
}

function readGoto(text: string, states: readonly string[]): Partial<MachineRule> {
  if (states.includes(unquoted(text))) return { goto: unquoted(text) };
  const named = piecesOf(text, ',').flatMap((piece) => piecesOf(piece, ';'));
  if (named.length > 1) throw new EditError('A rule goes to one state. For another, add a rule.');
  return { goto: unquoted(named.at(0) ?? '') || undefined };
}

/** What a cell's text sets in its rule. Expressions are taken as they are, and the check of the model reads them. */
export function readCell({ outputs, states }: DrawnMachine, column: Column, typed: string): Partial<MachineRule> {
  const text = typed.trim();
  if (column === 'take') return readInputs(text);
  if (column === 'send') return readSends(text, outputs);
  if (column === 'goto') return readGoto(text, states);
  if (column !== 'in') return { [column]: text || undefined };
  const named = piecesOf(text, ',').map(unquoted);
  checkOnce(named);
  return { in: nonEmpty(named) };
}

export interface Missing {
  readonly list: NameList;
  readonly name: string;
}

/** The states and ports that some parts of a rule name, and the machine lacks. */
export function missingIn(machine: DrawnMachine, rule: MachineRule): Missing[] {
  const { take = [], peek = [], send = {}, goto } = rule;
  const among = (list: NameList, names: readonly string[]): Missing[] =>
    names.filter((name) => !machine[list].includes(name)).map((name) => ({ list, name }));
  return [
    ...among('states', [...(rule.in ?? []), ...(goto === undefined ? [] : [goto])]),
    ...among('inputs', [...take, ...peek]),
    ...among('outputs', Object.keys(send)),
  ];
}
