// The stages of a router beyond its first, which is the input queue.
import type { Plan } from './plan';
import type { Row } from './sketch';

/** Each stage is a register that takes a flit while one leaves, so the pipeline runs at full rate. */
export function addPipeline(row: Row, { options }: Plan): void {
  if (options.stages === 1) return;
  row.add('stages', 'link', 'staged', { delay: 'STAGES - 1', capacity: 'STAGES - 1', pipe: true });
}
