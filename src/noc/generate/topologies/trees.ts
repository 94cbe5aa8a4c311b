// Fat trees and crossbars. A terminal reaches its switch through an interface, which is a router with one link, or
// directly.
import { InputError } from '../../../model/errors';
import type { Options } from '../settings';
import { range, type Link, type LinkEnd, type Router, type RouterDesign, type Topology } from '../topology';

const MAX_LEAVES = 1024;

const INTERFACE: RouterDesign = {
  name: 'interface',
  params: {},
  locals: 1,
  links: [{ name: 'up', side: 'bottom' }],
  route: 'p == 0 ? 1 : 0',
};

function bothWays(routers: readonly Router[], a: LinkEnd, b: LinkEnd): Link[] {
  const oneWay = (from: LinkEnd, to: LinkEnd): Link => ({
    name: `${routers[from.router].name}_to_${routers[to.router].name}`,
    from,
    to,
  });
  return [oneWay(a, b), oneWay(b, a)];
}

/** The interfaces are the first routers. */
function terminalsAt(count: number): Topology['terminals'] {
  return range(count).map((router) => ({ name: `t${router}`, router, local: 0 }));
}

/** A k-ary n-tree. On the way up, the digits of the destination spread the packets over the switches. */
function treeOfInterfaces({ arity, levels }: Options): Topology {
  const terminals = arity ** levels;
  if (terminals > MAX_LEAVES)
    throw new InputError(`This tree has ${terminals} terminals, and the limit is ${MAX_LEAVES}.`);
  const perLevel = terminals / arity;
  const digit = (value: number, place: number): number => Math.floor(value / arity ** place) % arity;
  const withDigit = (value: number, place: number, to: number): number =>
    value + (to - digit(value, place)) * arity ** place;
  const switchAt = (level: number, index: number): number => terminals + level * perLevel + index;

  const design: RouterDesign = {
    name: 'switch',
    params: { level: 0, tree: 0, K: arity },
    locals: 0,
    links: [
      ...range(arity).map((k) => ({ name: `d${k}`, side: 'bottom' as const })),
      ...range(levels > 1 ? arity : 0).map((k) => ({ name: `u${k}`, side: 'top' as const })),
    ],
    route: '(dst / K^(level + 1) == tree ? 0 : K) + dst / K^level % K',
  };
  const leaves = range(terminals).map((n): Router => ({
    name: `ni${n}`,
    at: [n, 0],
    rotate: 180,
    design: INTERFACE,
    args: {},
  }));
  const places = range(levels).flatMap((level) => range(perLevel).map((index) => ({ level, index })));
  const switches = places.map(({ level, index }): Router => {
    const height = range(level + 1).reduce((y, below) => y + 0.6 + arity ** below / 6, 0);
    const args = { level, tree: Math.floor(index / arity ** level) };
    return { name: `s${level}_${index}`, at: [index * arity + (arity - 1) / 2, -height], design, args };
  });
  const routers = [...leaves, ...switches];
  const links = places.flatMap(({ level, index }) =>
    range(arity).flatMap((k) => {
      const below =
        level === 0
          ? { router: index * arity + k, port: 'up' }
          : { router: switchAt(level - 1, withDigit(index, level - 1, k)), port: `u${digit(index, level - 1)}` };
      return bothWays(routers, below, { router: switchAt(level, index), port: `d${k}` });
    }),
  );
  return { title: `Fat tree of ${terminals} terminals`, routers, links, terminals: terminalsAt(terminals) };
}

/** Takes the interfaces out of a tree, and gives their terminals to the lowest switches. */
function withoutInterfaces({ title, routers, links, terminals }: Topology, arity: number): Topology {
  const count = terminals.length;
  const { design } = routers[count];
  // Turned over, it has its endpoints below it.
  const ups = design.links.slice(arity).map((port) => ({ ...port, side: 'bottom' as const }));
  const leaf: RouterDesign = { ...design, name: 'leaf', locals: arity, links: ups };
  const moved = (end: LinkEnd): LinkEnd => ({ ...end, router: end.router - count });
  return {
    title,
    routers: routers.slice(count).map((router): Router => {
      const at = [(router.at[0] - (arity - 1) / 2) / arity, router.at[1] / Math.sqrt(arity / 2)] as const;
      return router.args.level === 0 ? { ...router, at, rotate: 180, design: leaf } : { ...router, at };
    }),
    links: links
      .filter(({ from, to }) => Math.min(from.router, to.router) >= count)
      .map((link) => ({ ...link, from: moved(link.from), to: moved(link.to) })),
    terminals: terminals.map(({ name }, n) => ({ name, router: Math.floor(n / arity), local: n % arity })),
  };
}

export function fatTree(options: Options): Topology {
  const tree = treeOfInterfaces(options);
  return options.attach === 'direct' ? withoutInterfaces(tree, options.arity) : tree;
}

function bareCrossbar(nodes: number): Topology {
  const design: RouterDesign = { name: 'switch', params: {}, locals: nodes, links: [], route: 'dst' };
  return {
    title: `Crossbar of ${nodes} terminals`,
    routers: [{ name: 'crossbar', at: [0, 0], design, args: {} }],
    links: [],
    terminals: range(nodes).map((local) => ({ name: `t${local}`, router: 0, local })),
  };
}

/** One switch, with half of the interfaces above it and half below. */
export function crossbar({ nodes, attach }: Options): Topology {
  if (attach === 'direct') return bareCrossbar(nodes);
  const half = Math.ceil(nodes / 2);
  const isAbove = (n: number): boolean => n < half;
  const reach = 0.7 + half / 5;
  const design: RouterDesign = {
    name: 'switch',
    params: {},
    locals: 0,
    links: range(nodes).map((n) => ({ name: `d${n}`, side: isAbove(n) ? 'top' : 'bottom' })),
    route: 'dst',
  };
  const leaves = range(nodes).map((n): Router => ({
    name: `ni${n}`,
    at: [n % half, isAbove(n) ? -reach : reach],
    rotate: isAbove(n) ? 0 : 180,
    design: INTERFACE,
    args: {},
  }));
  const routers = [...leaves, { name: 'crossbar', at: [(half - 1) / 2, 0] as const, design, args: {} }];
  const links = range(nodes).flatMap((n) =>
    bothWays(routers, { router: n, port: 'up' }, { router: nodes, port: `d${n}` }),
  );
  return { title: `Crossbar of ${nodes} terminals`, routers, links, terminals: terminalsAt(nodes) };
}
