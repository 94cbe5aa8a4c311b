// XML and HTML. Whatever goes into a template is escaped, unless it was made by one.

export class Markup {
  constructor(readonly text: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
/** XML cannot hold these at all, not even as references. */
const FORBIDDEN = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content === 'object') return content.map(render).join('');
  if (typeof content === 'number') return String(Math.round(content * 100) / 100);
  return (content || '').replace(FORBIDDEN, '\ufffd').replace(/[&<>"']/g, (sign) => ENTITIES[sign]);
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, k) => part + render(contents[k])).join(''));
}

/** Attributes that are undefined or false are left out. */
export function element(
  name: string,
  attributes: Readonly<Record<string, string | number | false | undefined>>,
  ...children: Content[]
): Markup {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined && value !== false);
  const start = markup`<${name}${given.map(([key, value]) => markup` ${key}="${value}"`)}`;
  return children.length === 0 ? markup`${start}/>\n` : markup`${start}>${children}</${name}>\n`;
}

export function unescapeXml(text: string): string {
  const signs = new Map(Object.entries({ ...ENTITIES, "'": '&apos;' }).map(([sign, entity]) => [entity, sign]));
  return text.replace(
    /<!\[CDATA\[([^]*?)\]\]>|&(?:#(\d{1,7}|x[\da-f]{1,6})|\w+);/gi,
    (entity, raw?: string, code?: string) => {
      const point = Number(`0${code}`);
      return raw ?? (point <= 0x10ffff ? String.fromCodePoint(point) : (signs.get(entity) ?? entity));
    },
  );
}
