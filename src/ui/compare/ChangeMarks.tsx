// The changes, drawn over the sheet.
import { ViewportPortal } from '@xyflow/react';
import { useEffect, useEffectEvent, useMemo, type ReactElement } from 'react';
import { positionOf } from '../../drawing/figure';
import { centreOf, enclosing, grown, overlap } from '../../drawing/plane';
import { arrowPath, middleOf, wirePath } from '../../drawing/sheet';
import { unmarked } from '../../elaborate/twins';
import type { Point } from '../../model/model';
import { reveal, useCamera, visibleArea } from '../state/camera';
import { useSheet } from '../state/sheet';
import { LabelText, Strokes } from '../widgets/pictures';
import { useShownComparison } from './comparison';
import { LOOKS, Sign, type Look } from './looks';
import { boundsOfMark, isWire, marksOn, type Mark, type Shape } from './marks';

/** With more marks than this in view, they keep their outlines and go without signs and ghostly symbols. */
const MAX_DETAILED = 300;
const MARGIN = 5;
const RADIUS = 5;

function outlineOf({ bounds }: Shape): string {
  const { x, y, width, height } = grown(bounds, MARGIN);
  const across = width - 2 * RADIUS;
  const down = height - 2 * RADIUS;
  const corner = (dx: number, dy: number): string => `a${RADIUS} ${RADIUS} 0 0 1 ${dx * RADIUS} ${dy * RADIUS}`;
  const sides = `h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}`;
  return `M${x + RADIUS} ${y}${sides}Z`;
}

function signPoint({ bounds, paths }: Shape): Point {
  return paths.length > 0 ? middleOf(paths[0]) : [bounds.x + bounds.width + MARGIN, bounds.y - MARGIN];
}

/** One path for all the shapes of a look, so that thousands cost little. */
function Outlines({ look, shapes }: { look: Look | 'earlier'; shapes: readonly Shape[] }): ReactElement {
  const boxes = shapes.filter((shape) => !isWire(shape)).map(outlineOf);
  const wires = shapes.flatMap(({ paths }) => paths.map((path) => wirePath(path)));
  return (
    <g data-look={look}>
      <path className="change-box" d={boxes.join('')} />
      <path className="change-wire" d={wires.join('')} />
    </g>
  );
}

function Ghost({ shape: { nodes, paths } }: { shape: Shape }): ReactElement {
  return (
    <>
      <path className="ghost-arrow" d={paths.map((path) => arrowPath(path)).join('')} />
      {nodes.map(({ node, figure }) => (
        <g key={node.name} className="ghost" transform={`translate(${positionOf(node)})`}>
          <Strokes figure={figure} />
          {figure.labels.map((label, k) => (
            <LabelText key={k} label={label} />
          ))}
        </g>
      ))}
    </>
  );
}

/** From the middle of the old place to the edge of the new one. */
function trailOf(was: Shape, now: Shape): string {
  const [fromX, fromY] = centreOf(was.bounds);
  const [toX, toY] = centreOf(now.bounds);
  const { width, height } = grown(now.bounds, MARGIN);
  const within = Math.min(width / 2 / Math.abs(toX - fromX), height / 2 / Math.abs(toY - fromY));
  if (within >= 1) return '';
  return `M${fromX} ${fromY}L${toX - (toX - fromX) * within} ${toY - (toY - fromY) * within}`;
}

function Detail({ mark: { look, now, was } }: { mark: Mark }): ReactElement | null {
  const shape = now ?? was;
  if (!shape) return null;
  return (
    <g data-look={look} data-change={`${look} ${unmarked(shape.name)}`}>
      {!now && <Ghost shape={shape} />}
      {now && was && !isWire(now) && <path className="change-trail" d={trailOf(was, now)} />}
      <g transform={`translate(${signPoint(shape)})`}>
        <Sign look={look} />
      </g>
    </g>
  );
}

function Details({ marks }: { marks: readonly Mark[] }): ReactElement {
  const camera = useCamera((state) => (marks.length > MAX_DETAILED ? state : undefined));
  const area = camera && visibleArea(camera);
  const inView = area ? marks.filter((mark) => overlap(area, grown(boundsOfMark(mark), MARGIN))) : marks;
  return <>{inView.length <= MAX_DETAILED && inView.map((mark, k) => <Detail key={k} mark={mark} />)}</>;
}

/** A view that is fitted to the sheet knows nothing of ghosts, which may lie outside it. */
function useGhostsInView(marks: readonly Mark[], module: string): void {
  const width = useCamera((camera) => camera.frame.width);
  const hasMarks = marks.length > 0;
  const widen = useEffectEvent(() => {
    const ghosts = marks.flatMap(({ was }) => (was ? grown(was.bounds, 3 * MARGIN) : []));
    if (ghosts.length > 0 && useCamera.getState().fitted)
      reveal(enclosing([useSheet.getState().sheet.bounds, ...ghosts]));
  });
  useEffect(() => widen(), [module, width, hasMarks]);
}

export function ChangeMarks(): ReactElement {
  const comparison = useShownComparison();
  const module = useSheet((state) => state.module.name);
  const sheet = useSheet((state) => state.sheet);
  const marks = useMemo(() => (comparison ? marksOn(comparison, module, sheet) : []), [comparison, module, sheet]);
  useGhostsInView(marks, module);
  useEffect(() => {
    document.body.classList.add('comparing');
    return () => document.body.classList.remove('comparing');
  }, []);
  const shapesOf = (look: Look): Shape[] =>
    marks.flatMap((mark) => (mark.look === look && (mark.now ?? mark.was)) || []);
  const left = marks.flatMap(({ now, was }) => (now && was) || []);
  return (
    <ViewportPortal>
      <svg className="sheet-overlay change-marks" aria-hidden>
        <Outlines look="earlier" shapes={left.filter((shape) => !isWire(shape))} />
        <Outlines look="removed" shapes={left.filter(isWire)} />
        {LOOKS.map((look) => (
          <Outlines key={look} look={look} shapes={shapesOf(look)} />
        ))}
        <Details marks={marks} />
      </svg>
    </ViewportPortal>
  );
}
