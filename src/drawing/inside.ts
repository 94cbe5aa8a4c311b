// A module's sheet inside the box of one of its instances: how it fits, what its items stand for, and which names have room.
import type { Params } from '../expr/bind';
import type { Point } from '../model/model';
import { isDrawn } from '../primitives/drawn';
import { machine } from '../primitives/machine/machine';
import { listCopies, nameOfCopy } from './copies';
import { positionOf, shortName } from './figure';
import type { ShownNode } from './looks';
import { centreOf, contains, grown, overlap, shifted, type Rect } from './plane';
import type { Sheet } from './sheet';
import { textWidth } from './text';

const MARGIN = 4;
const TITLE_HEIGHT = 10;

export interface InsideFit {
  readonly scale: number;
  readonly transform: string;
  /** The middle of the instance's name. */
  readonly title: Point;
}

export function fitInside(bounds: Rect, body: Rect): InsideFit {
  const room = grown({ ...body, y: body.y + TITLE_HEIGHT, height: body.height - TITLE_HEIGHT }, -MARGIN);
  const scale = Math.min(room.width / bounds.width, room.height / bounds.height);
  const [x, y] = centreOf(bounds);
  const middle = centreOf(room);
  return {
    scale,
    transform: `translate(${middle}) scale(${scale}) translate(${-x} ${-y})`,
    title: [middle[0], body.y + (TITLE_HEIGHT + MARGIN) / 2],
  };
}

/** The names in a snapshot of all the copies that a node stands for. */
export function nodesBehind({ name, look }: ShownNode, scope: Params): string[] {
  if (!look) return [name];
  const copies = look.copy ? [look.copy] : (listCopies(look.drawn, scope) ?? []);
  return copies.map((copy) => nameOfCopy(look.drawn, copy));
}

export interface InsideName {
  readonly text: string;
  readonly at: Point;
}

/** Names of that size above their symbols, and states in theirs. One that would cover anything is left out. */
export function namesInside(sheet: Sheet, size: number, stateOf: (name: string) => string | undefined): InsideName[] {
  const parts = [...sheet.nodes.values()]
    .map(({ node, figure }) => ({ node, body: shifted(figure.body, positionOf(node)) }))
    .sort((a, b) => b.body.width * b.body.height - a.body.width * a.body.height);
  const taken = parts.map(({ body }) => body);
  const room = grown(sheet.bounds, size);
  const names: InsideName[] = [];
  for (const { node, body } of parts) {
    const [x, y] = centreOf(body);
    const text = shortName(node.name);
    const width = textWidth(text, size) + size / 2;
    const rect = { x: x - width / 2, y: body.y - 1.4 * size, width, height: 1.3 * size };
    const isWithin = contains(room, [rect.x, y]) && contains(room, [rect.x + width, y]);
    if (isWithin && !taken.some((other) => overlap(other, rect))) {
      taken.push(rect);
      names.push({ text, at: centreOf(rect) });
    }
    const copies = nodesBehind(node, sheet.scope);
    const isStateless = isDrawn(node, machine) && !(Array.isArray(node.states) && node.states.length > 1);
    const state = copies.length === 1 && !isStateless ? stateOf(copies[0]) : undefined;
    if (state && textWidth(state, size) <= body.width && size <= body.height) names.push({ text: state, at: [x, y] });
  }
  return names;
}
