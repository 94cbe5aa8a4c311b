// Where several wires meet at one pin, a bar stands before it, and each wire has a tap of its own on that bar.
import type { Point } from '../model/model';
import type { SharedPin } from './looks';
import { enclosing, GRID, plus, spanning, type Rect, type Terminal } from './plane';

export interface TapBar<Port extends Terminal> {
  /** From the top, or from the left. */
  readonly taps: readonly Port[];
  /** How far each wire runs straight from its tap, under the text of what it picks. */
  readonly lead: number;
  /** The bar and its stem, as an SVG path. */
  readonly d: string;
  readonly bounds: Rect;
}

const STEM = 10;
const WIDEST_PITCH = 20;
const NARROWEST_PITCH = 6;
export const OUTWARD = { left: [-1, 0], right: [1, 0], top: [0, -1], bottom: [0, 1] } as const;

/** By pin. */
export function tapBarsOf<Port extends Terminal>(
  ports: ReadonlyMap<string, Port>,
  shared: readonly SharedPin[],
): Map<string, TapBar<Port>> {
  const bars = new Map<string, TapBar<Port>>();
  for (const { pin, wires: count, widestPick } of shared) {
    const port = ports.get(pin);
    if (!port) continue;
    const [dx, dy] = OUTWARD[port.side];
    const middle = plus(port.at, [STEM * dx, STEM * dy]);
    const beside = (offset: number): Point => plus(middle, dx === 0 ? [offset, 0] : [0, offset]);
    const neighbours = [...ports.values()].filter((other) => other !== port && other.side === port.side);
    const room = Math.min(...neighbours.map(({ at }) => Math.hypot(at[0] - port.at[0], at[1] - port.at[1])));
    const pitch = Math.max(NARROWEST_PITCH, Math.min(WIDEST_PITCH, Math.floor(room / count)));
    const reach = ((count - 1) * pitch) / 2;
    const first = beside(-reach - 2);
    const last = beside(reach + 2);
    const lead = dx === 0 || widestPick === 0 ? 0 : GRID * Math.ceil(widestPick / GRID);
    const text = spanning(first, plus(first, [lead * dx, lead === 0 ? 0 : -GRID]));
    bars.set(pin, {
      lead,
      taps: Array.from({ length: count }, (_, k) => ({ ...port, at: beside(k * pitch - reach) })),
      d: `M${port.at}L${middle}M${first}L${last}`,
      bounds: enclosing([text, spanning(first, last), spanning(port.at, port.at)]),
    });
  }
  return bars;
}
