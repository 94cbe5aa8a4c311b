// A user's own graph, from a list of edges or from BookSim's `anynet` text.
import { InputError } from '../../../model/errors';
import type { Point } from '../../../model/model';
import { freshName, plural } from '../../../model/names';
import { readEdges } from '../input/edges';
import type { Arc, Graph } from '../input/graph';
import type { Options } from '../settings';
import { range, sideTowards, type Link, type LinkPort, type Router, type Terminal, type Topology } from '../topology';
import { placesOf } from './places';
import { checkTableSize, withTables } from './table';
import { byRouter } from './tables/paths';

/** One port of a router. It has a link to the peer, one from it, or both. */
interface Socket {
  readonly name: string;
  readonly peer: number;
  readonly out?: Arc;
  readonly in?: Arc;
}

/** They are in the order of their peers' numbers, and named after their own. */
function socketsOf(locals: number, leaving: readonly Arc[], entering: readonly Arc[]): Socket[] {
  const peers = new Set([...leaving.map(({ to }) => to), ...entering.map(({ from }) => from)]);
  return [...peers]
    .sort((a, b) => a - b)
    .flatMap((peer) => {
      const outs = leaving.filter(({ to }) => to === peer);
      const ins = entering.filter(({ from }) => from === peer);
      return range(Math.max(outs.length, ins.length)).map((k) => ({ peer, out: outs.at(k), in: ins.at(k) }));
    })
    .map((socket, k) => ({ ...socket, name: `p${locals + k}` }));
}

/** A link's cycles are a parameter of the router at its end, so that they can be changed there. */
function timingOf(cycles: readonly number[]): Pick<Router, 'args'> & Pick<Router['design'], 'params' | 'cycles'> {
  const slow = [...cycles.keys()].filter((port) => cycles[port] > 1);
  const nameOf = (port: number): string => `p${port}_cycles`;
  return {
    params: Object.fromEntries(slow.map((port) => [nameOf(port), 1])),
    args: Object.fromEntries(slow.map((port) => [nameOf(port), cycles[port]])),
    cycles: slow.map((port) => [port, nameOf(port)]),
  };
}

/** The ports of a side are drawn in the order in which their peers lie, so that their links need not cross. */
function portsOf([x, y]: Point, sockets: readonly Socket[], places: readonly Point[]): LinkPort[] {
  const ports = sockets.map(({ name, peer }) => {
    const side = sideTowards([x, y], places[peer]);
    const [dx, dy] = [places[peer][0] - x, places[peer][1] - y];
    return { name, side, slope: side === 'left' || side === 'right' ? dy / Math.abs(dx) : dx / Math.abs(dy) };
  });
  const drawn = ports.toSorted((a, b) => a.slope - b.slope);
  return ports.map((port) => ({ name: port.name, side: port.side, place: drawn.indexOf(port) }));
}

function routerOf(
  name: string,
  at: Point,
  locals: readonly number[],
  sockets: readonly Socket[],
  places: Point[],
): Router {
  const links = portsOf(at, sockets, places);
  const { args, ...timing } = timingOf([...locals, ...sockets.map((socket) => socket.in?.cycles ?? 1)]);
  // A switch needs two ports, also in a dead end.
  for (let port = locals.length + links.length; port < 2; port++) links.push({ name: `p${port}`, side: 'top' });
  const design = { name, locals: locals.length, links, route: '', ...timing };
  const sides = new Set(links.map(({ side }) => side));
  if (sides.size !== 1 || locals.length === 0) return { name, at, design, args };
  // A leaf turns its endpoints away from its links. That also lets leaves share a module.
  const rotate = ({ bottom: 0, left: 90, top: 180, right: 270 } as const)[links[0].side];
  const turned = links.map(({ name: port, place = 0 }): LinkPort => {
    return { name: port, side: 'bottom', place: rotate < 180 ? place : links.length - 1 - place };
  });
  return { name, at, rotate, design: { ...design, links: turned }, args };
}

function linksOf({ routers }: Graph, sockets: readonly Socket[][]): Link[] {
  const entries = new Map(sockets.flat().map((socket) => [socket.in, socket.name]));
  return sockets.flat().flatMap(({ name, out }): Link[] => {
    if (!out) return [];
    const { from, to, cycles } = out;
    return [
      {
        name: `${routers[from].label}_to_${routers[to].label}${cycles > 1 ? `_${cycles}_cycles` : ''}`,
        from: { router: from, port: name },
        to: { router: to, port: entries.get(out) ?? '' },
        cycles,
      },
    ];
  });
}

function titleOf({ routers, terminals }: Graph): string {
  const hasOneEach = terminals.length === routers.length && terminals.every(({ router }, k) => router === k);
  if (hasOneEach) return `Graph of ${plural(routers.length, 'node')}`;
  return `Graph of ${plural(routers.length, 'router')} and ${plural(terminals.length, 'terminal')}`;
}

export function graph(options: Options, edges = ''): Topology {
  const read = readEdges(edges);
  const { arcs, notes } = read;
  const count = read.routers.length;
  checkTableSize(count);
  if (read.terminals.length < 2)
    throw new InputError(`A network needs at least two terminals, and this graph has ${read.terminals.length}.`);
  const hosted = byRouter(count, read.terminals, ({ router }) => router);
  const leaving = byRouter(count, arcs, ({ from }) => from);
  const entering = byRouter(count, arcs, ({ to }) => to);
  const sockets = range(count).map((k) => socketsOf(hosted[k].length, leaving[k], entering[k]));
  const places = placesOf(count, arcs);

  const taken = new Set(read.terminals.map(({ name }) => name));
  const routers = read.routers.map(({ name: wanted }, k) => {
    const name = freshName(wanted, taken);
    taken.add(name);
    const locals = hosted[k].map(({ cycles }) => cycles);
    return routerOf(name, places[k], locals, sockets[k], places);
  });
  const terminals = read.terminals.map((own): Terminal => ({ ...own, local: hosted[own.router].indexOf(own) }));
  const hasLongLinks = arcs.some(
    ({ from, to }) => Math.hypot(...[0, 1].map((k) => places[from][k] - places[to][k])) > 1,
  );
  const topology = { title: titleOf(read), routers, links: linksOf(read, sockets), terminals, hasLongLinks, notes };
  return withTables(topology, 'dst', options);
}
