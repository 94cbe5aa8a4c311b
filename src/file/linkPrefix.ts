// How a link is told from any other fragment. The editor fetches `link.ts` only once it has one to read.
export const PREFIX = '#garland=';

export function isLink(fragment: string): boolean {
  return fragment.startsWith(PREFIX.slice(0, -1));
}
