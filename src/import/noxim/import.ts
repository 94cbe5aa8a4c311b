// Noxim's traffic tables, as a mesh that carries their flows. See docs/importing.md.
import { plural } from '../../model/names';
import { readFlows } from '../../noc/generate/input/flows';
import type { Format, Imported, Linked } from '../format';
import { generated } from '../generated';

const CHARACTERS_EXAMINED = 100_000;
/** As in Noxim's default configuration. */
const ROUTER = { routing: 'xy', depth: 4, flits: 8 } as const;

interface Mesh {
  readonly width: number;
  readonly height: number;
  readonly reason: string;
}

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());
const isComment = (line: string): boolean => line.startsWith('%');

/** Rows of whole numbers alone could be an edge list or a trace, so it takes a comment or a rate to tell. */
export function looksLikeTrafficTable(text: string): boolean {
  const lines = linesOf(text.slice(0, CHARACTERS_EXAMINED)).filter(Boolean);
  const rows = lines.filter((line) => !isComment(line) && !line.startsWith('#'));
  if (!/^\d+\s+\d+(\s|$)/.test(rows.at(0) ?? '')) return false;
  return lines.some(isComment) || rows.some((row) => /^\d+\s+\d+\s+(0?\.\d|\d(\.\d*)?e-\d|1\.0)/i.test(row));
}

function meshFor(path: string, text: string, nodes: number): Mesh {
  const places = [
    { words: linesOf(text).filter(isComment).join('\n'), reason: 'as a comment in the table says' },
    { words: path.slice(path.lastIndexOf('/') + 1), reason: 'as the name of the file says' },
  ];
  const named = places.flatMap(({ words, reason }) =>
    [...words.matchAll(/(?<![\dx×])(\d{1,2}) ?[x×] ?(\d{1,2})(?![\dx×])/gi)].map(([, width, height]): Mesh => ({
      width: Number(width),
      height: Number(height),
      reason,
    })),
  );
  const side = Math.ceil(Math.sqrt(nodes));
  const square = { width: side, height: side, reason: 'the smallest square that has all of the table’s nodes' };
  return named.find(({ width, height }) => width * height >= nodes) ?? square;
}

function convert([{ path, content: text }]: readonly Linked<string>[]): Imported {
  const { flows } = readFlows(text);
  const nodes = flows.reduce((count, { from, to }) => Math.max(count, from + 1, to + 1), 2);
  const { width, height, reason } = meshFor(path, text, nodes);
  return generated({ kind: 'mesh', settings: { width, height, ...ROUTER }, flows: text }, [
    `Took ${plural(flows.length, 'flow')} from this Noxim traffic table, with rates in packets a cycle. Nodes are numbered row by row.`,
    `Assumed a mesh of ${width}×${height} routers, ${reason}. For another network, regenerate this one, or give the table to "garland generate" with --flows.`,
    `Assumed Noxim’s default configuration: XY routing, packets of ${ROUTER.flits} flits, queues of depth ${ROUTER.depth}, and no virtual channels.`,
    'Differs: Our router takes one cycle a hop, and a link can carry a flit in every cycle. Noxim’s timing is not modelled.',
  ]);
}

export const noxim: Format<string> = { title: 'Noxim', references: () => [], convert };
