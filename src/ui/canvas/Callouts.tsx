import { ViewportPortal } from '@xyflow/react';
import { useEffect, useEffectEvent, useMemo, type ReactElement } from 'react';
import { placeCallouts } from '../../drawing/callouts';
import { noteRect, positionOf } from '../../drawing/figure';
import { centreOf, enclosing, shifted, spanning, type Rect } from '../../drawing/plane';
import { boundsOf, labelRectsOf, middleOf, segmentsOf, type Sheet } from '../../drawing/sheet';
import type { Point } from '../../model/model';
import { reveal } from '../state/camera';
import { useSheet } from '../state/sheet';
import { useSpotlight, type Callout } from '../state/spotlight';
import { cached } from '../widgets/cached';

const MAX_CALLOUTS = 40;
/** An instance with more than this only says how many it holds. */
const MAX_SENTENCES = 2;

function anchorOf(sheet: Sheet, { node, channel }: Callout): Rect | undefined {
  const placed = sheet.nodes.get(node ?? '');
  if (placed) return shifted(placed.figure.body, positionOf(placed.node));
  const wire = sheet.wires.get(channel ?? '');
  if (!wire) return undefined;
  const middle = middleOf(wire.path);
  return spanning(middle, middle);
}

function sentencesOf(group: readonly Callout[]): string[] {
  const all = group.map(({ number, text }) => (number === undefined ? text : `${number}. ${text}`));
  return all.length <= MAX_SENTENCES ? all : [`${all.length} steps inside. Double-click to see them.`];
}

const clampTo = ({ x, y, width, height }: Rect, [px, py]: Point): Point => [
  Math.max(x, Math.min(x + width, px)),
  Math.max(y, Math.min(y + height, py)),
];

/** The spotlight's sentences, each beside what it speaks of. */
export function Callouts(): ReactElement | undefined {
  const callouts = useSpotlight(({ lit }) => lit?.callouts);
  return callouts && <Boxes callouts={callouts} />;
}

function Boxes({ callouts }: { callouts: readonly Callout[] }): ReactElement {
  const { sheet, module } = useSheet();
  const boxes = useMemo(() => {
    const groups = new Map<string, Callout[]>();
    for (const callout of callouts) {
      const group = cached(groups, `${callout.node}.${callout.channel}`, () => []);
      group.push(callout);
    }
    const wanted = [...groups.values()]
      .flatMap((group) => {
        const anchor = anchorOf(sheet, group[0]);
        return anchor ? [{ anchor, paragraphs: sentencesOf(group) }] : [];
      })
      .slice(0, MAX_CALLOUTS);
    if (wanted.length === 0) return [];
    const wires = [...sheet.wires.values()];
    const obstacles = [
      ...[...sheet.nodes.values()].map(boundsOf),
      ...wires.flatMap(labelRectsOf),
      ...(sheet.shown.notes ?? []).map(noteRect),
    ];
    const segments = wires.flatMap(({ path }) => segmentsOf(path));
    return placeCallouts(wanted, obstacles, segments).map((rect, k) => ({ ...wanted[k], rect }));
  }, [callouts, sheet]);

  const showing = boxes.length > 0 ? module.name : undefined;
  const bounds = enclosing(boxes.flatMap(({ rect, anchor }) => [rect, anchor]));
  const revealAll = useEffectEvent(() => reveal(bounds));
  useEffect(() => {
    if (showing !== undefined) revealAll();
  }, [showing]);

  return (
    <ViewportPortal>
      <svg className="sheet-overlay" aria-hidden>
        {boxes.map(({ anchor, rect }, k) => {
          const from = clampTo(rect, centreOf(anchor));
          return <path key={k} className="leader" d={`M${from}L${clampTo(anchor, from)}`} />;
        })}
      </svg>
      {boxes.map(({ rect, paragraphs }, k) => (
        <div
          key={k}
          className="callout"
          style={{ left: rect.x, top: rect.y, width: rect.width, minHeight: rect.height }}
        >
          {paragraphs.map((text, line) => (
            <p key={line}>{text}</p>
          ))}
        </div>
      ))}
    </ViewportPortal>
  );
}
