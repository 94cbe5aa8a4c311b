// What stands before a link: each flit spends a credit, and the virtual channels take turns.
import type { Module } from '../../../model/model';
import { LINK, type Plan } from './plan';
import { listOf, Row, Sketch } from './sketch';

export const OUTPUT_UNIT = 'output_unit';

export function outputUnit({ options, lanes, isCredited, hasDateline, lookAhead, allocation }: Plan): Module {
  const { each, index } = lanes;
  const sketch = new Sketch();
  sketch.add('i', 'input', [0, 0], { for: each });
  const row = new Row(sketch, lanes, [0, 0], `i${index}.o`, 'granted');
  if (allocation) row.add('strip', 'function', 'stripped', { apply: allocation.dropAll });
  if (lookAhead) row.add('look', 'function', 'routed', { apply: `port := ${lookAhead.route}` });
  if (options.outdepth > 0) row.add('q', 'queue', 'head', { size: 'outdepth' });
  if (isCredited) {
    row.at = [row.at[0], 20];
    row.add('spend', 'join', 'paid', { apply: listOf(hasDateline && !allocation && 'drop port', each && 'vc := v') });
    sketch.connect('credit', `link.i:credit${index}`, `spend${index}.i1`, { for: each });
  }
  // An allocator asks which channels are ready before it offers anything, and a merge cannot say.
  if (each && allocation && options.outdepth === 0) row.add('slot', 'queue', 'due', { size: 1, flow: true });
  if (each) row.merge('share', 'leaves', { inputs: 'VCS' });
  row.place('link', 'output', { bundle: LINK });
  row.endAt('link.i:flit');
  if (allocation?.isExclusive) {
    sketch.add('left', 'output', [0, 160], { for: each, flip: true, side: 'bottom' });
    sketch.connect('left', `link.i:left${index}`, `left${index}.i`, { for: each });
  }
  const description = isCredited ? 'Sends a flit on the link once there is a credit for it.' : 'Drives one link.';
  const params = { ...lookAhead?.params, ...(options.outdepth > 0 && { outdepth: options.outdepth }) };
  return sketch.module(OUTPUT_UNIT, description, Object.keys(params).length > 0 ? params : undefined);
}
