// A table of texts, as HTML.
import { markup, type Markup } from '../../text/markup';

export interface Table {
  readonly caption: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** Nothing if it has no rows. */
export function tableOf({ caption, head, rows }: Table): Markup | false {
  if (rows.length === 0) return false;
  const line = (tag: string, cells: readonly string[]): Markup =>
    markup`<tr>${cells.map((cell) => markup`<${tag}>${cell}</${tag}>`)}</tr>\n`;
  const title = caption && markup`<caption>${caption}</caption>`;
  const body = rows.map((row) => line('td', row));
  return markup`<table>${title}\n<thead>${line('th', head)}</thead>\n<tbody>${body}</tbody></table>\n`;
}
