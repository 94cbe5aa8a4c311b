import { plural } from '../model/names';
import { and, not, or } from '../netlist/logic';
import { allBut, definePrimitive, MAX_PORTS, numbered } from './definition';
import { choice, portCount, PropertyError, rewrites } from './properties';
import { rewritten } from './rewriting';
import { PASS_THROUGH } from './traits';

export const fork = definePrimitive({
  kind: 'fork',
  title: 'Fork',
  help: 'Copies each packet to every output.',
  properties: {
    outputs: portCount(MAX_PORTS, { label: 'Outputs', help: 'The number of copies.' }),
    mode: choice(['lazy', 'eager', 'strict'], {
      label: 'Mode',
      help: 'A lazy fork sends all copies in one cycle; an eager one sends each as soon as it can. A strict one is lazy, and offers nothing until every output is ready.',
    }),
    apply: rewrites({ label: 'Rewrite', help: 'A rewrite for each copy, such as drop * to make a token.' }),
  },
  traits: { ...PASS_THROUGH, passesRequests: true },
  ports: (node) => ({ inputs: ['i'], outputs: numbered('o', node.outputs) }),
  caption: ({ mode }) => (mode === 'eager' || mode === 'strict' ? mode : ''),
  validate({ outputs, apply }) {
    if (apply.length > 0 && apply.length !== outputs) {
      const message = `The fork has ${plural(outputs, 'output')} but ${plural(apply.length, 'rewrite')}. Give one for each; "" changes nothing.`;
      throw new PropertyError(message, { property: 'apply' });
    }
  },
  flows: ({ outputs, apply }) => Array.from({ length: outputs }, (_, to) => ({ to, from: [0], rewrite: apply[to] })),
  equations({ mode, apply }, cell, [i], outputs) {
    outputs.forEach((o, j) => (o.data.driver = rewritten(apply[j], [i], o)));
    if (mode !== 'eager') {
      const ready = outputs.map((o) => o.trdy);
      outputs.forEach((o, j) => (o.irdy.driver = and(i.irdy, ...(mode === 'lazy' ? allBut(ready, j) : ready))));
      i.trdy.driver = and(...ready);
      return { done: [] };
    }
    const done = outputs.map((_, j) => cell.flag(`done${j}`));
    outputs.forEach((o, j) => {
      o.irdy.driver = and(i.irdy, not(done[j]));
      cell.update(done[j], and(not(i.xfer), or(done[j], o.xfer)));
    });
    i.trdy.driver = and(...outputs.map((o, j) => or(done[j], o.trdy)));
    return { done };
  },
});
