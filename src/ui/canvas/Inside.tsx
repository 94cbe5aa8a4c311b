// An instance's module, live and scaled into its box. It is only a picture: to edit the module, one goes into it.
import { useEffect, useMemo, type CSSProperties, type ReactElement } from 'react';
import { positionOf } from '../../drawing/figure';
import { fitInside, namesInside, nodesBehind, type InsideName } from '../../drawing/inside';
import { levelRect } from '../../drawing/life';
import { channelsBehind } from '../../drawing/looks';
import type { Rect } from '../../drawing/plane';
import { arrowPath, drawSubject, subjectOf, wirePath } from '../../drawing/sheet';
import type { PlacedNode, Sheet, Wire } from '../../drawing/sheet';
import { slotRect } from '../../drawing/values';
import type { Params } from '../../expr/bind';
import { findModule, joinPath, type ModelNode } from '../../model/model';
import { isDrawn } from '../../primitives/drawn';
import { queue } from '../../primitives/queue';
import { bundleState } from '../../sim/bundleState';
import { IDLE, STATE_NAMES } from '../../sim/channelState';
import type { InsideValues } from '../../sim/snapshot';
import { useCamera } from '../state/camera';
import { useDocument } from '../state/document';
import { siteOf } from '../state/location';
import { useRun } from '../state/run';
import { Strokes } from '../widgets/pictures';

/** A larger module takes too long to draw, and would be specks. */
const MAX_PARTS = 300;
/** Pixels on the screen to one of the inner sheet's units. Below it, symbols cannot be told apart. */
const MIN_SCALE = 0.12;
/** In pixels on the screen. */
const TEXT_SIZE = 10;

/** Has the scheduler fetch an instance's values along with each cycle, until the result is called. */
function watch(name: string): () => void {
  useRun.setState(({ opened }) => ({ opened: [...opened, name] }));
  return () => useRun.setState(({ opened }) => ({ opened: opened.toSpliced(opened.indexOf(name), 1) }));
}

function useInnerSheet({ name, module: moduleName }: ModelNode): Sheet | undefined {
  const model = useDocument((state) => state.model);
  const around = useDocument(({ location }) => location.instance);
  return useMemo(() => {
    const module = findModule(model, moduleName);
    if (!module) return undefined;
    const instance = around === undefined ? undefined : joinPath(around, name);
    const subject = subjectOf(model, module, siteOf(model, { module: module.name, instance }).scope);
    const { nodes, channels } = subject.shown;
    if (nodes.length === 0 || nodes.length + channels.length > MAX_PARTS) return undefined;
    return drawSubject(model, { ...subject, shown: { ...subject.shown, notes: [], frames: [] } });
  }, [model, around, name, moduleName]);
}

interface Live {
  readonly scope: Params;
  readonly values?: InsideValues;
}

function InnerWire({ wire: { channel, path }, scope, values }: Live & { wire: Wire }): ReactElement {
  const names = useMemo(() => channelsBehind(channel, scope), [channel, scope]);
  const members = names.map((name) => values?.channels.get(name));
  const state = members.every((member) => member?.credit === 'spare') ? IDLE : bundleState(members)?.state;
  return (
    <g className="inner-wire" data-state={STATE_NAMES[state ?? IDLE]}>
      <path d={wirePath(path)} />
      <path className="head" d={arrowPath(path)} />
    </g>
  );
}

/** The copies of an array stand side by side in its box. A queue shows its fullest copy. */
function InnerNode({ placed: { node, figure }, scope, values }: Live & { placed: PlacedNode }): ReactElement {
  const names = useMemo(() => nodesBehind(node, scope), [node, scope]);
  const width = figure.body.width / names.length;
  const fills = names.map((name) => (values?.queues.get(name)?.count ?? 0) / (values?.capacities.get(name) ?? 1));
  const fill = isDrawn(node, queue) ? Math.max(0, ...fills) : 0;
  return (
    <g transform={`translate(${positionOf(node)})`} data-inner={node.name}>
      <Strokes figure={figure} />
      {fill > 0 && <rect className="held" {...slotRect(node, 1, 0, fill)} />}
      {names.map((name, k) => {
        const life = values?.instances.get(name);
        if (!life) return null;
        const column = { ...figure.body, x: figure.body.x + k * width, width };
        const level = levelRect(column, life.held, life.capacity);
        return (
          <g key={name} className="life" data-held={life.held} data-stalled={life.isStalled || undefined}>
            {level && <rect className="level" {...level} />}
            {life.isStalled && <rect className="stalled" {...column} />}
          </g>
        );
      })}
    </g>
  );
}

function Names({ names, size }: { names: readonly InsideName[]; size: number }): ReactElement[] {
  return names.map(({ text, at: [x, y] }, k) => (
    <text key={k} x={x} y={y} fontSize={size}>
      {text}
    </text>
  ));
}

export function Inside({ node, body }: { node: ModelNode; body: Rect }): ReactElement | null {
  const sheet = useInnerSheet(node);
  const zoom = useCamera(({ viewport }) => viewport.zoom);
  const values = useRun((run) => run.snapshot?.insides?.get(node.name));
  const fit = sheet && fitInside(sheet.bounds, body);
  const scale = (fit?.scale ?? 0) * zoom;
  const isShown = scale >= MIN_SCALE;
  useEffect(() => (isShown ? watch(node.name) : undefined), [isShown, node.name]);
  if (!sheet || !fit || !isShown) return null;
  const size = TEXT_SIZE / scale;
  const stateOf = (name: string): string | undefined =>
    values?.machines.get(name)?.state ?? values?.instances.get(name)?.state;
  return (
    <g className="inside" aria-hidden>
      <text className="title" x={fit.title[0]} y={fit.title[1]} fontSize={(TEXT_SIZE + 2) / zoom}>
        {node.name}
      </text>
      <g transform={fit.transform} style={{ '--pixel': `${1 / scale}px` } as CSSProperties}>
        {[...sheet.wires].map(([name, wire]) => (
          <InnerWire key={name} wire={wire} scope={sheet.scope} values={values} />
        ))}
        {[...sheet.nodes].map(([name, placed]) => (
          <InnerNode key={name} placed={placed} scope={sheet.scope} values={values} />
        ))}
        <Names names={namesInside(sheet, size, stateOf)} size={size} />
      </g>
    </g>
  );
}
