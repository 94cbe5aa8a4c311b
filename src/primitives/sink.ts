import { and, not, or } from '../netlist/logic';
import { definePrimitive } from './definition';
import { oracleBit, oracleCaption, oracleProperties, validateOracle } from './oracle';
import { flag } from './properties';
import { PASS_THROUGH } from './traits';

export const sink = definePrimitive({
  kind: 'sink',
  title: 'Sink',
  help: 'Takes packets. Once ready, it stays ready until one arrives.',
  boundary: 'sink',
  properties: {
    ...oracleProperties,
    exposed: flag({
      label: 'Port in RTL',
      help: 'It becomes ports of the top RTL module even from inside an instance. Runs and analyses ignore this.',
      applies: ({ kind }) => kind === 'sink',
    }),
  },
  traits: PASS_THROUGH,
  ports: () => ({ inputs: ['i'], outputs: [] }),
  caption: oracleCaption,
  validate: (config) => validateOracle(config),
  flows: () => [],
  equations(config, cell, [i]) {
    const held = cell.flag('held');
    i.trdy.driver = or(oracleBit(config, cell), held);
    cell.update(held, and(i.trdy, not(i.irdy)));
    cell.besideOracle({ committed: held });
  },
});
