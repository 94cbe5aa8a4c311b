// The ends of a module's channels, for edits that find, move or drop them.
import { parseEnd, writeEnd, type End, type Reference } from '../elaborate/ends';
import { isArray } from '../elaborate/repeat';
import { twinsNamed, unmarked } from '../elaborate/twins';
import { parsePort, type Channel, type Model, type ModelNode, type Module } from '../model/model';
import { patch, revise } from './change';

export const SIDES = ['from', 'to'] as const;
export type Side = (typeof SIDES)[number];

export function opposite(side: Side): Side {
  return side === 'from' ? 'to' : 'from';
}

export function plain(name: string): Reference {
  return { name, subscripts: [] };
}

/** A malformed end is taken literally, so that it survives an edit. */
export function readEnd(model: Model, module: Module, text: string): End {
  const parsed = /[[:]/.test(text) ? parseEnd(model, module, text) : undefined;
  if (parsed) return parsed;
  const { node, port } = parsePort(text);
  return { node: plain(node), port: plain(port) };
}

/** The drawn name of the node at an end. */
export function nodeAt(model: Model, module: Module, text: string): string {
  return readEnd(model, module, text).node.name;
}

export function subscriptsOf({ node, port, member }: End): string[] {
  return [...node.subscripts, ...port.subscripts, ...(member?.subscripts ?? [])];
}

export function mapSubscripts(end: End, change: (subscript: string) => string): End {
  const changed = ({ name, subscripts }: Reference): Reference => ({ name, subscripts: subscripts.map(change) });
  return { node: changed(end.node), port: changed(end.port), member: end.member && changed(end.member) };
}

/** The same subscripts, port and member, on another node. */
export function atNode(end: End, name: string): End {
  return { ...end, node: { ...end.node, name } };
}

/** Changes the ends of a module's channels. One whose end becomes undefined is removed. */
export function mapEnds(
  model: Model,
  module: Module,
  change: (end: End, side: Side, channel: Channel) => End | undefined,
): readonly Channel[] {
  return revise(module.channels, (channel) => {
    const [from, to] = SIDES.map((side) => {
      const text = channel[side];
      if (!text.includes('.')) return text;
      const end = readEnd(model, module, text);
      const changed = change(end, side, channel);
      return changed === end ? text : changed && writeEnd(changed);
    });
    return from === undefined || to === undefined ? undefined : patch(channel, { from, to });
  });
}

/** One end of one channel. */
export interface Attachment {
  readonly channel: Channel;
  readonly side: Side;
  readonly end: End;
}

/** Where channels meet a node, or one of its twins. */
export function attachmentsOf(model: Model, module: Module, node: string): Attachment[] {
  const name = unmarked(node);
  return module.channels.flatMap((channel) =>
    SIDES.filter((side) => channel[side].startsWith(name))
      .map((side) => ({ channel, side, end: readEnd(model, module, channel[side]) }))
      .filter(({ end }) => unmarked(end.node.name) === name),
  );
}

/** The node and those that stand in for it under other conditions. One wire may serve them all. */
export function alternativesOf(module: Module, node: ModelNode): readonly ModelNode[] {
  if (node.if === undefined) return [node];
  return twinsNamed(module.nodes, unmarked(node.name)).filter((twin) => isArray(twin) === isArray(node));
}

/** The names of those nodes, and of their alternatives. */
export function withAlternatives(module: Module, names: ReadonlySet<string>): Set<string> {
  const chosen = module.nodes.filter(({ name }) => names.has(name));
  return new Set(chosen.flatMap((node) => alternativesOf(module, node)).map(({ name }) => name));
}
