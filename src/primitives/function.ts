import { definePrimitive, IN_AND_OUT } from './definition';
import { rewrite } from './properties';
import { logicDelay, rewriteCaption, rewritten } from './rewriting';
import { PASS_THROUGH } from './traits';

export const func = definePrimitive({
  kind: 'function',
  title: 'Function',
  help: 'Rewrites each packet as it passes, in the same cycle.',
  properties: {
    apply: rewrite({ label: 'Rewrite', help: 'For example dst := src, drop payload.' }),
    logicDelay,
  },
  traits: { ...PASS_THROUGH, passesRequests: true },
  ports: () => IN_AND_OUT,
  caption: rewriteCaption,
  flows: ({ apply }) => [{ to: 0, from: [0], rewrite: apply }],
  equations({ apply }, _, [i], [o]) {
    o.irdy.driver = i.irdy;
    i.trdy.driver = o.trdy;
    o.data.driver = rewritten(apply, [i], o);
  },
});
