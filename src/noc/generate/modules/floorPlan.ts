// Where the routers and the endpoints stand on the top sheet.
import { figureOf, orient, type Figure } from '../../../drawing/figure';
import { snapPoint } from '../../../drawing/plane';
import { appendTo } from '../../../model/maps';
import type { Model, Point } from '../../../model/model';
import type { Router, Topology } from '../topology';
import { PORT } from './router';

/** Room for a link's name, and for a row of wires that pass between two routers. */
const GAP = 100;
const AISLE = 80;
/** From a router to its endpoint, and from that to whatever else is near. */
const LEAD = 30;
const MARGIN = 20;
/** Between the levels of a tree, where wires cross. */
const LEVEL_GAP = 240;

/** The name of the module of each router and of each terminal, and a model that has those modules. */
export interface Parts {
  readonly routers: readonly string[];
  readonly endpoints: readonly string[];
  readonly library: Model;
}

export interface FloorPlan {
  readonly routers: readonly Point[];
  readonly endpoints: readonly Point[];
}

const most = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** The middle of each endpoint of an unturned router: in a row above its local ports, and clear of links that leave there. */
function seatsAt({ design }: Router, { ports, body }: Figure, size: Point): Point[] {
  const [width, height] = size;
  const xOf = (port: string): number => ports.get(port)?.at[0] ?? 0;
  const middle = (xOf(PORT.inject(design, 0)) + xOf(PORT.eject(design, design.locals - 1))) / 2;
  const upwards = design.links
    .filter(({ side }) => side === 'top')
    .flatMap(({ name }) => [PORT.in(name), PORT.out(name)]);
  const pitch = width + MARGIN;
  const first = Math.max(middle - (pitch * (design.locals - 1)) / 2, most(upwards.map(xOf)) + MARGIN + width / 2);
  const lead = LEAD + 2 * MARGIN * (design.locals - 1);
  return Array.from({ length: design.locals }, (_, local) => [first + local * pitch, body.y - lead - height / 2]);
}

export function floorPlanOf({ routers, terminals, hasLongLinks }: Topology, parts: Parts): FloorPlan {
  const figureFor = (name: string, module: string): Figure =>
    figureOf({ name, kind: 'instance', module }, parts.library);
  const sizes = new Map<number, Point[]>();
  terminals.forEach(({ name, router }, k) => {
    const { width, height } = figureFor(name, parts.endpoints[k]).bounds;
    appendTo(sizes, router, [width, height]);
  });

  const seats = new Map<number, Point[]>();
  let routerSize = 0;
  // How far endpoints reach beyond their router.
  let above = 0;
  let aside = 0;
  for (const [router, own] of sizes) {
    const figure = figureFor(routers[router].name, parts.routers[router]);
    const size: Point = [most(own.map(([width]) => width)), most(own.map(([, height]) => height))];
    const row = seatsAt(routers[router], figure, size);
    seats.set(router, row);
    routerSize = Math.max(routerSize, figure.body.width);
    above = Math.max(above, figure.body.y - row[0][1] + size[1] / 2);
    aside = Math.max(aside, row[row.length - 1][0] + size[0] / 2 + figure.body.x);
  }

  const sides = new Set(routers.flatMap(({ design }) => design.links.map(({ side }) => side)));
  const isTree = !hasLongLinks && !sides.has('left') && !sides.has('right');
  const faceOutwards = routers.some(({ rotate }) => rotate === 90);
  // In a tree, the switches have rows of their own.
  const hubs = [...routers.keys()].filter((router) => !isTree && !sizes.has(router));
  const hubSizes = hubs.map((router) => figureFor(routers[router].name, parts.routers[router]).body.width);
  const room = most([routerSize, ...hubSizes]) + (hasLongLinks ? AISLE : 0);
  const across = room + Math.max(isTree ? 2 * MARGIN : GAP, 2 * aside + MARGIN);
  const down = faceOutwards ? across : room + (isTree ? LEVEL_GAP : above + 2 * MARGIN);
  const centres = routers.map(({ at: [x, y] }) => snapPoint([x * across, y * down]));
  const endpoints = terminals.map(({ router, local }) => {
    const [dx, dy] = orient(routers[router], seats.get(router)?.[local] ?? [0, 0]);
    return snapPoint([centres[router][0] + dx, centres[router][1] + dy]);
  });
  return { routers: centres, endpoints };
}
