// Turns the Markdown pages of docs/ into HTML pages with navigation.
import { Marked, type Token, type Tokens } from 'marked';

export const INDEX = 'index.md';

interface Heading {
  readonly depth: number;
  readonly text: string;
  readonly anchor: string;
}

/** A group of pages in the navigation, under one heading of the index. */
export interface Section {
  readonly title: string;
  readonly pages: { readonly file: string; readonly title: string }[];
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function plainText(tokens: readonly Token[]): string {
  return tokens
    .map((token) => {
      if ('tokens' in token && token.tokens) return plainText(token.tokens);
      return 'text' in token ? token.text : '';
    })
    .join('');
}

/** GitHub's rule, so that one link works both there and on the site. */
function anchorFor(text: string, earlier: readonly Heading[]): string {
  const slug = text
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
  const taken = new Set(earlier.map((heading) => heading.anchor));
  let anchor = slug;
  for (let repeat = 1; taken.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
  return anchor;
}

export function htmlName(file: string): string {
  return file.replace(/\.md(?=$|#)/, '.html');
}

/** Where a link leads on the site. Undefined for a file of the repository that the site lacks. */
function addressOnSite(link: string): string | undefined {
  if (/^[a-z]+:/.test(link)) return link;
  if (link.startsWith('../public/')) return link.replace('public/', '');
  return link.startsWith('../') ? undefined : htmlName(link);
}

/** The index's tables give the navigation: each row starts with a link to a page. */
export function sectionsOf(index: string): Section[] {
  const sections: Section[] = [];
  for (const token of new Marked().lexer(index)) {
    if (token.type === 'heading' && token.depth === 2) sections.push({ title: token.text, pages: [] });
    if (token.type !== 'table') continue;
    for (const [cell] of (token as Tokens.Table).rows) {
      const [link] = cell.tokens;
      if (link?.type === 'link') sections.at(-1)?.pages.push({ file: link.href, title: link.text });
    }
  }
  return sections;
}

function renderBody(markdown: string): { body: string; headings: Heading[] } {
  const headings: Heading[] = [];
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth }) {
        const text = plainText(tokens);
        const anchor = anchorFor(text, headings);
        headings.push({ depth, text, anchor });
        return `<h${depth} id="${anchor}"><a href="#${anchor}">${this.parser.parseInline(tokens)}</a></h${depth}>\n`;
      },
      link({ href, tokens }) {
        const label = this.parser.parseInline(tokens);
        const address = addressOnSite(href);
        return address === undefined ? label : `<a href="${escapeHtml(address)}">${label}</a>`;
      },
      image({ href, text }) {
        const address = escapeHtml(href);
        return `<a class="picture" href="${address}"><img src="${address}" alt="${escapeHtml(text)}"></a>`;
      },
      // The pages use no HTML but comments, so a stray <name> is text.
      html: ({ text }) => (text.startsWith('<!--') ? '' : escapeHtml(text)),
    },
  });
  // Wide tables and code scroll sideways, which the keyboard can do only if they take the focus.
  const body = marked
    .parse(markdown, { async: false })
    .replaceAll('<table>', '<div class="table" tabindex="0"><table>')
    .replaceAll('</table>', '</table></div>')
    .replaceAll('<pre>', '<pre tabindex="0">');
  return { body, headings };
}

function renderNavigation(sections: readonly Section[], current: string, headings: readonly Heading[]): string {
  const outline = headings
    .filter(({ depth }) => depth === 2)
    .map(({ anchor, text }) => `<li><a href="#${anchor}">${escapeHtml(text)}</a></li>`)
    .join('');
  const entry = ({ file, title }: Section['pages'][number]): string => {
    const address = escapeHtml(htmlName(file));
    if (file !== current) return `<li><a href="${address}">${escapeHtml(title)}</a></li>`;
    return `<li><a href="${address}" aria-current="page">${escapeHtml(title)}</a><ul>${outline}</ul></li>`;
  };
  return sections
    .map(({ title, pages }) => `<p>${escapeHtml(title)}</p><ul>${pages.map(entry).join('')}</ul>`)
    .join('');
}

/** Every address in the page is relative, so the site can stand under any path. */
export function renderPage(file: string, markdown: string, sections: readonly Section[], policy: string): string {
  const { body, headings } = renderBody(markdown);
  const title = file === INDEX ? 'Garland manual' : `${headings[0]?.text ?? file} – Garland manual`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="../favicon.svg">
<link rel="stylesheet" href="manual.css">
<script src="theme.js"></script>
</head>
<body>
<header>
<a class="home" href="index.html"><img src="../favicon.svg" alt="" width="24" height="24">Garland manual</a>
<a class="to-contents" href="#pages">Contents</a>
<button id="theme" type="button">Light / dark</button>
<a href="../">Editor</a>
</header>
<main>
${body}</main>
<nav id="pages" aria-label="Pages">${renderNavigation(sections, file, headings)}</nav>
</body>
</html>
`;
}
