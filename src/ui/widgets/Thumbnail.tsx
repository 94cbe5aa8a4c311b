import { useMemo, type ReactElement } from 'react';
import { positionOf } from '../../drawing/figure';
import { grown } from '../../drawing/plane';
import { arrowPath, drawSheet, wirePath } from '../../drawing/sheet';
import { moduleNamed } from '../../edit/change';
import type { Model } from '../../model/model';
import { Strokes, viewBoxOf } from './pictures';

/** The top module, without its labels. */
export function Thumbnail({ model }: { model: Model }): ReactElement {
  const sheet = useMemo(() => drawSheet(model, moduleNamed(model, model.top)), [model]);
  return (
    <svg className="thumbnail" viewBox={viewBoxOf(grown(sheet.bounds, 10))} aria-hidden>
      {[...sheet.wires].map(([name, { path }]) => (
        <g key={name} className="wire">
          <path className="line" d={wirePath(path)} />
          <path className="arrow" d={arrowPath(path)} />
        </g>
      ))}
      {[...sheet.nodes].map(([name, { node, figure }]) => (
        <g key={name} transform={`translate(${positionOf(node)})`}>
          <Strokes figure={figure} />
        </g>
      ))}
    </svg>
  );
}
