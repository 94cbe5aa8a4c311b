// Automatic layout of a module's nodes.
import type { ELK } from 'elkjs/lib/elk-api';
import { withoutMarks, withTwinsMarked } from '../elaborate/twins';
import { appendTo, mustGet } from '../model/maps';
import { parsePort, type Model, type Module, type Point } from '../model/model';
import { isDrawn } from '../primitives/drawn';
import { queue } from '../primitives/queue';
import { layOut, type LayoutBox } from './layout/layout';
import type { ShownModule } from './looks';
import { enclosing, minus, plus, shifted, snapPoint } from './plane';
import { boundsOf, labelRoom, placeNodes, portAt, wireCaption } from './sheet';
import { tappedModule } from './shown';

type Engine = Pick<ELK, 'layout'>;
const GAP_BELOW = 60;
/** A module's inputs go to the far left, and its outputs to the far right. */
const PINS: Partial<Record<string, LayoutBox['pin']>> = { input: 'first', output: 'last' };

/** What wires write beside each pin. */
function textsByPin({ channels }: ShownModule): Map<string, string[]> {
  const texts = new Map<string, string[]>();
  for (const channel of channels) {
    const [fromPick, toPick] = channel.look?.picks ?? [];
    // At a shared pin, the name stands beyond what the end picks.
    const isTapped = channel.look?.taps !== undefined;
    const atStart = isTapped ? [`${fromPick ?? ''} ${wireCaption(channel)}`] : [wireCaption(channel), fromPick];
    const atEnd = isTapped ? `${toPick ?? ''} ${wireCaption(channel)}` : toPick;
    for (const text of atStart) if (text) appendTo(texts, channel.from, text);
    if (atEnd) appendTo(texts, channel.to, atEnd);
  }
  return texts;
}

/** New places for the named nodes: where they were as a whole, or below the rest if they had no place. */
export async function arrange(
  model: Model,
  drawn: Module,
  names: ReadonlySet<string>,
  elk: Engine,
): Promise<Map<string, Point>> {
  const module = tappedModule(model, drawn);
  const nodes = placeNodes(model, module);
  const chosen = [...nodes.values()].filter(({ node }) => names.has(node.name));
  const texts = textsByPin(module);
  const boxes = chosen.map(({ node, figure }): LayoutBox => {
    const pin = PINS[node.kind];
    const labels = [...figure.ports].flatMap(([port, terminal]) => {
      const tap = figure.tapBars?.get(port)?.taps[0];
      return (texts.get(`${node.name}.${port}`) ?? []).map((text) => labelRoom(text, tap ?? terminal));
    });
    return { id: node.name, bounds: enclosing([figure.bounds, ...labels]), ports: figure.ports, pin };
  });
  const links = module.channels.flatMap((channel) => {
    // What comes back along a bundle says nothing about the order from left to right.
    if (portAt(nodes, channel.from)?.isInput || portAt(nodes, channel.to)?.isInput === false) return [];
    const from = parsePort(channel.from);
    const sender = nodes.get(from.node)?.node;
    return [{ from, to: parsePort(channel.to), buffered: sender !== undefined && isDrawn(sender, queue) }];
  });
  const centres = await layOut(boxes, links, elk);

  const hadPlaces = chosen.some(({ node }) => node.at);
  const reference = hadPlaces ? chosen : [...nodes.values()];
  const old = enclosing(reference.filter(({ node }) => node.at).map(boundsOf));
  const corner: Point = [old.x, hadPlaces || old.height === 0 ? old.y : old.y + old.height + GAP_BELOW];
  const fresh = enclosing(boxes.map(({ id, bounds }) => shifted(bounds, mustGet(centres, id))));
  const offset = snapPoint(minus(corner, [fresh.x, fresh.y]));
  return new Map([...centres].map(([name, centre]) => [name, plus(centre, offset)]));
}

/** Gives each node that has no place one. */
export async function placeMissing(plain: Model, elk: Engine): Promise<Model> {
  const model = withTwinsMarked(plain);
  const modules: Module[] = [];
  for (const module of model.modules) {
    const missing = new Set(module.nodes.filter(({ at }) => !at).map(({ name }) => name));
    if (missing.size === 0) {
      modules.push(module);
      continue;
    }
    const places = await arrange(model, module, missing, elk);
    const nodes = module.nodes.map((node) => (node.at ? node : { ...node, at: places.get(node.name) }));
    modules.push({ ...module, nodes });
  }
  return withoutMarks({ ...model, modules });
}
