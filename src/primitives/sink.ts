import { and, not, or } from '../netlist/logic';
import { definePrimitive } from './definition';
import { oracleBit, oracleCaption, oracleProperties, validateOracle } from './oracle';

export const sink = definePrimitive({
  kind: 'sink',
  title: 'Sink',
  help: 'Takes packets. Once ready, it stays ready until one arrives.',
  boundary: 'sink',
  properties: oracleProperties,
  ports: () => ({ inputs: ['i'], outputs: [] }),
  caption: oracleCaption,
  validate: validateOracle,
  flows: () => [],
  equations(config, cell, [i]) {
    const held = cell.flag('held');
    i.trdy.driver = or(oracleBit(config, cell), held);
    cell.update(held, and(i.trdy, not(i.irdy)));
  },
});
