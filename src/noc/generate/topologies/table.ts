// Routing by table, along shortest paths. Ties go to a router's first port.
import { InputError } from '../../../model/errors';
import { mustGet } from '../../../model/maps';
import { firstPort, type Router, type Topology } from '../topology';

const MAX_TABLE_ROUTERS = 256;

/** Gives each router a design of its own, whose route is its table. `address` is a packet's destination as a number. */
export function withTables(topology: Topology, address: string): Topology {
  const { routers, links, terminals } = topology;
  if (routers.length > MAX_TABLE_ROUTERS)
    throw new InputError(
      `Routing by table is for at most ${MAX_TABLE_ROUTERS} routers, and this has ${routers.length}.`,
    );
  const entering = routers.map((_, router) => links.filter(({ to }) => to.router === router));
  const distances = terminals.map(({ name, router: destination }) => {
    const hops = new Map([[destination, 0]]);
    for (const [router, count] of hops)
      for (const { from } of entering[router]) if (!hops.has(from.router)) hops.set(from.router, count + 1);
    const lost = terminals.find(({ router }) => !hops.has(router));
    if (lost) throw new InputError(`The graph is not connected: no path joins "${name}" and "${lost.name}".`);
    return hops;
  });

  const withTable = (own: Router, router: number): Router => {
    const { design } = own;
    const leaving = links.filter(({ from }) => from.router === router);
    const peers = design.links.map(({ name }) => leaving.find(({ from }) => from.port === name)?.to.router);
    const next = distances.map((hops) =>
      peers.findIndex((peer) => peer !== undefined && mustGet(hops, peer) < mustGet(hops, router)),
    );
    const cases = [...peers.keys()].flatMap((port) => {
      const served = [...next.keys()].filter((destination) => next[destination] === port);
      return served.length > 0 ? [[`${address} in {${served.join(', ')}}`, design.locals + port] as const] : [];
    });
    return { ...own, args: {}, design: { ...design, name: own.name, params: {}, route: firstPort(cases, 0) } };
  };
  return { ...topology, routers: routers.map(withTable) };
}
