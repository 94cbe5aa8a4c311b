// Splits one line of a table into its comment and its cells.

export const BLANKS = /\s+/;
export const TAB = /\t/;
const DASHES = /\s+--\s+/;
/** The first of these that a line has outside quotes splits it. */
const SEPARATORS = [TAB, /;/, /,/, DASHES, BLANKS];
/** A # starts a comment where a word could start, or after a number. A spreadsheet's errors, such as #N/A, start none. */
const COMMENTS = {
  names: /(?<![^\s,;])#(?!N\/A|[A-Z/0]+[!?])/,
  numbers: /(?<![^\s,;\d])#(?!N\/A|[A-Z/0]+[!?])/,
};

/** What the cells of a table hold. */
export type Contents = keyof typeof COMMENTS;

export interface Line {
  /** Split at its quotes, and without its comment. The even parts lie outside quotes. */
  readonly parts: readonly string[];
  readonly comment?: string;
}

export function lineOf(text: string, contents: Contents): Line {
  const parts = text.split('"');
  for (let k = 0; k < parts.length; k += 2) {
    const start = parts[k].search(COMMENTS[contents]);
    if (start >= 0) return { parts: [...parts.slice(0, k), parts[k].slice(0, start)], comment: parts[k].slice(start) };
  }
  return { parts };
}

export function separatorOf({ parts }: Line): RegExp {
  const bare = parts
    .map((part, k) => (k % 2 === 0 ? part : '_'))
    .join('')
    .replace(/\s+/g, (gap) => (gap.includes('\t') ? '\t' : ' '))
    .trim();
  return SEPARATORS.find((each) => each.test(bare)) ?? BLANKS;
}

/** Blanks only line the columns up, so they leave no empty cell. The other separators do. */
export function cellsOf({ parts }: Line, separator: RegExp): string[] {
  const cells = [''];
  parts.forEach((part, k) => {
    const isBare = k % 2 === 0;
    const [first, ...rest] = isBare ? part.replace(/ +/g, ' ').split(separator) : [part];
    // Two quotes in a row, inside quotes, stand for one.
    cells[cells.length - 1] += isBare && part === '' && k > 0 && k < parts.length - 1 ? '"' : first;
    for (const cell of rest) cells.push(cell);
  });
  const trimmed = cells.map((cell) => cell.trim().normalize());
  return separator === BLANKS || separator === DASHES ? filled(trimmed) : trimmed;
}

/** The cells that hold something. Two dashes join two names, as in Graphviz. */
export function filled(cells: readonly string[]): string[] {
  return cells.filter((cell) => cell !== '' && cell !== '--');
}
