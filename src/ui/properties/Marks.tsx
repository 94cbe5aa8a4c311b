// On the canvas: a small sign on each wire at which a probe starts or ends, and a glow on those of the open probe.
import { ViewportPortal } from '@xyflow/react';
import type { ReactElement } from 'react';
import { secondBadgeAt } from '../../drawing/badge';
import { grown } from '../../drawing/plane';
import { boundsOf, wirePath } from '../../drawing/sheet';
import { sizeOf } from '../../edit/change';
import { copiesOfPath } from '../../edit/properties/targets';
import { namesOnSheet } from '../state/copies';
import { useDocument } from '../state/document';
import { useOpenProperty } from '../state/openProperty';
import { useSheet } from '../state/sheet';

/** A triangle and a square, as for play and stop. */
const SIGNS = { start: 'm-9 -3.5v7l6-3.5z', end: 'm3 -3h6v6h-6z' };

export function Marks(): ReactElement {
  const model = useDocument((state) => state.model);
  const showsForm = useDocument(({ selection }) => sizeOf(selection) === 0);
  const open = useOpenProperty(({ place }) => place);
  const { module, sheet } = useSheet();
  const marks = (module.probes ?? []).flatMap((probe, item) => {
    const isLit = showsForm && open?.module === module.name && open.list === 'probes' && open.item === item;
    return (['start', 'end'] as const).flatMap((side) => {
      const paths = copiesOfPath(model, { module, scope: sheet.scope }, probe, { path: probe[side] });
      // A channel further down lights the instance that holds it.
      const kind = paths.some((path) => path.includes('.')) ? 'node' : 'channel';
      const names = new Set(paths.flatMap((path) => namesOnSheet(kind, path.split('.')[0])));
      return [...names].map((name) => {
        const holder = kind === 'node' ? sheet.nodes.get(name) : undefined;
        const wire = kind === 'channel' ? sheet.wires.get(name) : undefined;
        const anchor = wire && secondBadgeAt(sheet, wire);
        return (
          <g key={`${item} ${side} ${name}`} className="probe-mark" data-side={side} data-at={name} data-lit={isLit}>
            {isLit && holder && <rect className="glow" rx={8} {...grown(boundsOf(holder), 4)} />}
            {isLit && wire && <path className="glow" d={wirePath(wire.path)} />}
            {anchor && <path d={`M${anchor}${SIGNS[side]}`} />}
          </g>
        );
      });
    });
  });
  return (
    <ViewportPortal>
      <svg className="sheet-overlay" aria-hidden>
        {marks}
      </svg>
    </ViewportPortal>
  );
}
