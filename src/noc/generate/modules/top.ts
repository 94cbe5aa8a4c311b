// The top module: an instance for each router and each endpoint, and the links between them.
import { figureOf, orient } from '../../../drawing/figure';
import { snapPoint } from '../../../drawing/plane';
import type { Model, ModelNode, Module, Point } from '../../../model/model';
import { freshName } from '../../../model/names';
import { addressArgs, RECEIVE, SEND } from './endpoint';
import type { Plan } from './plan';
import { PORT } from './router';
import { Sketch } from './sketch';

/** Room for a link's name, and for a row of wires that pass between two routers. */
const GAP = 100;
const AISLE = 80;

/** The name of the module of each router and of each terminal, and a model that has those modules. */
export interface Parts {
  readonly routers: readonly string[];
  readonly endpoints: readonly string[];
  readonly library: Model;
}

export function topModule({ topology, options, classes }: Plan, parts: Parts, name: string): Module {
  const { routers, terminals, links, hasLongLinks } = topology;
  const widthOf = (module: string): number => {
    const node: ModelNode = { name: routers[0].name, kind: 'instance', module };
    return figureOf(node, parts.library).body.width;
  };
  const widest = (modules: readonly string[]): number => Math.max(...[...new Set(modules)].map(widthOf));
  const routerSize = widest(terminals.map(({ router }) => parts.routers[router]));
  const endpointSize = widest(parts.endpoints);
  const most = Math.max(...routers.map(({ design }) => design.locals));
  const pitch = routerSize + Math.max(GAP, most * (endpointSize + 20)) + 40 + (hasLongLinks ? AISLE : 0);
  const centres = routers.map(({ at: [x, y] }) => snapPoint([x * pitch, y * pitch]));

  const sketch = new Sketch();
  routers.forEach(({ name: own, args, rotate }, k) => {
    const properties = { module: parts.routers[k], args: { ...args, depth: 'depth' }, rotate: rotate || undefined };
    sketch.add(own, 'instance', centres[k], properties);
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
    // Where a link leaves by the top too, the endpoint stands aside.
    const aside = design.links.some(({ side }) => side === 'top') ? (routerSize + endpointSize) / 2 + 20 : 0;
    const offset: Point = [aside + local * (endpointSize + 20), -(routerSize + endpointSize) / 2 - 40];
    const [dx, dy] = orient({ rotate }, offset);
    const at = snapPoint([centres[router][0] + dx, centres[router][1] + dy]);
    const args = addressArgs(topology, terminal);
    sketch.add(own, 'instance', at, { module: parts.endpoints[terminal], args, rotate: rotate || undefined });
    const { each, index } = classes.copies;
    connect(`from_${own}`, `${own}.${SEND}${index}`, `${host}.${PORT.inject(design, local)}${index}`, each);
    connect(`to_${own}`, `${host}.${PORT.eject(design, local)}${index}`, `${own}.${RECEIVE}${index}`, each);
  });
  return sketch.module(name, '', { depth: options.depth });
}
