// Rings, and the Spidergon and Octagon, which add a link to the opposite node.
import { InputError } from '../../model/errors';
import type { Point } from '../../model/model';
import { settingName, type Options } from './settings';
import {
  always,
  aroundSquare,
  arrived,
  modulo,
  range,
  sideTowards,
  type Router,
  type RouterPort,
  type Rule,
  type Topology,
} from './topology';

/** What the number of nodes must be a multiple of. */
const NODE_MULTIPLES: Partial<Record<Options['kind'], number>> = { octagon: 4, spidergon: 2 };

/** Clockwise along a node's own side of the square, even where its neighbour is round the corner. */
function headingAt([x, y]: Point, right: number, bottom: number): Point {
  if (y === 0) return [1, 0];
  if (x === right) return [0, 1];
  return y === bottom ? [-1, 0] : [0, -1];
}

export function ring(options: Options): Topology {
  const { kind, nodes, routing } = options;
  const multiple = NODE_MULTIPLES[kind] ?? 1;
  if (nodes % multiple !== 0)
    throw new InputError(
      `The ${kind} needs a multiple of ${multiple} nodes, but ${settingName(options, 'nodes')} is ${nodes}.`,
    );
  const places = aroundSquare(nodes);
  const [right, bottom] = [0, 1].map((axis) => Math.max(...places.map((at) => at[axis])));
  const routers = range(nodes).map((n): Router => {
    const onward = headingAt(places[n], right, bottom);
    const port = (name: string, step: number, back: string, heading: Point): RouterPort => ({
      name,
      side: sideTowards([0, 0], heading),
      peer: { router: modulo(n + step, nodes), port: back },
      ...(name !== 'x' && { straight: back, dateline: modulo(n + step, nodes) !== n + step }),
    });
    const ports = [port('cw', 1, 'ccw', onward), port('ccw', -1, 'cw', [-onward[0], -onward[1]])];
    if (kind !== 'ring') ports.push(port('x', nodes / 2, 'x', [-onward[1], onward[0]]));
    return { name: `r${n}`, at: places[n], args: { n }, ports, terminal: n };
  });

  const rules = (router: Router): Rule[] => {
    const within = (to: string, least: number, most: number): Rule => ({
      to,
      when: `(dst - n) % ${nodes} in [${least}..${most}]`,
      fits: (d) => {
        const ahead = modulo(d - router.args.n, nodes);
        return ahead >= least && ahead <= most;
      },
    });
    if (routing === 'clockwise') return [arrived(router), always('cw')];
    if (kind === 'ring') return [arrived(router), within('cw', 1, Math.floor(nodes / 2)), always('ccw')];
    const quarter = Math.ceil(nodes / 4);
    return [arrived(router), within('cw', 1, quarter), within('ccw', nodes - quarter, nodes - 1), always('x')];
  };
  return { title: `${kind[0].toUpperCase()}${kind.slice(1)} of ${nodes} nodes`, routers, terminals: nodes, rules };
}
