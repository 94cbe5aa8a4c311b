// What stands behind an endpoint: it picks each packet's virtual channel, and stores its flits.
import type { Module } from '../../../model/model';
import { addInjectionStages } from './longLink';
import { addPipeline } from './pipeline';
import { FLIT, type Plan } from './plan';
import { Row, Sketch } from './sketch';

export const INJECTION_UNIT = 'injection_unit';

/** A packet keeps to one lane: a virtual channel, or with a dateline a lower and an upper one. */
function firstChannel({ topology, hasDateline, classes: { size } }: Plan): string {
  if (topology.laneByOrder) return 'order';
  const address = topology.grid ? '(x + y)' : 'dst';
  return hasDateline ? `${address} % ((${size} + 1) / 2) * 2` : `${address} % ${size}`;
}

/** Leads each class to the virtual channels that it may use. The row that it gives has one copy for each of those. */
function spreadOverLanes(sketch: Sketch, plan: Plan, row: Row): Row {
  const { lanes, classes, follow } = plan;
  const pick = { by: firstChannel(plan), outputs: classes.size, follow };
  if (!classes.areSeparate) {
    if (lanes.each) row.split('pick', 'picked', lanes, pick);
    return row;
  }
  if (classes.vcs > 1) row.add('pick', 'switch', 'picked', pick, `o[v % ${classes.size}]`);
  return new Row(sketch, lanes, row.at, row.port.replace('[c]', `[v / ${classes.size}]`), 'picked');
}

export function injectionUnit(plan: Plan): Module {
  const { options, lanes, classes, hold, lookAhead } = plan;
  const sketch = new Sketch();
  const { each, index } = classes.copies;
  sketch.add('i', 'input', [0, 0], { for: each, type: FLIT });
  const entry = new Row(sketch, classes.copies, [0, 0], `i${index}.o`, 'enters');
  if (each && !classes.areSeparate) entry.merge('mix', 'mixed', { inputs: 'CLASSES', hold });
  if (lookAhead) entry.add('look', 'function', 'routed', { apply: `port := ${lookAhead.route}` });
  const row = spreadOverLanes(sketch, plan, entry);
  addInjectionStages(row, plan);
  row.add('q', 'queue', 'head', { size: 'depth' });
  addPipeline(row, plan);
  row.place('o', 'output', { for: lanes.each });
  row.endAt(`o${lanes.index}.i`);
  const description = `Stores the flits of an endpoint${lanes.each ? ', on the virtual channel that it picks' : ''}.`;
  return sketch.module(INJECTION_UNIT, description, {
    ...lookAhead?.params,
    depth: options.depth,
    ...(plan.longLinks.toEndpoints && { latency: 0 }),
  });
}
