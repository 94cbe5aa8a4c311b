// Fat trees and crossbars, in which terminals hang on switches that have none of their own.
import { InputError } from '../../model/errors';
import type { Options } from './settings';
import { always, LOCAL, range, type Router, type RouterPort, type Rule, type Topology } from './topology';

const MAX_LEAVES = 1024;

/** A k-ary n-tree. On the way up, the digits of the destination spread the packets over the switches. */
export function fatTree({ arity, levels }: Pick<Options, 'arity' | 'levels'>): Topology {
  const terminals = arity ** levels;
  if (terminals > MAX_LEAVES)
    throw new InputError(`This tree has ${terminals} terminals, and the limit is ${MAX_LEAVES}.`);
  const perLevel = terminals / arity;
  const digit = (value: number, place: number): number => Math.floor(value / arity ** place) % arity;
  const withDigit = (value: number, place: number, to: number): number =>
    value + (to - digit(value, place)) * arity ** place;
  const switchAt = (level: number, index: number): number => terminals + level * perLevel + index;
  const leaves = range(terminals).map((n): Router => {
    const peer = { router: switchAt(0, Math.floor(n / arity)), port: `d${n % arity}` };
    return { name: `t${n}`, at: [n, 0], args: { n }, ports: [{ name: 'up', side: 'top', peer }], terminal: n };
  });
  const switches = range(levels).flatMap((level) =>
    range(perLevel).map((index): Router => {
      const down = range(arity).map((k): RouterPort => ({
        name: `d${k}`,
        side: 'bottom',
        peer:
          level === 0
            ? { router: index * arity + k, port: 'up' }
            : { router: switchAt(level - 1, withDigit(index, level - 1, k)), port: `u${digit(index, level - 1)}` },
      }));
      const up = range(level + 1 < levels ? arity : 0).map((k): RouterPort => ({
        name: `u${k}`,
        side: 'top',
        peer: { router: switchAt(level + 1, withDigit(index, level, k)), port: `d${digit(index, level)}` },
      }));
      return {
        name: `s${level}_${index}`,
        at: [index * arity + (arity - 1) / 2, -range(level + 1).reduce((y, below) => y + 1 + arity ** below / 6, 0)],
        args: { level, tree: Math.floor(index / arity ** level) },
        ports: [...down, ...up],
      };
    }),
  );
  const rules = (router: Router, from: string): Rule[] => {
    if (router.terminal !== undefined) return [always(from === LOCAL ? 'up' : LOCAL)];
    const { level, tree } = router.args;
    const step = arity ** level;
    const own = level === 0 ? 'dst' : `dst / ${step}`;
    return [
      ...range(arity).map((k): Rule => ({
        to: `d${k}`,
        when: levels === 1 ? `dst == ${k}` : `${own} == ${arity} * tree + ${k}`,
        fits: (d) => Math.floor(d / step) === arity * tree + k,
      })),
      ...range(arity).map((k): Rule => ({
        to: `u${k}`,
        when: `${own} % ${arity} == ${k}`,
        fits: (d) => digit(d, level) === k,
      })),
    ];
  };
  return { title: `Fat tree of ${terminals} terminals`, routers: [...leaves, ...switches], terminals, rules };
}

/** One switch, with half of the terminals above it and half below. */
export function crossbar({ nodes }: Options): Topology {
  const half = Math.ceil(nodes / 2);
  const isAbove = (n: number): boolean => n < half;
  const tree = fatTree({ arity: nodes, levels: 1 });
  const reach = 1 + half / 4;
  const routers = tree.routers.map(({ ports, terminal: n, ...router }): Router =>
    n === undefined
      ? {
          name: 'crossbar',
          args: {},
          at: [(half - 1) / 2, 0],
          ports: ports.map((port, k) => ({ ...port, side: isAbove(k) ? 'top' : 'bottom' })),
        }
      : {
          ...router,
          terminal: n,
          at: [n % half, isAbove(n) ? -reach : reach],
          ports: [{ ...ports[0], side: isAbove(n) ? 'bottom' : 'top' }],
        },
  );
  return {
    ...tree,
    title: `Crossbar of ${nodes} terminals`,
    routers,
    rules: (router, from) => tree.rules(router.terminal === undefined ? tree.routers[nodes] : router, from),
  };
}
