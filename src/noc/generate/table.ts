// Routing by table, along shortest paths. Ties go to a router's first port.
import { InputError } from '../../model/errors';
import { mustGet } from '../../model/maps';
import { always, LOCAL, type Router, type Rule, type Topology } from './topology';

const MAX_TABLE_ROUTERS = 256;

/** Every router is a terminal. `address` is the expression for a packet's destination as a number. */
export function tableRules(routers: readonly Router[], address: string): Topology['rules'] {
  if (routers.length > MAX_TABLE_ROUTERS)
    throw new InputError(
      `Routing by table is for at most ${MAX_TABLE_ROUTERS} routers, and this has ${routers.length}.`,
    );
  const distances = routers.map(({ name }, destination) => {
    const hops = new Map([[destination, 0]]);
    for (const [router, count] of hops)
      for (const { peer } of routers[router].ports) if (!hops.has(peer.router)) hops.set(peer.router, count + 1);
    const lost = routers.find((_, router) => !hops.has(router));
    if (lost) throw new InputError(`The graph is not connected: no path joins "${name}" and "${lost.name}".`);
    return hops;
  });
  return ({ name, ports, terminal }) => {
    if (terminal === undefined) throw new Error(`Internal error: router ${name} is no terminal.`);
    const next = distances.map((hops) =>
      ports.find(({ peer }) => mustGet(hops, peer.router) < mustGet(hops, terminal)),
    );
    const rules = ports.map((port): Rule => {
      const served = [...next.keys()].filter((destination) => next[destination] === port);
      return { to: port.name, when: `${address} in {${served.join(', ')}}`, fits: (d) => next[d] === port };
    });
    return [...rules, always(LOCAL)];
  };
}
