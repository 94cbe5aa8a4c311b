// Edits that an analysis proposes. They go by path, and each changes one instance, or one copy, alone.
import { propertiesIn } from '../elaborate/writtenPaths';
import { figureOf, positionOf } from '../drawing/figure';
import { grown, minus, overlap, plus, shifted, type Rect } from '../drawing/plane';
import { drawnSize } from '../drawing/size';
import { Expander } from '../elaborate/expand';
import type { ExpandedModule } from '../elaborate/expansion';
import { defaultConstants } from '../elaborate/scope';
import { argumentsOf, findNode, parsePort, type Model, type ModelNode, type Point } from '../model/model';
import { freshName, suggestion } from '../model/names';
import { facing, OUTWARD } from './attach';
import { EditError, moduleNamed, namesOf, nodeNamed, patch, withModule } from './change';
import { dissolve, splice } from './channels';
import { inserted } from './copySurgery';
import { namesReadIn } from './formulas';
import { addModule } from './modules';
import { withNode } from './nodes';
import { setArgument } from './parameters';
import { isAsDrawn, reworkCopies } from './reworkCopies';
import { increased, PITCH, type Rework } from './reworkKinds';
import { pushApart } from './room';
import { onClockOf } from './wireClock';

export type { Rework };

export function applyReworks(model: Model, reworks: readonly Rework[]): Model {
  return model.version === 1 ? reworks.reduce(applyRework, model) : reworkCopies(model, reworks, applyRework);
}

function applyRework(model: Model, rework: Rework): Model {
  if ('grow' in rework) return grow(model, rework.grow, rework.by);
  if ('change' in rework) {
    const own = isolate(model, rework.change);
    return withNode(own.model, own.module, own.name, () => rework.to);
  }
  if ('remove' in rework) {
    const own = isolate(model, rework.remove);
    return dissolve(own.model, own.module, own.name);
  }
  const own = isolate(model, rework.into);
  return insertNodes(own.model, own.module, own.name, rework.nodes);
}

/** Gives each instance along a path a module that no other uses, and says where the path ends. */
function isolate(model: Model, path: string): { model: Model; module: string; name: string } {
  const parts = path.split('.');
  let module = model.top;
  for (const part of parts.slice(0, -1)) {
    const inner = nodeNamed(moduleNamed(model, module), part).module as string;
    const uses = model.modules.flatMap(({ nodes }) => nodes.filter((node) => node.module === inner));
    const copy = uses.length > 1 ? addModule(model, moduleNamed(model, inner)) : { model, name: inner };
    model = withNode(copy.model, module, part, () => ({ module: copy.name }));
    module = copy.name;
  }
  return { model, module, name: parts[parts.length - 1] };
}

/** A size that is a parameter of its own is raised in the instance's argument, so that the module stays shared. */
function grow(model: Model, path: string, by: number): Model {
  const parts = path.split('.');
  const instances = parts.slice(0, -1);
  let module = moduleNamed(model, model.top);
  for (const part of instances) module = moduleNamed(model, nodeNamed(module, part).module as string);
  const queue = nodeNamed(module, parts[parts.length - 1]);
  const size = drawnSize(queue);
  const rest = [
    ...module.nodes.map((node) => (node === queue ? patch(node, { size: undefined }) : node)),
    ...module.channels,
    ...propertiesIn(module),
  ];
  const { params = {} } = module;
  const param = String(size);
  if (instances.length > 0 && Object.hasOwn(params, param) && !namesReadIn(model, module, rest).has(param)) {
    const outer = isolate(model, instances.join('.'));
    const instance = nodeNamed(moduleNamed(outer.model, outer.module), outer.name);
    const old = argumentsOf(instance)?.[param] ?? params[param];
    return setArgument(outer.model, outer.module, outer.name, param, increased(old, by));
  }
  const own = isolate(model, path);
  return withNode(own.model, own.module, own.name, () => ({ size: increased(size, by) }));
}

/** Puts nodes in a row at the start of a channel, and pushes the drawing apart if they need room. */
export function insertNodes(model: Model, module: string, channel: string, nodes: readonly ModelNode[]): Model {
  const host = moduleNamed(model, module);
  const wire = host.channels.find(({ name }) => name === channel);
  if (!wire) throw new EditError(`There is no channel "${channel}".${suggestion(channel, namesOf(host.channels))}`);
  const expanded = new Expander(model, defaultConstants(model)).expand(host);
  if (!isAsDrawn(expanded)) return insertInAllCopies(model, expanded, channel, nodes);
  const start = parsePort(wire.from);
  const sender = findNode(host, start.node);
  const port = sender && figureOf(sender, model).ports.get(start.port);
  if (!sender || !port)
    throw new EditError(`The channel "${channel}" starts at "${wire.from}", and there is no such port.`);
  const origin = plus(positionOf(sender), port.at);
  const heading = OUTWARD[port.side];
  const along = (distance: number): Point => [heading[0] * distance, heading[1] * distance];
  const taken = namesOf(host.nodes);
  const placed = onClockOf(model, host, wire, nodes).map((node, k) => {
    const name = freshName(node.name, taken);
    taken.add(name);
    return sender.at ? { ...facing(node, heading), name, at: plus(origin, along(PITCH * k + 70)) } : { ...node, name };
  });
  const boxOf = (node: ModelNode): Rect => grown(shifted(figureOf(node, model).body, positionOf(node)), 10);
  const crowded = sender.at && placed.some((node) => host.nodes.some((other) => overlap(boxOf(node), boxOf(other))));
  const push = (point: Point): Point => {
    const [x, y] = minus(point, origin);
    return x * heading[0] + y * heading[1] > 0 ? plus(point, along(PITCH * nodes.length)) : point;
  };
  const roomy = crowded ? pushApart(host, push) : host;
  let result = withModule(model, module, () => ({ ...roomy, nodes: [...roomy.nodes, ...placed] }));
  for (const { name } of placed.toReversed()) result = splice(result, module, name, channel);
  return result;
}

function insertInAllCopies(model: Model, expanded: ExpandedModule, name: string, nodes: readonly ModelNode[]): Model {
  if ([...expanded.channelSources.values()].some(({ drawn, member }) => member && drawn.name === name))
    throw new EditError(
      `"${name}" carries a whole bundle. Choose the wire of one member, inside the module at its end.`,
    );
  return withModule(model, expanded.drawn.name, (host) => {
    const positions = [...host.channels.keys()].filter((k) => host.channels[k].name === name);
    // From the last, as each adds channels behind itself.
    return positions.reduceRight((module, k) => inserted(model, module, module.channels[k], nodes), host);
  });
}
