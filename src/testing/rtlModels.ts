// Version 2 models for the tests of the RTL.
import { dice } from './dice';
import { expressions } from './randomExpressions';

export function version2(modules, declarations = {}) {
  return { format: 'garland', version: 2, top: modules[0].name, modules, ...declarations };
}

/** A link is `FROM > TO`, with its `for` and its `if` after semicolons. */
export function drawnModule(name, nodes, links, params?) {
  const channels = links.map((link, k) => {
    const [ends, range, condition] = link.split('; ');
    const [from, to] = ends.split(' > ');
    return { name: `c${k}`, from, to, ...(range && { for: range }), ...(condition && { if: condition }) };
  });
  return { name, params, nodes: Object.entries(nodes).map(([name, node]) => ({ name, ...node })), channels };
}

/**
 * Any version 1 model, with its top module made an array of `COPIES` copies from index `first`. Some of its channels
 * lead to the next copy, so that the copies form a ring.
 */
export function repeated(model, seed, { first = 0, twist = 0.3 } = {}) {
  const d = dice(seed);
  const range = `copy in [${first}..${first} + COPIES - 1]`;
  const at = (end, index) => end.replace('.', `[${index}].`);
  const next = `(copy - (${first}) + 1) % COPIES + (${first})`;
  const repeat = ({ nodes, channels, ...rest }) => ({
    ...rest,
    nodes: nodes.map((node) => ({ ...node, for: range })),
    channels: channels.map(({ from, to, ...channel }) => ({
      ...channel,
      for: range,
      from: at(from, 'copy'),
      to: at(to, d.chance(twist) ? next : 'copy'),
    })),
  });
  const modules = model.modules.map((module) => (module.name === model.top ? repeat(module) : module));
  return { ...model, version: 2, constants: { COPIES: 2 + (seed % 2) }, modules };
}

/** Rows of a typed module whose random formulas read a field, a constant, a parameter and an index. */
export function randomFormulas(seed) {
  const d = dice(seed);
  const { integer, condition } = expressions(d, ['v', 'N', 'P', 'k'], ['c'], undefined, seed % 3 === 0);
  const K = 'k in [-1..1]';
  const lane = drawnModule(
    'lane',
    {
      i: { kind: 'input', type: 'item', for: K },
      o: { kind: 'output', type: 'item', for: K },
      route: { kind: 'switch', for: K, when: [condition(3).text] },
      f: { kind: 'function', for: K, apply: `v := ${integer(3).text} % 16, c := P > k ? 'red' : c` },
      meet: { kind: 'merge', for: K },
    },
    [
      'i[k].o > route[k].i',
      'route[k].o0 > f[k].i',
      'f[k].o > meet[k].i0',
      'route[k].o1 > meet[k].i1',
      'meet[k].o > o[k].i',
    ].map((link) => `${link}; ${K}`),
    { P: 0 },
  );
  const all = `r in [0..N-1], ${K}`;
  const top = drawnModule(
    'top',
    {
      src: { kind: 'source', for: all, emit: "v < 8 + 4 * r && c in {'red', 'green'}" },
      row: { kind: 'instance', module: 'lane', for: 'r in [0..N-1]', args: { P: '2 * r - 1' } },
      snk: { kind: 'sink', for: all },
    },
    [`src[r][k].o > row[r].i[k]; ${all}`, `row[r].o[k] > snk[r][k].i; ${all}`],
  );
  const item = { v: { bits: 4 }, c: { labels: ['green', 'red', 'blue'] } };
  return version2([top, lane], { constants: { N: 3 }, types: { item } });
}

/** A mesh of one wormhole router, whose ports are arrays of optional bundles. */
export function wormholeMesh() {
  const PC = 'p in [0..4], c in [0..LANES-1]';
  const router = drawnModule(
    'router',
    {
      rx: { kind: 'input', for: 'p in [0..4]', bundle: 'link', optional: true },
      tx: { kind: 'output', for: 'p in [0..4]', bundle: 'link', optional: true },
      q: { kind: 'queue', for: PC, size: 'DEPTH' },
      route: {
        kind: 'switch',
        for: PC,
        by: 'x > X ? 1 : x < X ? 2 : y > Y ? 3 : y < Y ? 4 : 0',
        outputs: 5,
        follow: "part != 'head'",
      },
      grant: { kind: 'merge', for: PC, inputs: 5, hold: "part != 'tail'" },
    },
    [
      `rx[p].o:lane[c] > q[p][c].i; ${PC}`,
      `q[p][c].o > route[p][c].i; ${PC}`,
      `route[p][c].o[o] > grant[o][c].i[p]; ${PC}, o in [0..4]`,
      `grant[p][c].o > tx[p].i:lane[c]; ${PC}`,
    ],
    { X: 0, Y: 0 },
  );
  const AB = 'a in [0..W-1], b in [0..H-1]';
  const ABC = `${AB}, c in [0..LANES-1]`;
  const worms = [0, 1, 2].flatMap((n) => ['head', 'tail'].map((part) => ({ n, part })));
  const mesh = drawnModule(
    'mesh',
    {
      src: { kind: 'source', for: ABC, mode: 'pattern', pattern: '110', emit: worms },
      aim: { kind: 'function', for: ABC, apply: 'x := (a + n + c) % W, y := (b + 2 * n) % H, drop n' },
      r: { kind: 'instance', module: 'router', for: AB, args: { X: 'a', Y: 'b' } },
      snk: { kind: 'sink', for: ABC },
    },
    [
      `src[a][b][c].o > aim[a][b][c].i; ${ABC}`,
      `aim[a][b][c].o > r[a][b].rx[0]:lane[c]; ${ABC}`,
      `r[a][b].tx[0]:lane[c] > snk[a][b][c].i; ${ABC}`,
      `r[a][b].tx[1] > r[a+1][b].rx[2]; ${AB}; a < W-1`,
      `r[a][b].tx[2] > r[a-1][b].rx[1]; ${AB}; a > 0`,
      `r[a][b].tx[3] > r[a][b+1].rx[4]; ${AB}; b < H-1`,
      `r[a][b].tx[4] > r[a][b-1].rx[3]; ${AB}; b > 0`,
    ],
  );
  return version2([mesh, router], {
    constants: { W: 3, H: 3, LANES: 2, DEPTH: 2 },
    types: { flit: { x: { max: 'W-1' }, y: { max: 'H-1' }, part: { labels: ['tail', 'head'] } } },
    bundles: { link: [{ name: 'lane', for: 'c in [0..LANES-1]', type: 'flit' }] },
  });
}
