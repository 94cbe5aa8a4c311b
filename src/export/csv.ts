// Cells and lines of CSV files that are safe to open in a spreadsheet.

export type Cell = string | number | undefined;

/**
 * A spreadsheet takes a text that starts with = + - or @ for a formula, quoted or not, unless an apostrophe leads.
 * One that splits lines at semicolons or tabs would find more such starts inside a name.
 */
export function cell(value: Cell): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = value.replace(/(^|[;\t\r\n])(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
  return /^[\w.]*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

export function csvText(rows: readonly (readonly Cell[])[]): string {
  return rows.map((row) => `${row.map(cell).join(',')}\r\n`).join('');
}
