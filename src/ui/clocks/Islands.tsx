import { ViewportPortal } from '@xyflow/react';
import { useEffect, useMemo, type ReactElement } from 'react';
import { stepsOfPath } from '../../drawing/copies';
import { islandsOf, TINT_OPACITY } from '../../drawing/islands';
import type { Model } from '../../model/model';
import type { SizedLabel } from '../../drawing/detail/size';
import { useDocument } from '../state/document';
import { useSheet } from '../state/sheet';
import { LabelText } from '../widgets/pictures';

/** The clock that the nodes inside an instance have unless they name another. */
export function clockAround(model: Model, instance = ''): string | undefined {
  const named = stepsOfPath(model, instance).map(({ item }) => item.clock);
  return named.findLast((clock) => clock !== undefined) ?? model.clocks?.[0]?.name;
}

interface Props {
  /** The domains' labels, as the zoom shows them. */
  readonly titles: readonly SizedLabel[];
  onLabels(labels: readonly SizedLabel[]): void;
}

export function Islands({ titles, onLabels }: Props): ReactElement | null {
  const model = useDocument((state) => state.model);
  const instance = useDocument((state) => state.location.instance);
  const sheet = useSheet((state) => (model.clocks ? state.sheet : undefined));
  const islands = useMemo(
    () => (sheet ? islandsOf(model, sheet, clockAround(model, instance)) : []),
    [model, sheet, instance],
  );
  useEffect(() => onLabels(islands.map(({ label }) => label)), [islands, onLabels]);
  if (islands.length === 0) return null;
  return (
    <ViewportPortal>
      <svg className="sheet-overlay islands" style={{ zIndex: -1 }} aria-hidden>
        {islands.map(({ tint, rects, label }, k) => (
          <g key={k}>
            <g fill={tint} opacity={TINT_OPACITY}>
              {rects.map((rect, j) => (
                <rect key={j} {...rect} rx={10} />
              ))}
            </g>
            <LabelText label={titles.at(k) ?? label} />
          </g>
        ))}
      </svg>
    </ViewportPortal>
  );
}
