// Measures, shortens and wraps text without a browser.

export const LABEL_SIZE = 11;
export const LABEL_HEIGHT = 14;

function widthInEms(character: string): number {
  if (/[ il.,:;'|!()[\]jtfr1]/.test(character)) return 0.36;
  if (/[mwMW%@\u2e80-\u{10ffff}]/u.test(character)) return 1;
  return /[\p{Lu}=<>+&…]/u.test(character) ? 0.72 : 0.61;
}

/** An estimate, a little generous, so that a drawing is laid out the same with and without a browser. */
export function textWidth(text: string, size = LABEL_SIZE): number {
  let ems = 0;
  for (const character of text) ems += widthInEms(character);
  return Math.ceil(ems * size);
}

/** Shortens a text to `length` characters, keeping its start or its end. */
export function shorten(text: string, length: number, keep: 'start' | 'end'): string {
  const characters = [...text.replace(/\s+/g, ' ')];
  if (characters.length <= length) return characters.join('');
  return keep === 'start'
    ? `${characters.slice(0, length - 1).join('')}…`
    : `…${characters.slice(1 - length).join('')}`;
}

/** Breaks lines between words to fit `width`. A word that is wider still, as in Chinese, breaks between characters. */
export function wrap(text: string, width: number, size: number): string[] {
  return text.split('\n').flatMap((paragraph) => {
    if (textWidth(paragraph, size) <= width) return [paragraph];
    const lines = [''];
    for (const word of paragraph.match(/ *[^ ]+/g) ?? []) {
      for (const piece of textWidth(word, size) <= width ? [word] : word) {
        if (textWidth(lines.at(-1) + piece, size) <= width) lines[lines.length - 1] += piece;
        else lines.push(piece.trimStart());
      }
    }
    return lines;
  });
}
