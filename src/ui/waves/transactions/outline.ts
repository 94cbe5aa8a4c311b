// The border of a transaction's bar.
import type { Rect } from '../../../drawing/plane';

/** The least height at which a label fits between the borders. */
const ROOMY = 14;
const GAP = 2;

/** As an SVG path. That of a low bar is open above and below its label. */
export function outlineOf({ x, y, width, height }: Rect, label?: Pick<Rect, 'x' | 'width'>): string {
  if (!label || height >= ROOMY) return `M${x} ${y}h${width}v${height}H${x}Z`;
  const before = Math.max(x, label.x - GAP);
  const after = Math.min(x + width, label.x + label.width + GAP);
  return `M${before} ${y}H${x}v${height}H${before}M${after} ${y}H${x + width}v${height}H${after}`;
}
