// Meshes and tori. East is x + 1, and north is y - 1.
import { InputError } from '../../../model/errors';
import { vcsOfAClass, type Options } from '../settings';
import { firstPort, modulo, range, type Link, type Router, type RouterDesign, type Topology } from '../topology';
import { withTables } from './table';

/** They are the ports 1 to 4. */
const DIRECTIONS = [
  { name: 'w', word: 'west', side: 'left', dx: -1, dy: 0, back: 'e' },
  { name: 'e', word: 'east', side: 'right', dx: 1, dy: 0, back: 'w' },
  { name: 'n', word: 'north', side: 'top', dx: 0, dy: -1, back: 's' },
  { name: 's', word: 'south', side: 'bottom', dx: 0, dy: 1, back: 'n' },
] as const;

type Case = readonly [when: string, port: number];

function routeOf({ kind, routing }: Options): string {
  /** Towards the lower end of an axis, whose port is given, and towards the higher. */
  const along = (field: string, size: string, port: number): Case[] => {
    const own = field.toUpperCase();
    const tests =
      kind === 'torus'
        ? [`(${field} - ${own}) % ${size} > ${size} / 2`, `${field} != ${own}`]
        : [`${field} < ${own}`, `${field} > ${own}`];
    return tests.map((when, k) => [when, port + k]);
  };
  const xs = along('x', 'W', 1);
  const ys = along('y', 'H', 3);
  const ysIfOrdered = ys.map(([when, port]): Case => [`order == 1 && ${when}`, port]);
  const first = { yx: ys, 'xy-yx': ysIfOrdered, 'west-first': [xs[0], ...ysIfOrdered] }[routing] ?? [];
  return firstPort([...new Set([...first, ...xs, ...ys])], 0);
}

function designOf(options: Options): RouterDesign {
  const { kind, width, height, routing } = options;
  const design: RouterDesign = {
    name: 'router',
    params: { X: 0, Y: 0 },
    locals: 1,
    links: DIRECTIONS.map(({ name, side }) => ({ name, side })),
    route: routeOf(options),
    straightTo: (port) => `(${port} % 2 == 1 ? ${port} + 1 : ${port} - 1)`,
  };
  if (routing === 'look-ahead') {
    const step = (port: string, lower: number): string =>
      `(${port} == ${lower} ? -1 : ${port} == ${lower + 1} ? 1 : 0)`;
    return { ...design, paramsBeyond: (port) => ({ X: `X + ${step(port, 1)}`, Y: `Y + ${step(port, 3)}` }) };
  }
  if (kind !== 'torus') return design;
  const edges = ['X == 0', 'X == W - 1', 'Y == 0', 'Y == H - 1'];
  return {
    ...design,
    params: { ...design.params, W: width, H: height },
    crossesDateline: (port) => edges.map((edge, k) => `${port} == ${k + 1} && ${edge}`).join(' || '),
  };
}

export function grid(options: Options): Topology {
  const { kind, width, height, routing } = options;
  if (width * height < 2) throw new InputError('A mesh needs at least two routers.');
  const design = designOf(options);
  const places = range(width * height).map((k) => ({ X: k % width, Y: Math.floor(k / width) }));
  const routers = places.map(({ X, Y }): Router => ({ name: `router${X}_${Y}`, at: [X, Y], design, args: { X, Y } }));
  const links = places.flatMap(({ X, Y }, router) =>
    DIRECTIONS.flatMap(({ name, word, dx, dy, back }): Link[] => {
      const x = modulo(X + dx, width);
      const y = modulo(Y + dy, height);
      const wraps = x !== X + dx || y !== Y + dy;
      if (wraps && kind !== 'torus') return [];
      return [{ name: `${word}${X}_${Y}`, from: { router, port: name }, to: { router: y * width + x, port: back } }];
    }),
  );
  const topology: Topology = {
    title: `${width}×${height} ${kind}`,
    routers,
    links,
    terminals: places.map(({ X, Y }, router) => ({ name: `r${X}_${Y}`, router, local: 0 })),
    grid: [width, height],
    ordered: routing === 'xy-yx' || routing === 'west-first',
    laneByOrder: routing === 'xy-yx' && vcsOfAClass(options) > 1,
    hasLongLinks: kind === 'torus',
  };
  return routing === 'table' ? withTables(topology, `y * ${width} + x`) : topology;
}
