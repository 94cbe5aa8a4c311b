// The tinted areas that show which nodes share a clock.
import { Partition } from '../graph/partition';
import { appendTo, mustGet } from '../model/maps';
import { parsePort, type Clock, type Model, type ModelNode } from '../model/model';
import { drawnHasTrait } from '../primitives/drawn';
import type { Label } from './figure';
import { enclosing, grown, overlap, type Rect } from './plane';
import { boundsOf, type PlacedNode, type Sheet } from './sheet';

const MARGIN = 10;
const HEADING = 16;
/** Laid thinly over the paper, these serve both themes. */
const TINTS = ['#3b82f6', '#f59e0b', '#10b981', '#ec4899', '#8b5cf6', '#06b6d4'];
export const TINT_OPACITY = 0.11;

export interface Island {
  readonly tint: string;
  readonly rects: readonly Rect[];
  readonly label: Label;
}

export const tintOf = (clock: number): string => TINTS[clock % TINTS.length];

function describeClock({ name, period, phase, dualEdge }: Clock): string {
  return [`${name}: period ${period}`, phase && `phase ${phase}`, dualEdge && 'both edges'].filter(Boolean).join(', ');
}

/** `around` is the clock of the instance on show. Synchronisers lie between the islands. */
export function islandsOf({ clocks = [] }: Model, sheet: Sheet, around = clocks[0]?.name): Island[] {
  if (clocks.length === 0) return [];
  const clockOf = (node: ModelNode): string | undefined =>
    drawnHasTrait(node, 'crossesClocks') ? undefined : (node.clock ?? around);
  const joined = new Partition<string>();
  for (const { channel } of sheet.wires.values()) {
    const [a, b] = [channel.from, channel.to].map((end) => mustGet(sheet.nodes, parsePort(end).node).node);
    if (clockOf(a) === clockOf(b)) joined.unite(a.name, b.name);
  }
  const all = [...sheet.nodes.values()];
  return clocks.flatMap((clock, index) => {
    const own = all.filter(({ node }) => clockOf(node) === clock.name);
    const others = all.filter(({ node }) => clockOf(node) !== clock.name).map(boundsOf);
    const isClear = (members: readonly PlacedNode[]): boolean => {
      const box = enclosing(members.map(boundsOf));
      return !others.some((other) => overlap(other, box));
    };
    const parts = new Map<string, PlacedNode[]>();
    const whole = own.length > 0 && isClear(own);
    for (const placed of own) {
      const key = whole ? '' : joined.leader(placed.node.name);
      appendTo(parts, key, placed);
    }
    // One box for a clock, or else for each connected part, or else for each node: the largest that covers no node of another clock.
    return [...parts.values()].map((members): Island => {
      const boxes = isClear(members) ? [enclosing(members.map(boundsOf))] : members.map(boundsOf);
      const [first, ...rest] = boxes.map((box) => grown(box, MARGIN)).sort((a, b) => a.y - b.y || a.x - b.x);
      const headed = { ...first, y: first.y - HEADING, height: first.height + HEADING };
      const at = [headed.x + 8, headed.y + 11] as const;
      const label: Label = { text: describeClock(clock), at, anchor: 'start', style: 'caption' };
      return { tint: tintOf(index), rects: [headed, ...rest], label };
    });
  });
}
