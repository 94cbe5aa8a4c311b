import { markup, type Markup } from '../../text/markup';

export interface Table {
  readonly caption: string;
  readonly head: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** Nothing if it has no rows. */
export function tableOf({ caption, head, rows }: Table): Markup | false {
  const line = (tag: string, cells: readonly string[]): Markup =>
    markup`<tr>${cells.map((cell) => markup`<${tag}>${cell}</${tag}>`)}</tr>\n`;
  return (
    rows.length > 0 &&
    markup`<table>${caption && markup`<caption>${caption}</caption>`}\n<thead>${line('th', head)}</thead>\n<tbody>${rows.map((row) => line('td', row))}</tbody></table>\n`
  );
}
