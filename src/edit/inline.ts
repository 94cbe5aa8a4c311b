// Inlining: the reverse of grouping.
import { figureOf, positionOf } from '../drawing/figure';
import { pinsOf } from '../drawing/pins';
import { centreOf, grown, minus, overlap, plus, shifted, snap, snapPoint, type Rect } from '../drawing/plane';
import { boundsOf, placeNodes } from '../drawing/sheet';
import { writeEnd } from '../elaborate/ends';
import { propertiesIn } from '../elaborate/writtenPaths';
import { mustGet } from '../model/maps';
import {
  argumentsOf,
  isInstance,
  type Count,
  type Model,
  type ModelNode,
  type Module,
  type Point,
  type Repeatable,
} from '../model/model';
import { isPortNode } from '../primitives/registry';
import { allOf, defaultScope } from './arrays/algebra';
import { renameIndicesIn } from './arrays/indices';
import { describeSpot, meetingsOf, Occupancy } from './arrays/meetings';
import { endAt, memberTerminals, wholeTerminal, wiresAt } from './arrays/terminals';
import {
  EditError,
  everythingIn,
  moduleNamed,
  nodeNamed,
  nonEmpty,
  patch,
  selectionOf,
  takenNames,
  withModule,
  type Edited,
} from './change';
import { freshNames, shiftModule } from './paste';
import { asField, namesReadIn, substituteInChannel, substituteInModule, substituteNames } from './formulas';
import { runsOf } from './junctions';
import { withOwnWires } from './ownWires';
import { followPaths, prunePaths } from './paths';
import type { PathStep } from './pathSteps';
import { selectionBounds } from './placement';
import { followProperty } from './properties/following';
import { freshPropertyNames, withProperties } from './properties/moving';
import { indicesOf, readRanges, writeRanges } from './ranges';
import { pushApart } from './room';
import { innerStrand, named, outerStrand, survivor } from './strands';

/**
 * Replaces an instance by the contents of its module, with the arguments put in for the parameters. The contents of an
 * array of instances become arrays, with its indices before their own.
 */
export function inline(document: Model, module: string, name: string): Edited {
  const instance = nodeNamed(moduleNamed(document, module), name);
  const model = withOwnWires(document, module, instance);
  const host = moduleNamed(model, module);
  if (!isInstance(instance)) throw new EditError('Only an instance can be inlined.');
  const original = moduleNamed(model, instance.module as string);
  const ranges = readRanges(instance);
  if (!ranges) throw new EditError(`Mend the ranges of "${name}" first.`);
  checkInlinable(model, host, instance, original);
  const body = { ...original, nodes: original.nodes.filter((node) => !isPortNode(node)) };
  const placed = placeContents(model, host, instance, original, body);
  const { others } = placed;
  const inner = inHostTerms(model, host, instance, placed.inner);

  const nodeNames = freshNames(body.nodes, takenNames(others.nodes), false);
  const nodes = inner.nodes
    .filter((node) => !isPortNode(node))
    .map((node) =>
      patch(node, {
        name: mustGet(nodeNames, node.name),
        clock: node.clock ?? instance.clock,
        ...rangesWithin(instance, node),
      }),
    );
  const strands = [
    ...others.channels.map((channel) => outerStrand(model, host, channel, name)),
    ...inner.channels.flatMap((channel) => innerStrand(model, inner, channel, { instance, ranges, nodeNames }) ?? []),
  ];
  const runs = named(runsOf(strands, [...defaultScope(model, host).keys()]));

  const result = withModule(model, module, () => ({
    nodes: [...others.nodes, ...nodes],
    channels: runs.map(({ channel }) => channel),
    notes: nonEmpty([...(others.notes ?? []), ...(inner.notes ?? [])]),
    frames: nonEmpty([...(others.frames ?? []), ...(inner.frames ?? [])]),
  }));
  const propertyNames = freshPropertyNames(host, propertiesIn(inner));
  const rename = (steps: readonly PathStep[]): readonly PathStep[] => {
    const [first, second, ...rest] = steps;
    if (first.kind === 'channel') return [survivor(runs, first, true) ?? first];
    if (first.name !== name || !second) return steps;
    const moved = { ...second, indices: [...first.indices, ...second.indices] };
    if (second.kind === 'channel') {
      const channel = survivor(runs, moved, false);
      return channel ? [channel] : steps;
    }
    const names = second.kind === 'property' ? propertyNames : nodeNames;
    return names.has(second.name) ? [{ ...moved, name: mustGet(names, second.name) }, ...rest] : steps;
  };
  const lifted = propertiesIn(inner).map((property) => {
    const fromHost = followProperty(model, original, property, (steps, standIn) =>
      rename([{ kind: 'node', name, indices: indicesOf(instance).map(standIn) }, ...steps]),
    );
    return patch(fromHost, rangesWithin(instance, property));
  });
  const followed = withModule(followPaths(model, result, module, rename), module, (now) => withProperties(now, lifted));
  const typed = original.nodes.filter((node) => isPortNode(node) && node.type).map((node) => `"${node.name}"`);
  return {
    model: prunePaths(followed),
    selection: selectionOf({ nodes: nodeNames.values() }),
    ...(typed.length > 0 && {
      remarks: [`The declared types of the ports ${typed.join(', ')} are no longer checked.`],
    }),
  };
}

function rangesWithin(instance: ModelNode, item: Repeatable): Repeatable {
  return {
    for: [instance.for, item.for].filter(Boolean).join(', ') || undefined,
    if: instance.if ? allOf([instance.if, item.if]) : item.if,
  };
}

function checkInlinable(model: Model, host: Module, instance: ModelNode, inner: Module): void {
  const hidden = [...namesReadIn(model, inner)].find(
    (read) => Object.hasOwn(model.constants ?? {}, read) && !asField(read, inner) && asField(read, host),
  );
  if (hidden)
    throw new EditError(
      `"${inner.name}" reads the constant ${hidden}, which a parameter of "${host.name}" would hide.`,
    );
  const open = openOptionalPort(model, host, instance);
  if (open) throw new EditError(`${open} is open. Only an instance can leave a port open, so wire it first.`);
}

/** As in `r[0][0].west`. */
function openOptionalPort(model: Model, host: Module, instance: ModelNode): string | undefined {
  const scope = defaultScope(model, host);
  const optional = pinsOf(model, host, instance).filter(({ port }) => port?.optional);
  for (const pin of optional) {
    const wired = new Occupancy();
    for (const { channel, side } of wiresAt(model, host, { node: instance, pin })) {
      for (const meeting of meetingsOf(model, host, channel, scope)) wired.add(meeting[side]);
    }
    const whole = wholeTerminal(model, host, { node: instance, pin });
    for (const terminal of pin.bundle ? memberTerminals(model, host, whole) : [whole]) {
      const end = writeEnd(
        endAt(
          terminal,
          terminal.axes.map(({ index }) => index),
        ),
      );
      const all = { for: writeRanges(terminal.axes), if: allOf(terminal.conditions), from: end, to: end };
      for (const { from } of meetingsOf(model, host, all, scope)) if (!wired.has(from)) return describeSpot(from);
    }
  }
  return undefined;
}

/** The module with the instance's arguments put in, and with names that mean the same in the host. */
function inHostTerms(model: Model, host: Module, instance: ModelNode, inner: Module): Module {
  const values = new Map<string, Count>(Object.entries({ ...inner.params, ...argumentsOf(instance) }));
  const outer = new Set([...Object.keys(host.params ?? {}), ...indicesOf(instance)]);
  checkUnambiguous(model, host, inner, values, outer);
  const apart = renameIndicesIn(model, inner, new Set([...outer, ...Object.keys(model.constants ?? {})]));
  return substituteInModule(model, apart, (read) => {
    if (values.has(read)) return String(values.get(read));
    return outer.has(read) ? `i0.${read}` : undefined;
  });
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
function checkUnambiguous(
  model: Model,
  host: Module,
  body: Module,
  values: ReadonlyMap<string, Count>,
  outer: ReadonlySet<string>,
): void {
  const { nodes, channels } = body;
  const fields = [...namesReadIn(model, body)].filter((name) => !values.has(name) && outer.has(name));
  if (fields.length === 0) return;
  // Only these properties see packets. In a count, a name can only be a parameter.
  const readers = nodes.map(({ name, kind, apply, when, emit, by }) => ({ name, kind, apply, when, emit, by }));
  const conditions = channels.map((channel) => ({
    name: channel.name,
    from: '',
    to: '',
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
      asField(clash, host)
        ? `"${clash}" would be both a field and a parameter of "${host.name}". Rename the parameter first.`
        : `"${clash}" would be both a field and an index. Rename the index first.`,
    );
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
