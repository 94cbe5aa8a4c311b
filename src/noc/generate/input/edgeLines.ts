// What each line of an edge list says. Most are rows of a table, and those with an arrow or with "has" are statements.
import { InputError } from '../../../model/errors';
import { BLANKS, cellsOf, filled, lineOf, separatorOf, type Line } from './cells';
import { cyclesOf, faultAt, isNumber, type Fault } from './graph';
import { columnsNamed, DESTINATION_WORDS, rowsOf, SOURCE_WORDS, type Row, type Table } from './rows';

export const TITLE = 'edge list';
const ENDS: Table = { title: TITLE, columns: [SOURCE_WORDS, DESTINATION_WORDS], holds: 'names' };
const CYCLE_WORDS = ['latency', 'delay', 'cycles'];
const TIMED_ENDS: Table = { ...ENDS, columns: [...ENDS.columns, CYCLE_WORDS], required: 2 };
const ARROW = /(<-+>|↔|-+>|→|<-+|←)/;
const LOOKS_NUMERIC = /^[-+]?[.\d]+$/;

export interface LinkLine {
  readonly line: number;
  readonly ends: readonly [from: string, to: string];
  readonly isOneWay: boolean;
  /** None, one for the link, or one for each direction. */
  readonly cycles: readonly number[];
}

export interface TerminalsLine {
  readonly line: number;
  readonly router: string;
  /** How many, or their names. */
  readonly terminals: number | readonly string[];
}

export type EdgeLine = LinkLine | TerminalsLine;

const fieldsOf = (line: Line): string[] => filled(cellsOf(line, separatorOf(line)));
const areNumeric = (words: readonly string[]): boolean => words.every((word) => LOOKS_NUMERIC.test(word));

function linkOf(line: number, fields: readonly string[], arrow = '<->'): LinkLine {
  const fault = faultAt(line, TITLE);
  const [a, b, ...rest] = fields;
  if (fields.length < 2 || !areNumeric(rest))
    throw fault('must name two nodes, as in "cpu memory". Start a title with #');
  const points = { left: /[<←↔]/.test(arrow), right: /[>→↔]/.test(arrow) };
  const isOneWay = points.left !== points.right;
  if (rest.length > (isOneWay ? 1 : 2))
    throw fault('has more numbers after its two nodes than the link has directions');
  return { line, ends: points.right ? [a, b] : [b, a], isOneWay, cycles: rest.map((word) => cyclesOf(word, fault)) };
}

/** Under a header the third field is the cycles, whatever it looks like, and it may be empty. */
function timedLinkOf(line: number, fields: readonly string[]): LinkLine {
  const link = linkOf(line, fields.slice(0, 2));
  return fields[2] ? { ...link, cycles: [cyclesOf(fields[2], faultAt(line, TITLE))] } : link;
}

/** The fields on either side of the first arrow outside quotes. */
function splitAtArrow({ parts }: Line): { before: string[]; arrow: string; after: string[] } | undefined {
  const k = parts.findIndex((part, place) => place % 2 === 0 && ARROW.test(part));
  if (k < 0) return undefined;
  const [left, arrow, ...right] = parts[k].split(ARROW);
  const before = fieldsOf({ parts: [...parts.slice(0, k), left] });
  return { before, arrow, after: fieldsOf({ parts: [right.join(''), ...parts.slice(k + 1)] }) };
}

function arrowLine(text: Line, line: number, isUnderHeader: boolean): LinkLine | undefined {
  const split = splitAtArrow(text);
  if (!split) return undefined;
  const { before, arrow, after } = split;
  if (before.length === 1 && after.length > 0 && areNumeric(after.slice(1)))
    return linkOf(line, [...before, ...after], arrow);
  // An arrow may also be a part of a name, or of a remark.
  if (isUnderHeader || fieldsOf(text).length === 2) return undefined;
  throw faultAt(line, TITLE)('must have one node on each side of its arrow. Put a name with spaces in quotes');
}

function terminalsOf(words: readonly string[], fault: Fault): TerminalsLine['terminals'] {
  const [, count] = /^(\d+|no|none)( terminals?)?$/i.exec(words.join(' ')) ?? [];
  if (count !== undefined) return isNumber(count) ? Number(count) : 0;
  if (words.some((word) => LOOKS_NUMERIC.test(word)))
    throw fault('must give a number of terminals or their names, as in "hub has 2" or "hub has cpu dma"');
  return words;
}

function terminalsLine(text: Line, line: number): TerminalsLine | undefined {
  const fields = fieldsOf(text);
  // In "hub has cpu, dma" the commas split only the list.
  const words = /^\S+ has \S+$/i.test(fields[0] ?? '') && text.parts.length === 1 ? fields[0].split(' ') : [fields[0]];
  const [router, verb, ...rest] = [...words, ...fields.slice(1)];
  if (rest.length === 0 || verb.toLowerCase() !== 'has') return undefined;
  return { line, router, terminals: terminalsOf(rest, faultAt(line, TITLE)) };
}

/** Two words on top are no link if they are split in another way than all the rest, or name no node of the rest. */
function checkTitle([first, ...rows]: readonly Row[], lines: readonly EdgeLine[]): void {
  if (first?.[0] !== lines[0].line || first[1].length !== 2 || lines.length === 1) return;
  const [line, words, separator] = first;
  const namesOf = (each: EdgeLine): readonly string[] => ('ends' in each ? each.ends : [each.router]);
  const isSplitOtherwise =
    separator === BLANKS &&
    rows.length === lines.length - 1 &&
    rows.length > 1 &&
    rows.every(([, , own]) => own !== BLANKS);
  if (!isSplitOtherwise && lines.slice(1).some((each) => namesOf(each).some((name) => words.includes(name)))) return;
  throw new InputError(
    `Line ${line} of the edge list does not fit the others: no path joins it to them, or it is split in another way. Start a title with #, and call the columns from and to.`,
  );
}

export function edgeLinesOf(text: string): EdgeLine[] {
  const texts = text.split(/\r\n?|\n/);
  const fieldsAt = (own: string): string[] => fieldsOf(lineOf(own, ENDS.holds));
  const header = texts.findIndex((own) => new Set(columnsNamed(fieldsAt(own), ENDS)).size === 2);
  const isTimed = header >= 0 && columnsNamed(fieldsAt(texts[header]), TIMED_ENDS).includes(2);

  const statements: EdgeLine[] = [];
  const table = texts.map((own, k) => {
    if (k <= header) return own;
    const line = lineOf(own, ENDS.holds);
    const statement = terminalsLine(line, k + 1) ?? arrowLine(line, k + 1, header >= 0);
    if (!statement) return own;
    statements.push(statement);
    return '';
  });
  const rows = rowsOf(table.join('\n'), isTimed ? TIMED_ENDS : ENDS);
  const links = rows.map(([line, fields]) => (isTimed ? timedLinkOf(line, fields) : linkOf(line, fields)));
  const lines = [...statements, ...links].sort((a, b) => a.line - b.line);
  if (lines.length === 0)
    throw new InputError('A graph needs an edge list, with a line such as "cpu memory" for each link.');
  checkTitle(rows, lines);
  return lines;
}
