// Meshes and tori. East is x + 1, and north is y - 1.
import type { Side } from '../../drawing/plane';
import { InputError } from '../../model/errors';
import type { Options } from './settings';
import { tableRules } from './table';
import { always, LOCAL, modulo, range, type Router, type Rule, type Topology } from './topology';

const DIRECTIONS: readonly { name: string; side: Side; dx: number; dy: number; back: string }[] = [
  { name: 'w', side: 'left', dx: -1, dy: 0, back: 'e' },
  { name: 'e', side: 'right', dx: 1, dy: 0, back: 'w' },
  { name: 'n', side: 'top', dx: 0, dy: -1, back: 's' },
  { name: 's', side: 'bottom', dx: 0, dy: 1, back: 'n' },
];

/** The port that XY routing picks at the router so far from this one. */
function portAt(dx: number, dy: number): string {
  const shifted = (axis: string, step: number): string => (step === 0 ? axis : `${axis} ${step > 0 ? '+' : '-'} 1`);
  const x = shifted('X', dx);
  const y = shifted('Y', dy);
  return `port := x < ${x} ? 'w' : x > ${x} ? 'e' : y < ${y} ? 'n' : y > ${y} ? 's' : '${LOCAL}'`;
}

export function grid({ kind, width, height, routing, vcs }: Options): Topology {
  if (width * height < 2) throw new InputError('A mesh needs at least two routers.');
  const wraps = kind === 'torus';
  const looksAhead = routing === 'look-ahead';
  const routers = range(width * height).map((terminal): Router => {
    const X = terminal % width;
    const Y = Math.floor(terminal / width);
    const ports = DIRECTIONS.flatMap(({ name, side, dx, dy, back }) => {
      const x = modulo(X + dx, width);
      const y = modulo(Y + dy, height);
      const dateline = x !== X + dx || y !== Y + dy;
      const port = { name, side, peer: { router: y * width + x, port: back }, dateline, straight: back };
      return dateline && !wraps ? [] : [{ ...port, leave: looksAhead ? portAt(dx, dy) : undefined }];
    });
    return { name: `r${X}_${Y}`, at: [X, Y], args: { X, Y }, ports, terminal };
  });

  const dimension = (field: string, size: number, here: number, of: (d: number) => number, ports: string): Rule[] => {
    const own = field.toUpperCase();
    if (!wraps)
      return [
        { to: ports[0], when: `${field} < ${own}`, fits: (d) => of(d) < here },
        { to: ports[1], when: `${field} > ${own}`, fits: (d) => of(d) > here },
      ];
    const half = Math.floor(size / 2);
    const ahead = `(${field} - ${own}) % ${size}`;
    return [
      { to: ports[0], when: `${ahead} > ${half}`, fits: (d) => modulo(of(d) - here, size) > half },
      { to: ports[1], when: `${field} != ${own}`, fits: (d) => of(d) !== here },
    ];
  };
  const ifOrdered = ({ to, when, fits }: Rule): Rule => ({
    to,
    when: `order == 1 && ${when}`,
    fits: (d, order) => order === 1 && fits(d, order),
  });
  const rules = ({ args: { X, Y } }: Router): Rule[] => {
    const xs = dimension('x', width, X, (d) => d % width, 'we');
    const ys = dimension('y', height, Y, (d) => Math.floor(d / width), 'ns');
    const first = { yx: ys, 'xy-yx': ys.map(ifOrdered), 'west-first': [xs[0], ...ys.map(ifOrdered)] }[routing] ?? [];
    const all = [...new Set([...first, ...xs, ...ys]), always(LOCAL)];
    return looksAhead ? all.map((rule) => ({ ...rule, when: `port == '${rule.to}'` })) : all;
  };
  return {
    title: `${width}×${height} ${kind}`,
    routers,
    terminals: routers.length,
    grid: [width, height],
    ordered: routing === 'xy-yx' || routing === 'west-first',
    laneByOrder: routing === 'xy-yx' && vcs > 1,
    enter: looksAhead ? portAt(0, 0) : undefined,
    rules: routing === 'table' ? tableRules(routers, `y * ${width} + x`) : rules,
  };
}
