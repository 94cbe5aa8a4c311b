// Meshes and tori. East is x + 1, and north is y - 1.
import { InputError } from '../../../model/errors';
import { ADAPTIVE_ESCAPE, vcsOfAClass, type Options } from '../settings';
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

/** Towards the lower end of an axis, whose port is given, and towards the higher. */
function along({ kind }: Options, field: string, size: string, port: number): Case[] {
  const own = field.toUpperCase();
  const tests =
    kind === 'torus'
      ? [`(${field} - ${own}) % ${size} > ${size} / 2`, `${field} != ${own}`]
      : [`${field} < ${own}`, `${field} > ${own}`];
  return tests.map((when, k) => [when, port + k]);
}

function routesOf(options: Options): Pick<RouterDesign, 'route' | 'otherRoute'> {
  const xs = along(options, 'x', 'W', 1);
  const ys = along(options, 'y', 'H', 3);
  const ysIf = (condition: string): Case[] => ys.map(([when, port]) => [`${condition} && ${when}`, port]);
  const xyAfter = (first: readonly Case[]): string => firstPort([...new Set([...first, ...xs, ...ys])], 0);
  const xy = xyAfter([]);
  switch (options.routing) {
    case 'yx':
      return { route: xyAfter(ys) };
    case 'xy-yx':
      return { route: xyAfter(ysIf('order == 1')) };
    case 'west-first':
      return { route: xyAfter([xs[0], ...ysIf('order == 1')]) };
    case 'adaptive-west-first':
      return { route: xy, otherRoute: xyAfter([xs[0], ...ys]) };
    case 'adaptive-odd-even':
      // No packet turns from going east in an even column, nor to going west in an odd one.
      return {
        route: xyAfter(ysIf('x == X + 1 && X % 2 == 1')),
        otherRoute: xyAfter(ysIf('(x > X ? X % 2 == 1 || p != 1 : X % 2 == 0)')),
      };
    case ADAPTIVE_ESCAPE:
      return { route: xy, otherRoute: xyAfter(ys) };
    default:
      return { route: xy };
  }
}

/**
 * A packet may enter the escape channels anywhere, so on a torus its address alone must say which it takes: the lower
 * until it has wrapped round, and the upper if it need not.
 */
function escapeOf({ kind }: Options): RouterDesign['escape'] {
  if (kind !== 'torus') return { channels: 1 };
  return { channels: 2, pick: '(port == 1 ? x > X : port == 2 ? x < X : port == 3 ? y > Y : y < Y) ? 0 : 1' };
}

function designOf(options: Options): RouterDesign {
  const { kind, width, height, routing } = options;
  const design: RouterDesign = {
    name: 'router',
    params: { X: 0, Y: 0 },
    locals: 1,
    links: DIRECTIONS.map(({ name, side }) => ({ name, side })),
    ...routesOf(options),
    ...(routing === ADAPTIVE_ESCAPE && { escape: escapeOf(options) }),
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
  return ['table', 'up-down'].includes(routing) ? withTables(topology, `y * ${width} + x`, options) : topology;
}
