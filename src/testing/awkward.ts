// A model whose every text would break out of some format that took it for code.
export const NASTY = '</script>*/"\'`<b>&amp;\\\n$(x)\u0001\uffff я';

const [src, q, snk] = ['src', 'q', 'snk'].map((name) => `${NASTY} ${name}`);

export const awkwardModel = {
  format: 'garland',
  version: 1,
  title: NASTY,
  description: `${NASTY}<img src=x onerror="document.title='broken'"></style>]]>`,
  top: NASTY,
  modules: [
    {
      name: NASTY,
      nodes: [
        { name: src, kind: 'source', emit: [{ [NASTY]: NASTY }], at: [0, 0] },
        { name: q, kind: 'queue', at: [200, 0] },
        { name: snk, kind: 'sink', at: [400, 0] },
      ],
      channels: [
        { name: `${NASTY} in`, from: `${src}.o`, to: `${q}.i` },
        { name: `${NASTY} out`, from: `${q}.o`, to: `${snk}.i` },
      ],
      notes: [{ text: NASTY, at: [0, 80] }],
      frames: [{ label: NASTY, at: [140, -60], size: [120, 110] }],
    },
  ],
  waves: [{ group: NASTY }, { channel: `${NASTY} in` }, { queue: q }],
};
