// Inlining: the reverse of grouping.
import { figureOf, positionOf } from '../drawing/figure';
import { centreOf, grown, minus, overlap, plus, shifted, snap, snapPoint, type Rect } from '../drawing/plane';
import { boundsOf, placeNodes } from '../drawing/sheet';
import { mustGet } from '../model/maps';
import {
  argumentsOf,
  isInstance,
  type Channel,
  type Count,
  type Model,
  type ModelNode,
  type Module,
  type Point,
} from '../model/model';
import { isPortNode } from '../primitives/registry';
import { assertionsOf } from './assertions';
import {
  EditError,
  everythingIn,
  mapEnds,
  moduleNamed,
  namesOf,
  nodeNamed,
  nonEmpty,
  patch,
  selectionOf,
  withModule,
  type Edited,
} from './change';
import { freshNames, shiftModule } from './clipboard';
import { asField, namesReadIn, substituteInChannel, substituteNames } from './formulas';
import { followPaths, prunePaths, startsWithNode } from './paths';
import { selectionBounds } from './placement';
import { pushApart } from './room';

/** Replaces an instance by the contents of its module, with the arguments put in for the parameters. */
export function inline(model: Model, module: string, name: string): Edited {
  const host = moduleNamed(model, module);
  const instance = nodeNamed(host, name);
  if (!isInstance(instance)) throw new EditError('Only an instance can be inlined.');
  const original = moduleNamed(model, instance.module as string);
  const body = { ...original, nodes: original.nodes.filter((node) => !isPortNode(node)) };
  const { inner, others } = placeContents(model, host, instance, original, body);

  const ports = namesOf(inner.nodes.filter(isPortNode));
  const nodeNames = freshNames(body.nodes, namesOf(others.nodes), false);
  const values = new Map<string, Count>(Object.entries({ ...inner.params, ...argumentsOf(instance) }));
  checkUnambiguous(model, host, body, values);
  const meaning = (read: string): string | undefined =>
    values.has(read) ? String(values.get(read)) : asField(read, host);
  const nodes = inner.nodes
    .filter((node) => !ports.has(node.name))
    .map((node) => patch(node, { clock: node.clock ?? instance.clock }))
    .map((node) => ({ ...substituteNames(node, meaning), name: mustGet(nodeNames, node.name) }));

  // Both sides of each port meet in a junction, written ".port" because no node has an empty name.
  const outerChannels = mapEnds(others.channels, (node, port) => `${node === name ? '' : node}.${port}`);
  const innerChannels = mapEnds(
    inner.channels.map((channel) => substituteInChannel(model, inner, channel, meaning)),
    (node, port) => {
      if (ports.has(node)) return `.${node}`;
      return nodeNames.has(node) ? `${nodeNames.get(node)}.${port}` : undefined;
    },
  );
  const { kept, absorbed } = joinAtJunctions(outerChannels, innerChannels);
  const channelNames = freshNames(
    innerChannels.filter((channel) => kept.has(channel)),
    namesOf(outerChannels.filter((channel) => kept.has(channel))),
    true,
  );
  const isInner = new Set(innerChannels);
  const finalName = (channel: Channel): string =>
    isInner.has(channel) ? mustGet(channelNames, channel.name) : channel.name;
  const channels = [...outerChannels, ...innerChannels].flatMap((channel) => {
    const joined = kept.get(channel);
    return joined ? [patch(joined, { name: finalName(channel) })] : [];
  });

  const result = withModule(model, module, () => ({
    nodes: [...others.nodes, ...nodes],
    channels,
    notes: nonEmpty([...(others.notes ?? []), ...(inner.notes ?? [])]),
    frames: nonEmpty([...(others.frames ?? []), ...(inner.frames ?? [])]),
  }));
  const survivor = (among: readonly Channel[], old: string): string | undefined => {
    const channel = among.find((candidate) => candidate.name === old);
    const keeper = channel && absorbed.get(channel);
    return keeper && finalName(keeper);
  };
  const followed = followPaths(model, result, module, (parts, kind) => {
    if (!startsWithNode(parts, kind)) return [survivor(outerChannels, parts[0]) ?? parts[0]];
    if (parts[0] !== name || parts.length === 1) return parts;
    const below = parts.slice(1);
    const first = startsWithNode(below, kind) ? nodeNames.get(below[0]) : survivor(innerChannels, below[0]);
    return first === undefined ? parts : [first, ...below.slice(1)];
  });
  return { model: prunePaths(followed), selection: selectionOf({ nodes: nodeNames.values() }) };
}

/**
 * Gives the instance's module, moved to where the instance was, and the host without the instance. Where there is room,
 * the contents line up with the instance's first port and nothing else moves. `body` is the module without its ports.
 */
function placeContents(
  model: Model,
  host: Module,
  instance: ModelNode,
  original: Module,
  body: Module,
): { inner: Module; others: Module } {
  const box = selectionBounds(model, body, everythingIn(body));
  const centred = snapPoint(minus(positionOf(instance), centreOf(box)));
  let aligned = centred;
  const [first] = figureOf(instance, model).ports;
  if (first) {
    const [name, port] = first;
    aligned = [centred[0], positionOf(instance)[1] + port.at[1] - positionOf(nodeNamed(original, name))[1]];
  }
  const rest = { ...host, nodes: host.nodes.filter((node) => node !== instance) };
  const needed = grown(shifted(box, aligned), 10);
  const fits = ![...placeNodes(model, rest).values()].some((placed) => overlap(boundsOf(placed), needed));
  if (fits) return { inner: shiftModule(model, original, aligned), others: rest };
  return { inner: shiftModule(model, original, centred), others: makeRoom(model, rest, instance, box) };
}

/** An argument may bring in a parameter that is named like a field, and no expression can read both. */
function checkUnambiguous(model: Model, host: Module, body: Module, values: ReadonlyMap<string, Count>): void {
  const { nodes, channels } = body;
  const fields = [...namesReadIn(model, body)].filter((name) => !values.has(name) && asField(name, host));
  if (fields.length === 0) return;
  // Only these properties see packets. In a count, a name can only be a parameter.
  const readers = nodes.map(({ name, kind, apply, when, emit }) => ({ name, kind, apply, when, emit }));
  const conditions = channels.map((channel) => ({
    ...channel,
    assert: channel.assert?.map(({ carries }) => ({ carries })),
  }));
  const argument = (name: string): string => String(values.get(name) ?? 0);
  const brought = namesReadIn(model, body, [
    ...readers.map((node) => substituteNames(node, argument)),
    ...conditions.map((channel) => substituteInChannel(model, body, channel, argument)),
  ]);
  const clash = fields.find((name) => brought.has(name));
  if (clash !== undefined)
    throw new EditError(
      `"${clash}" would be both a field and a parameter of "${host.name}". Rename the parameter first.`,
    );
}

/** Each run of channels through junctions becomes one, in the name of its first outer channel. An unfinished run is dropped. */
function joinAtJunctions(
  outer: readonly Channel[],
  inner: readonly Channel[],
): { kept: Map<Channel, Channel>; absorbed: Map<Channel, Channel> } {
  const isJunction = (end: string): boolean => end.startsWith('.');
  const isOuter = new Set(outer);
  const leaving = new Map([...outer, ...inner].map((channel) => [channel.from, channel]));
  const kept = new Map<Channel, Channel>();
  const absorbed = new Map<Channel, Channel>();
  for (const first of [...outer, ...inner]) {
    if (isJunction(first.from)) continue;
    const run = new Set([first]);
    let last = first;
    for (const channel of run) {
      last = channel;
      const next = isJunction(channel.to) && leaving.get(channel.to);
      if (next) run.add(next);
    }
    if (isJunction(last.to)) continue;
    const keeper = [...run].find((channel) => isOuter.has(channel)) ?? first;
    const joined =
      run.size === 1
        ? keeper
        : patch(keeper, { from: first.from, to: last.to, via: undefined, assert: assertionsOf(run) });
    kept.set(keeper, joined);
    for (const channel of run) absorbed.set(channel, keeper);
  }
  return { kept, absorbed };
}

/** Pushes the rest of the host away from the instance, by as much as its contents, which fill `box`, are larger. */
function makeRoom(model: Model, rest: Module, instance: ModelNode, box: Rect): Module {
  const centre = positionOf(instance);
  const own = figureOf(instance, model).bounds;
  const [dx, dy] = [box.width - own.width, box.height - own.height].map((extra) => snap(Math.max(0, extra) / 2));
  const beyond = (offset: number, half: number): number => (Math.abs(offset) > half ? Math.sign(offset) : 0);
  const push = (point: Point): Point => {
    const [x, y] = minus(point, centre);
    return plus(point, [dx * beyond(x, own.width / 2), dy * beyond(y, own.height / 2)]);
  };
  const nodes = rest.nodes.map((node) => patch(node, { at: positionOf(node) }));
  return pushApart({ ...rest, nodes }, push);
}
