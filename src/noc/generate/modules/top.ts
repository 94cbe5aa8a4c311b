// The top module: an instance for each router and each endpoint, and the links between them.
import { moduleNamed } from '../../../edit/change';
import type { Module } from '../../../model/model';
import { freshName } from '../../../model/names';
import { ownArgs } from '../ownEndpoint';
import { addressArgs, RECEIVE, SEND } from './endpoint';
import { floorPlanOf, type Parts } from './floorPlan';
import type { Plan } from './plan';
import { PORT } from './router';
import { Sketch } from './sketch';

export function topModule({ topology, options, classes }: Plan, parts: Parts, name: string): Module {
  const { routers, terminals, links } = topology;
  const places = floorPlanOf(topology, parts);
  const ownEndpoint = parts.library.generator?.endpoint;

  const sketch = new Sketch();
  routers.forEach(({ name: own, args, rotate }, k) => {
    const properties = { module: parts.routers[k], args: { ...args, depth: 'depth' }, rotate: rotate || undefined };
    sketch.add(own, 'instance', places.routers[k], properties);
  });
  const taken = new Set<string>();
  const connect = (wanted: string, from: string, to: string, each?: string): void => {
    const fresh = freshName(wanted, taken);
    taken.add(fresh);
    sketch.connect(fresh, from, to, { for: each });
  };
  for (const { name: own, from, to } of links)
    connect(
      own,
      `${routers[from.router].name}.${PORT.out(from.port)}`,
      `${routers[to.router].name}.${PORT.in(to.port)}`,
    );

  terminals.forEach(({ name: own, router, local }, terminal) => {
    const { name: host, design, rotate } = routers[router];
    const at = places.endpoints[terminal];
    const args =
      ownEndpoint === undefined
        ? addressArgs(topology, terminal)
        : ownArgs(moduleNamed(parts.library, ownEndpoint), topology, terminal);
    sketch.add(own, 'instance', at, { module: parts.endpoints[terminal], args, rotate: rotate || undefined });
    const { each, index } = classes.copies;
    connect(`from_${own}`, `${own}.${SEND}${index}`, `${host}.${PORT.inject(design, local)}${index}`, each);
    connect(`to_${own}`, `${host}.${PORT.eject(design, local)}${index}`, `${own}.${RECEIVE}${index}`, each);
  });
  return sketch.module(name, '', { depth: options.depth });
}
