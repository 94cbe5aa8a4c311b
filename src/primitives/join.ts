import { and } from '../netlist/logic';
import { allBut, definePrimitive, MAX_PORTS, numbered } from './definition';
import { portCount, rewrite } from './properties';
import { logicDelay, rewriteCaption, rewritten } from './rewriting';

export const join = definePrimitive({
  kind: 'join',
  title: 'Join',
  help: 'Waits for a packet on every input, takes them all, and passes on the one from i0.',
  properties: {
    inputs: portCount(MAX_PORTS, { label: 'Inputs', help: 'The number of packets to wait for.' }),
    apply: rewrite({ label: 'Rewrite', help: "Rewrites i0's packet, and may read the others, as in tag := i1.tag." }),
    logicDelay,
  },
  ports: (node) => ({ inputs: numbered('i', node.inputs), outputs: ['o'] }),
  caption: rewriteCaption,
  flows: ({ inputs, apply }) => [{ to: 0, from: Array.from({ length: inputs }, (_, k) => k), rewrite: apply }],
  equations({ apply }, _, inputs, [o]) {
    const offers = inputs.map((i) => i.irdy);
    o.irdy.driver = and(...offers);
    inputs.forEach((i, j) => (i.trdy.driver = and(o.trdy, ...allBut(offers, j))));
    o.data.driver = rewritten(apply, inputs, o);
  },
});
