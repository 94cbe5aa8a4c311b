import { useMemo, type ReactElement } from 'react';
import type { Wiring } from '../../edit/arrays/patterns';
import { SKETCH_SIZE, sketchOf, type Sketch } from '../../edit/arrays/sketch';
import type { Point } from '../../model/model';
import { currentModule, useDocument } from '../state/document';

const DOT = 2.4;
const BEND = 14;
const BARB = 3.5;

/** A line from dot to dot, with an arrowhead. A copy that meets itself gets a loop. */
function pathOf({ from, to, isBent }: Sketch['lines'][number]): string {
  const [dx, dy] = [0, 1].map((axis) => to[axis] - from[axis]);
  const length = Math.hypot(dx, dy);
  if (length === 0) return `M${from}c-9-12 9-12 0 0`;
  const bend = isBent ? BEND / length : 0;
  const control: Point = [from[0] + dx / 2 - dy * bend, from[1] + dy / 2 + dx * bend];
  const heading = Math.atan2(to[1] - control[1], to[0] - control[0]);
  const behind = ([x, y]: Point, distance: number, angle: number): Point => [
    x - distance * Math.cos(angle),
    y - distance * Math.sin(angle),
  ];
  const tip = behind(to, DOT + 1, heading);
  return `M${from}Q${control} ${tip}M${behind(tip, BARB, heading - 0.45)}L${tip}L${behind(tip, BARB, heading + 0.45)}`;
}

export function PatternPreview({ wiring }: { wiring: Wiring }): ReactElement {
  const model = useDocument((state) => state.model);
  const module = useDocument(currentModule);
  const { dots, lines } = useMemo(() => sketchOf(model, module, wiring), [model, module, wiring]);
  return (
    <svg className="pattern-preview" viewBox={`0 0 ${SKETCH_SIZE.join(' ')}`} aria-hidden>
      <path d={lines.map(pathOf).join('')} />
      {dots.map(([x, y], k) => (
        <circle key={k} cx={x} cy={y} r={DOT} />
      ))}
    </svg>
  );
}
