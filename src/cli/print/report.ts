// What every command prints, and the status that it ends with.
import { describeProblem, pathOf, type Problem } from '../../compile/problems';
import { isStandardOutputTaken, printLine } from '../io/streams';

export const EXIT = { ok: 0, modelFault: 1, unusable: 2, noVerdict: 3 } as const;

/** The model has errors, so the command cannot do its work. */
export class ModelFault extends Error {
  constructor(
    file: string,
    readonly problems: readonly Problem[],
  ) {
    super(problemLines(file, problems).join('\n'));
  }
}

export function problemLines(file: string, problems: readonly Problem[]): string[] {
  return problems.map((problem) => `${file}: ${describeProblem(problem)}`);
}

export function problemJson({ severity, code, message, place, ring, fix }: Problem): object {
  const { property, item, span } = place;
  return {
    severity,
    code,
    message,
    at: pathOf(place),
    property,
    item,
    column: span && span.start + 1,
    ring: ring?.map(pathOf),
    fix,
  };
}

/** Names come from files, and must not be able to steer a terminal. */
export function printable(line: string): string {
  return line.replace(/(?!\n)\p{Cc}/gu, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Prints a result, for programs or for people. */
export function report({ json }: { json?: boolean }, data: object, lines: readonly string[]): void {
  if (json) return printLine(JSON.stringify(data));
  const text = printable(lines.join('\n'));
  if (isStandardOutputTaken()) console.error(text);
  else printLine(text);
}

/** Names on the left and numbers on the right, under a heading. */
export function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string[] {
  if (rows.length === 0) return [];
  const cells = [head, ...rows].map((row) => row.map(String));
  const widths = head.map((_, column) => cells.reduce((widest, row) => Math.max(widest, row[column].length), 0));
  return [
    '',
    ...cells.map((row) =>
      row.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  '),
    ),
  ];
}
