// What stands behind a link: a queue for each virtual channel, and the credits for its free slots.
import type { Module } from '../../../model/model';
import { addFlitStages, addReturnStages } from './longLink';
import { addPipeline } from './pipeline';
import { LINK, type Plan } from './plan';
import { Row, SINGLE, Sketch } from './sketch';

export const INPUT_UNIT = 'input_unit';

export function inputUnit(plan: Plan): Module {
  const { options, lanes, isCredited } = plan;
  const { each, index } = lanes;
  const sketch = new Sketch();
  sketch.add('link', 'input', [0, 0], { bundle: LINK });
  const row = new Row(sketch, SINGLE, [0, 0], 'link.o:flit', 'arrives');
  // The stall signal is a cycle late, so the link has a second slot for the flit that is under way by then.
  if (options.link === 'stall-go') row.add('relay', 'queue', 'relayed', { size: 2 });
  if (each) row.split('sort', 'sorted', lanes, { by: 'vc', outputs: 'VCS' });
  addFlitStages(row, plan);
  row.add('q', 'queue', 'head', { size: 'depth' });
  if (isCredited) {
    const [x] = row.at;
    row.add('free', 'fork', 'leaves', { apply: [each ? 'drop vc' : '', 'drop *'] }, 'o0');
    const freed = addReturnStages(sketch, plan, 'credit', `free${index}.o1`, [x, 120]);
    sketch.add('credits', 'queue', [plan.longLinks.betweenRouters ? x - 160 : x, 120], {
      for: each,
      size: 'depth',
      init: 'depth',
      flip: true,
    });
    sketch.connect('freed', freed, `credits${index}.i`, { for: each });
    sketch.connect('credit', `credits${index}.o`, `link.o:credit${index}`, { for: each });
    row.at = [row.at[0], -20];
  }
  addPipeline(row, plan);
  if (plan.allocation?.isExclusive) {
    row.add('report', 'fork', 'reported', { apply: ['', 'drop *'] }, 'o0');
    const left = addReturnStages(sketch, plan, 'left', `report${index}.o1`, [row.at[0], 240]);
    sketch.connect('left', left, `link.o:left${index}`, { for: each });
    row.at = [row.at[0], row.at[1] - 20];
  }
  row.place('o', 'output', { for: each });
  row.endAt(`o${index}.i`);
  const description = isCredited
    ? 'Stores the flits of one link. It holds a credit for each free slot, so the sender gets as many as this depth.'
    : 'Stores the flits of one link.';
  return sketch.module(INPUT_UNIT, description, {
    depth: options.depth,
    ...(plan.longLinks.betweenRouters && { latency: 0 }),
  });
}
