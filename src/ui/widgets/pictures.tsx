// Symbols and labels as SVG, for the canvas, the palette and the gallery alike.
import type { ReactElement } from 'react';
import { LINE_SPACING, type SizedLabel } from '../../drawing/detail/size';
import { figureOf, STACK_OFFSETS, type Figure } from '../../drawing/figure';
import { grown, type Rect } from '../../drawing/plane';
import type { Stroke } from '../../drawing/symbols';
import type { Model, ModelNode } from '../../model/model';

export const viewBoxOf = ({ x, y, width, height }: Rect): string => `${x} ${y} ${width} ${height}`;

function Paths({ strokes }: { strokes: readonly Stroke[] }): ReactElement[] {
  return strokes.map(({ d, fill }, k) => <path key={k} d={d} className={fill} />);
}

export function Strokes({ figure: { symbol, transform, stack, tapBars } }: { figure: Figure }): ReactElement {
  return (
    <>
      {stack &&
        STACK_OFFSETS.map((offset) => (
          <g key={String(offset)} className="strokes stack" transform={`translate(${offset}) ${transform}`}>
            <Paths strokes={stack} />
          </g>
        ))}
      <g className="strokes" transform={transform}>
        <Paths strokes={symbol.strokes} />
      </g>
      {tapBars && <path className="tap-bar" d={[...tapBars.values()].map(({ d }) => d).join('')} />}
    </>
  );
}

/** On the canvas, a label without a `size` shows only from close by. */
export function LabelText({ label, className }: { label: SizedLabel; className?: string }): ReactElement {
  const { text, at, anchor, style, vertical, size, hidden } = label;
  const [x, y] = at;
  const lines = text.split('\n');
  const lineAt = (line: string, k: number): ReactElement => (
    <tspan key={k} x={x} y={y + (k - (lines.length - 1) / 2) * (size ?? 0) * LINE_SPACING}>
      {line}
    </tspan>
  );
  return (
    <text
      className={`label ${className ?? style}${size ? ' sized' : ''}`}
      data-hidden={hidden}
      x={x}
      y={y}
      textAnchor={anchor}
      transform={vertical ? `rotate(-90 ${x} ${y})` : undefined}
      style={{ fontSize: size }}
    >
      {size && lines.length > 1 ? lines.map(lineAt) : text}
    </text>
  );
}

/** A node's symbol alone. */
export function SymbolIcon({ node, model }: { node: ModelNode; model: Model }): ReactElement {
  const figure = figureOf(node, model);
  return (
    <svg className="symbol-icon" viewBox={viewBoxOf(grown(figure.body, 3))} aria-hidden>
      <Strokes figure={figure} />
      {figure.labels.map((label, k) => label.style === 'glyph' && <LabelText key={k} label={label} />)}
    </svg>
  );
}
