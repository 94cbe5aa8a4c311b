// What stands behind an endpoint: it picks each packet's virtual channel, and stores its flits.
import type { Module } from '../../../model/model';
import { addPipeline } from './pipeline';
import { FLIT, type Plan } from './plan';
import { Row, SINGLE, Sketch } from './sketch';

export const INJECTION_UNIT = 'injection_unit';

/** A packet keeps to one lane: a virtual channel, or with a dateline a lower and an upper one. */
function firstChannel({ topology, hasDateline }: Plan): string {
  if (topology.laneByOrder) return 'order';
  const address = topology.grid ? '(x + y)' : 'dst';
  return hasDateline ? `${address} % ((VCS + 1) / 2) * 2` : `${address} % VCS`;
}

export function injectionUnit(plan: Plan): Module {
  const { options, lanes, follow, lookAhead } = plan;
  const sketch = new Sketch();
  sketch.add('i', 'input', [0, 0], { type: FLIT });
  const row = new Row(sketch, SINGLE, [0, 0], 'i.o', 'enters');
  if (lookAhead) row.add('look', 'function', 'routed', { apply: `port := ${lookAhead.route}` });
  if (lanes.each) row.split('pick', 'picked', lanes, { by: firstChannel(plan), outputs: 'VCS', follow });
  row.add('q', 'queue', 'head', { size: 'depth' });
  addPipeline(row, plan);
  row.place('o', 'output', { for: lanes.each });
  row.endAt(`o${lanes.index}.i`);
  const description = `Stores the flits of an endpoint${lanes.each ? ', on the virtual channel that it picks' : ''}.`;
  return sketch.module(INJECTION_UNIT, description, { ...lookAhead?.params, depth: options.depth });
}
