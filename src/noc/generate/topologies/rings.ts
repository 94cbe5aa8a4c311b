// Rings, and the Spidergon and Octagon, which add a link to the opposite node.
import { InputError } from '../../../model/errors';
import type { Point } from '../../../model/model';
import { settingName, type Options } from '../settings';
import { firstPort, modulo, range, type Link, type Router, type RouterDesign, type Topology } from '../topology';

/** What the number of nodes must be a multiple of. */
const NODE_MULTIPLES: Partial<Record<Options['kind'], number>> = { octagon: 4, spidergon: 2 };
const LOCAL = 0;
const CLOCKWISE = 1;
const ANTICLOCKWISE = 2;
const ACROSS = 3;

/** Clockwise from the top, on the outline of a square, where right-angled wires suit a ring best. Each faces inwards. */
function aroundSquare(count: number): Pick<Router, 'at' | 'rotate'>[] {
  const across = Math.ceil(count / 4);
  const down = Math.floor((count - 2 * across + 1) / 2);
  const left = Math.max(0, count - 2 * across - down);
  const sides: Point[][] = [
    range(across).map((k) => [k + 1, 0]),
    range(down).map((k) => [across + 1, k + 1]),
    range(across).map((k) => [across - k, down + 1]),
    range(left).map((k) => [0, down - k]),
  ];
  return sides.flatMap((side, turns) => side.map((at) => ({ at, rotate: ([0, 90, 180, 270] as const)[turns] })));
}

function routeOf({ kind, routing }: Options): string {
  const arrived = ['dst == n', LOCAL] as const;
  const ahead = '(dst - n) % N';
  if (routing === 'clockwise') return firstPort([arrived], CLOCKWISE);
  if (kind === 'ring') return firstPort([arrived, [`${ahead} <= N / 2`, CLOCKWISE]], ANTICLOCKWISE);
  const quarter = '(N + 3) / 4';
  return firstPort(
    [arrived, [`${ahead} <= ${quarter}`, CLOCKWISE], [`${ahead} >= N - ${quarter}`, ANTICLOCKWISE]],
    ACROSS,
  );
}

export function ring(options: Options): Topology {
  const { kind, nodes } = options;
  const multiple = NODE_MULTIPLES[kind] ?? 1;
  if (nodes % multiple !== 0)
    throw new InputError(
      `The ${kind} needs a multiple of ${multiple} nodes, but ${settingName(options, 'nodes')} is ${nodes}.`,
    );
  const ports = [
    { name: 'cw', word: 'cw', side: 'right', step: 1, back: 'ccw' },
    { name: 'ccw', word: 'ccw', side: 'left', step: -1, back: 'cw' },
    { name: 'x', word: 'across', side: 'bottom', step: nodes / 2, back: 'x' },
  ] as const;
  const used = ports.slice(0, kind === 'ring' ? 2 : 3);
  const design: RouterDesign = {
    name: 'router',
    params: { n: 0, N: nodes },
    locals: 1,
    links: used.map(({ name, side }) => ({ name, side })),
    route: routeOf(options),
    straightTo: (port) => `(${port} == ${CLOCKWISE} ? ${ANTICLOCKWISE} : ${CLOCKWISE})`,
    crossesDateline: (port) => `${port} == ${CLOCKWISE} && n == N - 1 || ${port} == ${ANTICLOCKWISE} && n == 0`,
  };
  const places = aroundSquare(nodes);
  const links = range(nodes).flatMap((router) =>
    used.map(({ name, word, step, back }): Link => ({
      name: `${word}${router}`,
      from: { router, port: name },
      to: { router: modulo(router + step, nodes), port: back },
    })),
  );
  return {
    title: `${kind[0].toUpperCase()}${kind.slice(1)} of ${nodes} nodes`,
    routers: range(nodes).map((n) => ({ name: `router${n}`, ...places[n], design, args: { n } })),
    links,
    terminals: range(nodes).map((router) => ({ name: `r${router}`, router, local: 0 })),
  };
}
