import { and, not, or } from '../netlist/logic';
import { allBut, definePrimitive, MAX_PORTS, numbered } from './definition';
import { choice, portCount, rewrite } from './properties';
import { logicDelay, rewriteCaption, rewritten } from './rewriting';
import { PASS_THROUGH } from './traits';

export const join = definePrimitive({
  kind: 'join',
  title: 'Join',
  help: 'Waits for a packet on every input, takes them all, and passes on the one from i0.',
  properties: {
    inputs: portCount(MAX_PORTS, { label: 'Inputs', help: 'The number of packets to wait for.' }),
    mode: choice(['lazy', 'strict', 'relaxed'], {
      label: 'Mode',
      help: 'An input that offers nothing is ready if the rest are (lazy), never (strict), or always (relaxed).',
    }),
    apply: rewrite({ label: 'Rewrite', help: "Rewrites i0's packet, and may read the others, as in tag := i1.tag." }),
    logicDelay,
  },
  traits: PASS_THROUGH,
  ports: (node) => ({ inputs: numbered('i', node.inputs), outputs: ['o'] }),
  caption: (node) => [node.mode !== 'lazy' && node.mode, rewriteCaption(node)].filter(Boolean).join('; '),
  flows: ({ inputs, apply }) => [{ to: 0, from: Array.from({ length: inputs }, (_, k) => k), rewrite: apply }],
  equations({ mode, apply }, _, inputs, [o]) {
    const offers = inputs.map((i) => i.irdy);
    o.irdy.driver = and(...offers);
    inputs.forEach((i, j) => {
      const ready = and(o.trdy, ...(mode === 'lazy' ? allBut(offers, j) : offers));
      i.trdy.driver = mode === 'relaxed' ? or(not(i.irdy), ready) : ready;
    });
    o.data.driver = rewritten(apply, inputs, o);
  },
});
